"""Everything that has been learned, as one value that tasks read and the stream replaces."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, ClassVar, Protocol, TypeVar

from learner.arrays import Ints, State
from learner.grammar.merges import Merges
from learner.morphology.lexicon import MorphemeLexicon, Morphemes
from learner.store.analyses import Analyses, Revision
from learner.store.annotations import Annotations
from learner.store.recounting import SHARE_KEPT, least_forgettable
from learner.store.words import Store

RESCORING = "rescoring"


class Reader(Protocol):
    """A usable form of what one task found. It names words, never their numbers."""

    task: ClassVar[str]

    def __init__(self, state: State) -> None: ...


R = TypeVar("R", bound=Reader)


@dataclass(frozen=True, eq=False)
class Found:
    """A task's plain data, which snapshots hold, with the readers that were built from it."""

    state: State
    readers: dict[type, Any] = field(default_factory=dict)
    # Gives a reader that was built before and kept somewhere, or None.
    fetch: Callable[[type], Any] | None = None

    def read(self, kind: type[R]) -> R:
        if kind not in self.readers:
            self.readers[kind] = (self.fetch and self.fetch(kind)) or kind(self.state)
        reader: R = self.readers[kind]
        return reader


@dataclass(frozen=True)
class TaskResult:
    """What one task hands back, to be merged in one step."""

    task: str
    # Kept under the task's name, for `Model.read`.
    data: State | None = None
    revision: Revision | None = None
    # Shown as metrics.
    figures: dict[str, float] = field(default_factory=dict)
    # Something to tell the user, once.
    notice: str | None = None
    weight_factors: dict[str, float] | None = None
    correction: State | None = None
    # More to keep, by name. Its readers come with it, so that their tables are not built again.
    found: Mapping[str, Found] = field(default_factory=dict)

    def without_tables(self) -> TaskResult:
        return replace(self, found={name: Found(own.state) for name, own in self.found.items()})


@dataclass(frozen=True, eq=False)
class Model:
    store: Store = field(default_factory=Store)
    annotations: Annotations = field(default_factory=Annotations)
    found: Mapping[str, Found] = field(default_factory=dict)
    figures: Mapping[str, dict[str, float]] = field(default_factory=dict)
    # Each voter's weight is multiplied by this; see `election.adapt_weights`.
    weight_factors: Mapping[str, float] = field(default_factory=dict)
    # What the annotations change in other words; see `learner.segment.boundary.correction`.
    correction: State | None = None
    # The analyses before the first lesson, until a pass replaces them; confidence -1 is for none.
    untaught: Analyses | None = None
    # Whether words were counted that no election has seen.
    needs_rescoring: bool = False
    # Whether this is the frozen view of a job that the stream goes on beside.
    is_interim: bool = False
    # How many taught words have so far changed only their own relatives; see `segment.teaching`.
    unspread: int = 0

    def read(self, kind: type[R]) -> R | None:
        """What a task last found; None if it has not run."""
        found = self.found.get(kind.task)
        return found.read(kind) if found else None

    @cached_property
    def merges(self) -> Merges:
        return self.read(Merges) or Merges.NONE

    @cached_property
    def lexicon(self) -> MorphemeLexicon:
        morphemes = self.read(Morphemes) or Morphemes.NONE
        return MorphemeLexicon(morphemes, self.merges, self.store.index, self.annotations)

    def having(self, reader: Reader, state: State) -> Model:
        """With a task's data and a reader of it in place of what that task had found."""
        return replace(
            self, found={**self.found, reader.task: Found(state, {type(reader): reader})}
        )

    def without(self, *tasks: str) -> Model:
        return replace(self, found={k: v for k, v in self.found.items() if k not in tasks})

    def without_tables(self, task: str) -> Model:
        """What the task found stays, and its readers are built again if they are asked for."""
        kept = {task: Found(self.found[task].state)} if task in self.found else {}
        return replace(self, found={**self.found, **kept})

    def revised(self, analyses: Analyses) -> Model:
        return replace(
            self,
            store=self.store.revised(Revision(analyses, self.store.long_term[: len(analyses)])),
        )

    def merged(self, result: TaskResult) -> Model:
        own = {} if result.data is None else {result.task: Found(result.data)}
        model = replace(
            self,
            store=self.store.revised(result.revision) if result.revision else self.store,
            found={**self.found, **own, **result.found},
            figures={**self.figures, result.task: result.figures},
        )
        if result.task == RESCORING:
            model = replace(model, correction=result.correction, untaught=None)
            model = replace(model, needs_rescoring=False, unspread=0)
        if result.weight_factors is not None:
            model = replace(model, weight_factors=result.weight_factors)
        return model

    def keeping(self, numbers: Ints) -> Model:
        """With these stored words alone, which are numbered anew."""
        untaught = self.untaught
        untaught = untaught and untaught.of(numbers[numbers < len(untaught)].tolist())
        return replace(self, store=self.store.keeping(numbers), untaught=untaught)

    def forgetting(self, keep: int, *, spare_long_term: bool = False) -> Model:
        store = self.store
        model = self.keeping(least_forgettable(store, keep, spare_long_term=spare_long_term))
        totals = model.store.totals
        totals.forgotten_words += len(store) - keep
        totals.forgotten_tokens += sum(store.counts.tolist()) - sum(model.store.counts.tolist())
        return model

    def within(self, max_words: int) -> Model:
        """For words that are only counted: forgets by frequency alone, if the store is too full."""
        is_over = len(self.store) > max_words
        return self.forgetting(int(max_words * SHARE_KEPT)) if is_over else self

    def to_state(self, *, context: bool = True) -> State:
        """A copy that later learning leaves alone; `context` is the history and the tags."""
        return self.store.to_state(context=context) | {
            "trust": dict(self.weight_factors),
            "figures": dict(self.figures),
            "findings": {task: found.state for task, found in self.found.items()},
            "annotations": self.annotations.state,
            "correction": self.correction,
            "untaught": self.untaught.to_state() if self.untaught else None,
            "owes_round": self.needs_rescoring,
            "unspread": self.unspread,
        }

    @classmethod
    def from_state(cls, state: State, history_tokens: int = 1) -> Model:
        store, untaught = Store.from_state(state, history_tokens), state.get("untaught")
        return cls(
            store,
            Annotations.in_model_state(state),
            {task: Found(data) for task, data in state["findings"].items()},
            dict(state["figures"]),
            dict(state["trust"]),
            state.get("correction"),
            Analyses.from_state(untaught, store.words) if untaught else None,
            state.get("owes_round", False),
            state.get("is_interim", False),
            int(state.get("unspread", 0)),
        )
