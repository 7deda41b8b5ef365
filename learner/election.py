"""GEN and EVAL: gather the hypotheses for a word, let the voters vote, and choose one."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import nullcontext
from dataclasses import dataclass
from itertools import islice, zip_longest
from math import inf, isfinite, log2

import numpy as np

from learner.arrays import Floats, Ints, State, logit, sigmoid
from learner.cut_votes import CutPanel, CutVotes
from learner.grammar.basis import Basis
from learner.grammar.cut_table import CutTable
from learner.grammar.grammar import Grammar
from learner.grammar.hypothesis import Cuts, Hypothesis, checked_cuts, marks_around
from learner.grammar.roles import choose_roles
from learner.one_thread import one_thread
from learner.protocols import Context, Generator, Voter
from learner.registry import Panel, Seat, blame
from learner.settings import Settings

# Enough for array operations to pay, few enough for the arrays to stay in cache.
WORDS_AT_ONCE = 2000
# Votes closer than this tie, so that the order of a floating-point sum decides nothing.
_DIGITS = 9


@dataclass(frozen=True)
class Tally:
    hypotheses: list[Hypothesis]
    # Each voter's own scores, or None where it abstains; and the weighted totals.
    votes: dict[str, list[float] | None]
    totals: list[float]

    @property
    def winner(self) -> int:
        """The highest total. Ties go to fewer cuts, then to the later cuts."""

        def merit(number: int) -> tuple[float, int, Cuts]:
            cuts = self.hypotheses[number].cuts
            return round(self.totals[number], _DIGITS), -len(cuts), cuts

        return max(range(len(self.hypotheses)), key=merit)


class Election:
    def __init__(self, settings: Settings, grammar: Grammar) -> None:
        self._settings = settings.election
        self._grammar = grammar
        self.panel = Panel(settings)
        self.cut_panel = CutPanel(self.panel.voters, settings)
        self._no_basis = Basis.empty()
        # If every vote is a sum over cuts, the lattice's best path always wins. Whole arrays of
        # words are then decided at once, and no other hypothesis needs to be built.
        self.by_cuts_alone = (
            self._settings.combine == "score"
            and len(self.cut_panel.seated) == len(self.panel.voters)
            and any(hasattr(g, "proposes_best_path") for g in self.panel.generators.values())
        )

    def elect(self, words: Sequence[str], *, arriving: bool = False) -> tuple[list[bytes], Floats]:
        """Marks and confidence for each word. If `arriving`, each knows of those before it."""
        order = {word: number for number, word in enumerate(words)} if arriving else {}
        marks: list[bytes] = []
        confidence = np.empty(len(words), np.float32)
        for start in range(0, len(words), WORDS_AT_ONCE):
            some = words[start : start + WORDS_AT_ONCE]
            decide = self._decide_by_cuts if self.by_cuts_alone else self._decide_by_tally
            with one_thread():
                chosen, confidence[start : start + len(some)] = decide(
                    self.cut_votes(some, order, start)
                )
            marks += chosen
        if lessons := self._grammar.lessons:
            for number, word in enumerate(words):
                if word in lessons:
                    marks[number] = self._marks_by_rarity(Hypothesis(word, lessons[word]))
                    confidence[number] = 1
        return marks, confidence

    def explain(self, word: str) -> list[State]:
        """Every hypothesis for a word, the winner first."""
        tally = self.tally(word)
        winner = tally.winner
        order = sorted(range(len(tally.totals)), key=lambda n: (n != winner, -tally.totals[n]))
        return [
            {
                "morphs": list(tally.hypotheses[number].morphs),
                "proposed_by": list(tally.hypotheses[number].proposers),
                "votes": {
                    name: scores and round(scores[number], 4) + 0.0
                    for name, scores in tally.votes.items()
                },
                "total": round(tally.totals[number], 4) + 0.0,
            }
            for number in order
        ]

    def tally(self, word: str, among: Sequence[Cuts] | None = None) -> Tally:
        """The vote on one word: on what the generators propose, or `among` these hypotheses."""
        return self._tally(self.cut_votes([word]), 0, among)

    def cut_votes(
        self, words: Sequence[str], order: dict[str, int] | None = None, first: int = 0
    ) -> CutVotes:
        grammar, arrived = self._grammar, order or {}
        index = grammar.store.index

        def heard(string: str, number: int) -> bool:
            return string in index or arrived.get(string, inf) < first + number

        basis = grammar.basis or self._no_basis
        table = CutTable(words, basis, grammar, None if basis.is_fresh else heard)
        return CutVotes(table, self.cut_panel, grammar.trust)

    def _decide_by_cuts(self, votes: CutVotes) -> tuple[list[bytes], Floats]:
        return self._settle(votes, votes.table.at[votes.log_odds.round(_DIGITS) > 0])

    def _decide_by_tally(self, votes: CutVotes) -> tuple[list[bytes], Floats]:
        layout = votes.table.layout
        tallies = [self._tally(votes, number) for number in range(len(layout.words))]
        winners = [tally.hypotheses[tally.winner] for tally in tallies]
        if self.cut_panel.seated and self._grammar.basis:
            starts = layout.starts.tolist()
            slots = [
                start + cut for start, w in zip(starts, winners, strict=True) for cut in w.cuts
            ]
            return self._settle(votes, np.array(slots, np.intp))
        shares = [1 / np.exp(np.subtract(t.totals, max(t.totals))).sum() for t in tallies]
        return [self._marks_by_rarity(winner) for winner in winners], np.array(shares)

    def _settle(self, votes: CutVotes, chosen: Ints) -> tuple[list[bytes], Floats]:
        """Roles for the chosen cuts, and the probability that each word's are all right."""
        table, settings = votes.table, self._settings
        layout, marks = table.layout, choose_roles(table, chosen)
        probability = sigmoid(votes.log_odds + self.cut_panel.threshold)
        right = np.where(marks[table.at] > 0, probability, 1 - probability)
        logs = np.bincount(layout.word_at[table.at], np.log(right + 1e-12), len(layout.words))
        sure = settings.confidence_slope * logit(np.exp(logs)) + settings.confidence_shift
        return layout.split_marks(marks), sigmoid(sure).round(4)

    def _marks_by_rarity(self, winner: Hypothesis) -> bytes:
        count = self._grammar.store.morphs.count
        rarity = [len(morph) - log2(1 + count(morph)) for morph in winner.morphs]
        return marks_around(len(winner.word), winner.cuts, rarity.index(max(rarity)))

    def _tally(self, votes: CutVotes, number: int, among: Sequence[Cuts] | None = None) -> Tally:
        word = votes.table.layout.words[number]
        context = Context(word, votes.by_offset(votes.log_odds, number, -inf), self._grammar)
        store = self._grammar.store
        stored = word in store.index and not self.by_cuts_alone
        with store.without(store.index[word]) if stored else nullcontext():
            given = [Hypothesis(word, cuts) for cuts in among or ()]
            hypotheses = given or self._generate(context)
            return self._count_votes(votes, number, hypotheses, context)

    def _count_votes(
        self, votes: CutVotes, number: int, hypotheses: list[Hypothesis], context: Context
    ) -> Tally:
        scores: dict[str, list[float] | None] = {}
        by_rank = self._settings.combine == "rank"
        totals = [0.0 if by_rank else self.cut_panel.prior * len(h.cuts) for h in hypotheses]
        for seat in self.panel.voters:
            if seat.name in votes.by_voter:
                by_cut = votes.by_offset(votes.by_voter[seat.name], number, 0.0)
                own: list[float] | None = [sum(by_cut[cut] for cut in h.cuts) for h in hypotheses]
            else:
                own = _ask(seat, hypotheses, context)
            scores[seat.name] = own
            if own is not None:
                weight = seat.weight * self._grammar.trust.get(seat.name, 1.0)
                points = rank_points(own) if by_rank else own
                totals = [total + weight * x for total, x in zip(totals, points, strict=True)]
        return Tally(hypotheses, scores, totals)

    def _generate(self, context: Context) -> list[Hypothesis]:
        """Generators take turns, so that a prolific one cannot crowd the others out."""
        limit = self._settings.max_hypotheses
        proposers: dict[Cuts, list[str]] = {(): ["unsplit"]}
        generators = self.panel.generators
        offers = [_propose(name, generators[name], context, limit) for name in generators]
        for turn in zip_longest(*offers):
            for name, cuts in zip(generators, turn, strict=True):
                if cuts is not None and (cuts in proposers or len(proposers) < limit):
                    proposers.setdefault(cuts, []).append(name)
        return [
            Hypothesis(context.word, cuts, tuple(dict.fromkeys(names)))
            for cuts, names in proposers.items()
        ]


def _propose(name: str, generator: Generator, context: Context, limit: int) -> Iterator[Cuts]:
    with blame("generator", name, context.word):
        for offered in islice(generator.propose(context), limit):
            cuts = checked_cuts(context.word, tuple(offered))
            if all(context.log_odds[cut] > -inf for cut in cuts):
                yield cuts


def _ask(seat: Seat, hypotheses: list[Hypothesis], context: Context) -> list[float] | None:
    voter: Voter = seat.voter  # type: ignore[assignment]
    with blame("voter", seat.name, context.word):
        answer = voter.vote(tuple(hypotheses), context)
        if answer is None:
            return None
        scores = [float(score) for score in answer]
        if len(scores) != len(hypotheses) or not all(map(isfinite, scores)):
            raise ValueError(f"expected {len(hypotheses)} finite scores, got {scores}")
        return scores


def rank_points(scores: list[float]) -> list[float]:
    """Minus each hypothesis's rank, 1 for the best; equal scores share the better rank."""
    rounded = [round(score, _DIGITS) for score in scores]
    order = sorted(rounded, reverse=True)
    return [-1.0 - order.index(score) for score in rounded]
