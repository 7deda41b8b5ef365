"""Everything that has been learned, and its plain form for snapshots and frozen views."""

from __future__ import annotations

from collections import Counter
from dataclasses import asdict, dataclass, field
from typing import Any, ClassVar, Protocol, TypeVar

import numpy as np

from learner.arrays import Ints, State
from learner.corpus.batch import Batch
from learner.grammar.basis import Basis
from learner.grammar.hypothesis import Cuts, checked_cuts
from learner.grammar.store import Revision, Store
from learner.grammar.tape import FORGOTTEN, Tape

_MAX_TAGS_PER_WORD = 32
# A long-term word outlasts a short-term word that is this many times as frequent.
_LONG_TERM_ADVANTAGE = 20


class Finding(Protocol):
    """A readable form of what one task found. It names words, never their numbers."""

    task: ClassVar[str]

    def __init__(self, state: State) -> None: ...


F = TypeVar("F", bound=Finding)


@dataclass
class Totals:
    utterances: int = 0
    tokens: int = 0
    # Words read from the input. An entry of a word list is one item and many tokens.
    items: int = 0
    # Words that were new when they arrived, including those forgotten since.
    arrivals: int = 0
    forgotten_words: int = 0
    forgotten_tokens: int = 0


@dataclass(frozen=True)
class Outcome:
    """What one task hands back, to be merged in one step."""

    task: str
    finding: State | None = None
    revision: Revision | None = None
    # Shown as metrics.
    figures: dict[str, float] = field(default_factory=dict)
    # Something to tell the user, once.
    notice: str | None = None
    trust: dict[str, float] | None = None
    correction: State | None = None
    # What a round built from its finding, and the next new word needs; see `Basis.derived`.
    tables: dict[str, Any] | None = None


