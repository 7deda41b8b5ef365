"""Rescoring: analyse every word again, in the light of all the others.

Each round starts from the words and their counts alone, so the order of arrival leaves no trace.
Given the basis, each stage treats every word by itself, so its parts may run anywhere.
"""

from collections.abc import Callable, Iterable
from itertools import repeat
from typing import Any
from zlib import crc32

import numpy as np

from learner.arrays import Floats, Ints, State, join_words
from learner.grammar.basis import Basis
from learner.grammar.description_length import description_length
from learner.grammar.grammar import Grammar, Outcome
from learner.grammar.layout import parts
from learner.grammar.meanings import Meanings
from learner.grammar.store import Revision
from learner.legacy import settings as legacy
from learner.model.judge import stage_of
from learner.model.votes import CutVotes
from learner.settings import Settings
from learner.tasks.trust import revised_trust
from learner.threads import in_threads
from learner.view.cut_view import CutView, Hearsay
from learner.view.slots import Stage
from learner.voting.election import Elected, Election
from learner.voting.teaching import correction_for

# An analysis is kept long term while it is this sure and its word was heard more than once.
_SURE = 0.7
# The commonest words are the evidence, up to so many letters. This bounds a round's memory.
MAX_EVIDENCE = 1_200_000
# In the middle of a stream, which holds the tables of the round before meanwhile.
INTERIM_EVIDENCE = 450_000


class Round:
    """What the steps read. Another process makes its own, and keeps it up by `take`."""

    def __init__(self, grammar: Grammar, election: Election) -> None:
        self.grammar = grammar
        self.election = election
        self.numbers = evidence(grammar, INTERIM_EVIDENCE if grammar.is_interim else MAX_EVIDENCE)
        self.words = [grammar.store.words[number] for number in self.numbers.tolist()]
        counts = grammar.store.counts[self.numbers]
        self.basis = Basis({"words": join_words(self.words), "counts": counts, "beliefs": None})
        grammar.adopt(self.basis)
        grammar.correction = None
        self.parts = parts(self.words)
        # Made before any thread needs them, so that all share them.
        _ = election.judge, stage_of(self.basis), grammar.finding(Meanings)
        self.readings: State = {}
        self._first_cues: dict[int, Ints] = {}
        self._whole: CutView | None = None

    def take(self, readings: State) -> None:
        """The `beliefs` of so many `stages`, and at last the lessons' `correction`."""
        if readings.get("stages", 0) > self.readings.get("stages", 0):
            beliefs = self.basis.state["beliefs"] = readings["beliefs"]
            self.basis.derived["stage"] = Stage(stage_of(self.basis).lexicon, beliefs)
            if self._whole is not None:
                # The first stage's tables needed most of its arrays, and those are built.
                self._whole._shed()
        self.readings |= readings
        self.grammar.correction = self.readings.get("correction")

    def open(self, part: slice, *, last: bool = False) -> tuple[CutView, Floats]:
        """Some of the evidence, with the cues that are the same at every stage."""
        judge = self.election.judge
        hearsay = Hearsay(self.grammar.finding(Meanings))
        view = CutView._of_part(stage_of(self.basis), part, judge.graphemes, hearsay)
        # Held, as every stage builds its tables from it.
        self._whole = view._whole()
        kept = self._first_cues.pop(part.start, None)
        cues = judge.first_cues(view, kept)
        if not last:
            own = cues[judge.first.span].astype(np.int8) if kept is None else kept
            self._first_cues[part.start] = own
        return view, cues


Step = Callable[..., Any]
# Calls `step(round, *arguments)` for each tuple of arguments, and gives the results in order.
Spread = Callable[[Step, Round, Iterable[tuple[Any, ...]]], list[Any]]


def _here(step: Step, round_: Round, calls: Iterable[tuple[Any, ...]]) -> list[Any]:
    return in_threads(lambda arguments: step(round_, *arguments), list(calls))


def run(grammar: Grammar, settings: Settings, spread: Spread = _here) -> Outcome:
    store, earlier = grammar.store, (grammar.findings.get(Basis.task), grammar.correction)
    election = Election(settings, grammar)
    if _wants_old_model(election):
        basis = _old_basis(grammar, election)
        marks, confidence = election.elect(store.words)
    else:
        round_ = _believe_all(grammar, election, spread)
        basis, (marks, confidence) = round_.basis, _elect_all(round_, spread)
        del round_
    long_term = (confidence >= _SURE) & (store.counts > 1)
    if settings.freeze_long_term:
        for number in np.flatnonzero(store.long_term).tolist():
            if store.words[number] not in grammar.lessons:
                marks[number], confidence[number] = store.marks[number], store.confidence[number]
        long_term |= store.long_term
    # After a last round no word may come. The old model's tables differ once it is stored.
    tables = basis.derived if grammar.is_interim and not basis.is_legacy else None
    if tables is None:
        basis.derived.clear()
    figures = {
        "description_length_before": description_length(store.words, store.marks),
        "description_length_after": description_length(store.words, marks),
        "revised": sum(map(bytes.__ne__, store.marks, marks)),
        "promoted": int((long_term & ~store.long_term).sum()),
        "demoted": int((store.long_term & ~long_term).sum()),
    }
    correction = grammar.correction
    # Voters answer for the votes that they cast on the earlier evidence.
    grammar.adopt(Basis(earlier[0]) if earlier[0] else None)
    grammar.correction = earlier[1]
    trust = revised_trust(grammar, election, settings, marks)
    notice = None
    if earlier[0] and Basis(earlier[0]).is_legacy and not basis.is_legacy:
        notice = (
            f"this state now has the weights {settings.weights}, so its words are cut anew; "
            f"--set weights={legacy.WEIGHTS} brings back those of version 1.0"
        )
    revision = Revision(marks, confidence, long_term)
    return Outcome("rescoring", basis.state, revision, figures, notice, trust, correction, tables)


