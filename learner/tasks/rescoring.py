"""MDL rescoring: analyse every word again, in the light of all the others.

Each round starts from the words and their counts alone, so the order of arrival leaves no trace.
Given the basis, each stage treats every word by itself, so its parts may run anywhere.
"""

from collections.abc import Callable, Iterable
from dataclasses import astuple
from itertools import compress
from typing import Any

import numpy as np

from learner.arrays import Flags, Floats, Ints, State, join_words, logit, unjoin_words
from learner.election import WORDS_AT_ONCE, Election
from learner.grammar.basis import Basis
from learner.grammar.code_model import cut_odds, first_marks
from learner.grammar.description_length import description_length
from learner.grammar.grammar import Grammar, Outcome
from learner.grammar.hypothesis import split_last_suffix
from learner.grammar.layout import Layout
from learner.grammar.stem_changes import find_stem_changes
from learner.grammar.store import Revision
from learner.settings import Settings
from learner.tasks.trust import revised_trust

_FIRST_CUT = 0.35
# An analysis is kept long term while it is this sure and its word was heard more than once.
_SURE = 0.7


class Round:
    """What the stages read. Another process makes its own, and keeps it up by `take`."""

    def __init__(self, grammar: Grammar, election: Election) -> None:
        self.grammar = grammar
        self.election = election
        self.basis = fresh_basis(grammar)
        self.evidence = unjoin_words(self.basis.state["words"])
        # A part is named by the number of its first word.
        self.parts = range(0, len(self.evidence), WORDS_AT_ONCE)
        self.readings: State = {}
        self.layouts: dict[int, Layout] = {}

    def take(self, readings: State) -> None:
        """Put `marks` or `beliefs` into the basis."""
        earlier = self.readings.get("marks", ())
        self.readings |= readings
        self.basis.state |= readings
        if not np.array_equal(earlier, self.readings.get("marks", ())):
            # The code is counted from the marks.
            vars(self.basis).pop("code", None)

    def words(self, part: int) -> list[str]:
        return self.evidence[part : part + WORDS_AT_ONCE]

    def layout_and_marks(self, part: int) -> tuple[Layout, Ints]:
        layout = self.layouts.get(part) or Layout(self.words(part))
        first = self.basis.statistics.layout.starts[part]
        return layout, self.readings["marks"][first : first + len(layout.text)]


Stage = Callable[..., Any]
# Calls `stage(round, *arguments)` for each tuple of arguments, and gives the results in order.
Spread = Callable[[Stage, Round, Iterable[tuple[Any, ...]]], list[Any]]


def _here(stage: Stage, round_: Round, calls: Iterable[tuple[Any, ...]]) -> list[Any]:
    return [stage(round_, *arguments) for arguments in calls]


def run(grammar: Grammar, settings: Settings, spread: Spread = _here) -> Outcome:
    store = grammar.store
    earlier = grammar.basis
    election = Election(settings, grammar)
    round_ = Round(grammar, election)
    _read_words(round_, settings.rescoring.passes, spread)
    elected = spread(_elect, round_, zip(range(0, len(store), WORDS_AT_ONCE)))
    marks = [own for some, _ in elected for own in some]
    confidence = np.concatenate([sure for _, sure in elected])
    long_term = (confidence >= _SURE) & (store.counts > 1)
    if settings.freeze_long_term:
        for number in np.flatnonzero(store.long_term).tolist():
            marks[number], confidence[number] = store.marks[number], store.confidence[number]
        long_term |= store.long_term
    changes = find_stem_changes(store.words, map(split_last_suffix, store.words, marks))
    finding = round_.basis.state | {"stem_changes": [list(astuple(change)) for change in changes]}
    figures = {
        "description_length_before": description_length(store.words, store.marks),
        "description_length_after": description_length(store.words, marks),
        "revised": sum(map(bytes.__ne__, store.marks, marks)),
        "promoted": int((long_term & ~store.long_term).sum()),
        "demoted": int((store.long_term & ~long_term).sum()),
    }
    # Voters answer for the votes that they cast on the earlier evidence.
    grammar.adopt(earlier or Basis.empty())
    trust = revised_trust(grammar, election, settings, marks)
    revision = Revision(marks, confidence, long_term)
    return Outcome("rescoring", finding, revision, figures, trust=trust)


def build_basis(grammar: Grammar, election: Election, passes: int) -> Basis:
    """Give the grammar a basis of its present words and their readings."""
    round_ = Round(grammar, election)
    _read_words(round_, passes, _here)
    return round_.basis


def fresh_basis(grammar: Grammar) -> Basis:
    """Give the grammar a basis of its present words, with no analyses yet."""
    store = grammar.store
    counted = _is_evidence(grammar)
    words = list(compress(store.words, counted.tolist()))
    basis = Basis({"words": join_words(words), "counts": store.counts[counted]})
    basis.is_fresh = True
    grammar.adopt(basis)
    return basis


def _is_evidence(grammar: Grammar) -> Flags:
    """At `max_words`, the words heard once are mostly junk, which would swamp the type counts.

    They are left out then, unless they are most of what was heard, as in a plain word list.
    """
    counts = grammar.store.counts
    once: Flags = counts == 1
    if grammar.totals.forgotten_words and 2 * once.sum() < counts.sum():
        return ~once
    return np.ones(len(counts), np.bool_)


def _read_words(round_: Round, passes: int, spread: Spread) -> None:
    """Guess the cuts from the plain cues, then read every word again under the code they give."""
    odds, likely = zip(*spread(_guess, round_, zip(round_.parts)), strict=True)
    chosen = np.flatnonzero(np.concatenate(likely))
    round_.take({"marks": first_marks(Layout(round_.evidence), chosen)})
    calls = list(zip(round_.parts, odds, strict=True))
    for _ in range(passes):
        round_.take({"marks": np.concatenate(spread(_decode, round_, calls))})
    round_.take({"beliefs": np.concatenate(spread(_believe, round_, calls))})
    round_.layouts.clear()


def _guess(round_: Round, part: int) -> tuple[Floats, Flags]:
    table = round_.election.cut_votes(round_.words(part)).table
    layout = round_.layouts[part] = table.layout
    likely = np.zeros(len(layout.text), np.bool_)
    likely[layout.cuts] = table.seed > logit(np.array(_FIRST_CUT))
    return cut_odds(layout, table.seed), likely


def _decode(round_: Round, part: int, odds: Floats) -> Ints:
    return round_.basis.code.best_marks(*round_.layout_and_marks(part), odds)


def _believe(round_: Round, part: int, odds: Floats) -> Ints:
    shares = round_.basis.code.cut_shares(*round_.layout_and_marks(part), odds)
    beliefs: Ints = np.rint(255 * shares[:, 0]).astype(np.uint8)
    return beliefs


def _elect(round_: Round, part: int) -> tuple[list[bytes], Floats]:
    return round_.election.elect(round_.grammar.store.words[part : part + WORDS_AT_ONCE])