class Grammar:
    def __init__(self, tape_tokens: int) -> None:
        self.store = Store()
        self.tape = Tape(tape_tokens)
        self.totals = Totals()
        self.tags: dict[str, dict[str, int]] = {}
        # Each voter's weight is multiplied by this; see `election.adapt_weights`.
        self.trust: dict[str, float] = {}
        self.figures: dict[str, dict[str, float]] = {}
        self.findings: dict[str, State] = {}
        # What the user taught, in order. A taught word need not have been heard.
        self.lessons: dict[str, Cuts] = {}
        # What they change in other words; see `learner.model.lessons`.
        self.correction: State | None = None
        # The store's analyses before the first lesson, for as long as no round has replaced them.
        self.untaught: Revision | None = None
        # Whether words were counted that no election has seen.
        self.owes_round = False
        # Whether this is the frozen view of a job that the stream goes on beside.
        self.is_interim = False
        self._opened: dict[str, Finding] = {}

    def finding(self, kind: type[F]) -> F | None:
        """What a task last found, opened on first use; None if it has not run."""
        if kind.task not in self.findings:
            return None
        opened = self._opened.get(kind.task)
        if not isinstance(opened, kind):
            opened = self._opened[kind.task] = kind(self.findings[kind.task])
        return opened

    def adopt(self, basis: Basis | None) -> None:
        """Put a basis in place with the tables that it has already built; or take it away."""
        if basis is None:
            self.findings.pop(Basis.task, None)
            return
        self.findings[basis.task] = basis.state
        self._opened[basis.task] = basis

    @property
    def basis(self) -> Basis | None:
        return self.finding(Basis)

    def commonest_tag(self, word: str) -> str | None:
        tags = self.tags.get(word)
        return min(tags, key=lambda tag: (-tags[tag], tag)) if tags else None

    def count(self, batch: Batch, numbers: Ints) -> None:
        """Count a batch whose words are all stored, under these numbers."""
        if batch.counts is None:
            np.add.at(self.store.counts, numbers, 1)
            self.tape.record(numbers, batch.ends)
        else:
            self.store.add_counts(numbers, batch.counts)
        if batch.tags is not None:
            for (word, tag), times in Counter(zip(batch.words, batch.tags, strict=True)).items():
                self.count_tag(word, tag, times)
        self.totals.tokens += len(numbers) if batch.counts is None else sum(batch.counts)
        self.totals.items += len(numbers)
        self.totals.utterances += len(batch.ends)

    def count_tag(self, word: str, tag: str, times: int) -> None:
        tags = self.tags.setdefault(word, {})
        if tag in tags or len(tags) < _MAX_TAGS_PER_WORD:
            tags[tag] = tags.get(tag, 0) + times

    def forget(self, keep: int, *, spare_long_term: bool = False) -> None:
        """Shrink to `keep` words: the rarest go first, the oldest among equals."""
        store = self.store
        spared = store.long_term & spare_long_term
        worth = store.counts * np.where(spared, float(_LONG_TERM_ADVANTAGE), 1.0)
        lost, kept = np.split(np.argsort(worth, kind="stable"), [len(store) - keep])
        kept.sort()
        self.totals.forgotten_words += len(lost)
        self.totals.forgotten_tokens += sum(store.counts[lost].tolist())
        self.keep(kept)

    def keep(self, kept: Ints) -> None:
        """Drop every word but those with these numbers, which are numbered anew."""
        store = self.store
        self.untaught = self.untaught and self.untaught.of(kept)
        new_numbers = np.full(len(store), FORGOTTEN, np.int32)
        new_numbers[kept] = np.arange(len(kept))
        self.tape.renumber(new_numbers)
        store.keep(kept)
        self.tags = {word: tags for word, tags in self.tags.items() if word in store.index}

    def merge(self, outcome: Outcome) -> None:
        if outcome.revision:
            self.store.revise(outcome.revision)
        if outcome.finding is not None:
            self.findings[outcome.task] = outcome.finding
            self._opened.pop(outcome.task, None)
        if outcome.tables and self.basis:
            self.basis.derived = outcome.tables
        if outcome.task == Basis.task:
            self.correction, self.untaught, self.owes_round = outcome.correction, None, False
        if outcome.trust is not None:
            self.trust = outcome.trust
        self.figures[outcome.task] = outcome.figures

    def to_state(self, *, context: bool = True) -> State:
        """A copy that later learning leaves alone; `context` is the tape and the tags."""
        return {
            "store": self.store.to_state(),
            "totals": asdict(self.totals),
            "tape": self.tape.entries.copy() if context else np.empty(0, np.int32),
            "tags": {word: dict(tags) for word, tags in self.tags.items()} if context else {},
            "trust": dict(self.trust),
            "figures": dict(self.figures),
            "findings": dict(self.findings),
            "lessons": {word: list(cuts) for word, cuts in self.lessons.items()},
            "correction": self.correction,
            "untaught": self.untaught and self.untaught.to_state(),
            "owes_round": self.owes_round,
        }

    @classmethod
    def from_state(cls, state: State, tape_tokens: int) -> Grammar:
        grammar = cls(tape_tokens)
        grammar.store = Store.from_state(state["store"])
        grammar.totals = Totals(**state["totals"])
        tape = state["tape"]
        if len(tape) and not FORGOTTEN <= tape.min() <= tape.max() < len(grammar.store):
            raise ValueError("the tape names a word that is not stored")
        grammar.tape.extend(tape)
        grammar.tags = {word: dict(tags) for word, tags in state["tags"].items()}
        grammar.trust = dict(state["trust"])
        grammar.figures = dict(state["figures"])
        grammar.findings = dict(state["findings"])
        for word, cuts in state.get("lessons", {}).items():
            grammar.lessons[word] = checked_cuts(word, cuts)
        grammar.correction = state.get("correction")
        if untaught := state.get("untaught"):
            grammar.untaught = Revision.from_state(untaught, grammar.store.words)
        grammar.owes_round = state.get("owes_round", False)
        grammar.is_interim = state.get("is_interim", False)
        return grammar