def adopt_basis(grammar: Grammar, election: Election) -> None:
    """Give the grammar a basis of its present words, and leave their analyses as they are."""
    if _wants_old_model(election):
        _old_basis(grammar, election)
    else:
        _believe_all(grammar, election, _here)


def _wants_old_model(election: Election) -> bool:
    return election.settings.weights == legacy.WEIGHTS and election.has_cut_voters


def _believe_all(grammar: Grammar, election: Election, spread: Spread) -> Round:
    round_ = Round(grammar, election)
    for number in range(election.judge.passes):
        beliefs = np.concatenate(spread(_believe, round_, zip(round_.parts, repeat(number))))
        round_.take({"beliefs": beliefs, "stages": number + 1})
    round_.take({"correction": correction_for(grammar, election)})
    return round_


def evidence(grammar: Grammar, most_letters: int) -> Ints:
    """The numbers of the words that a round counts, in the order of their spelling.

    At `max_words`, the words heard once are mostly junk, which would swamp the counts of types.
    They are left out then, unless they are most of what was heard, as in a plain word list.
    """
    words, counts = grammar.store.words, grammar.store.counts
    numbers = np.arange(len(words))
    if grammar.totals.forgotten_words and 2 * (counts == 1).sum() < counts.sum(dtype=float):
        numbers = np.flatnonzero(counts > 1)
    lengths = np.fromiter(map(len, words), np.int64, len(words))
    if lengths[numbers].sum() > most_letters:
        # Among equally common words, those that start alike go together, to keep paradigms whole.
        starts = (words[number][:4].encode("utf-8", "replace") for number in numbers.tolist())
        numbers = numbers[np.lexsort((np.fromiter(map(crc32, starts), np.int64), -counts[numbers]))]
        numbers = numbers[np.cumsum(lengths[numbers]) <= most_letters]
    return np.array(sorted(numbers.tolist(), key=words.__getitem__), np.intp)


def _old_basis(grammar: Grammar, election: Election) -> Basis:
    from learner.legacy.rescoring import build_basis

    store, numbers = grammar.store, np.sort(evidence(grammar, MAX_EVIDENCE))
    words = [store.words[number] for number in numbers.tolist()]
    grammar.correction, passes = None, election.settings.rescoring.passes
    return build_basis(grammar, election.old_judge, words, store.counts[numbers], passes)


def _elect_all(round_: Round, spread: Spread) -> Elected:
    store, election = round_.grammar.store, round_.election
    if not election.has_cut_voters:
        return election.elect(store.words)
    others = np.setdiff1d(np.arange(len(store)), round_.numbers, assume_unique=True)
    words = [store.words[number] for number in others.tolist()]
    elected = spread(_elect_evidence, round_, zip(round_.parts))
    elected += spread(_elect_others, round_, [(words[part],) for part in parts(words)])
    order = np.argsort(np.append(round_.numbers, others))
    found = [own for some, _ in elected for own in some]
    marks = [found[place] for place in order.tolist()]
    confidence = np.concatenate([sure for _, sure in elected], dtype=np.float32)[order]
    if election.by_cuts_alone:
        return marks, confidence
    # Voters of whole hypotheses count the morphs of the other words as the cut voters cut them.
    before = Revision(list(store.marks), store.confidence.copy(), store.long_term.copy())
    store.revise(Revision(marks, confidence, before.long_term))
    tallied = election.elect(store.words)
    store.revise(before)
    return tallied


def _believe(round_: Round, part: slice, number: int) -> Ints:
    judge = round_.election.judge
    view, cues = round_.open(part)
    if number:
        judge.second_cues(view, stage_of(round_.basis), cues)
    return judge.beliefs(judge.network(number), cues, view._layout.allowed)


def _elect_evidence(round_: Round, part: slice) -> Elected:
    election = round_.election
    view, cues = round_.open(part, last=True)
    return election.decide_by_cuts(CutVotes(election.judge, view, election.correction, cues))


def _elect_others(round_: Round, words: list[str]) -> Elected:
    election = round_.election
    return election.decide_by_cuts(election.cut_votes(words))
