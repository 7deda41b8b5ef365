"""GEN and EVAL: gather the hypotheses for a word, let the voters vote, and choose one."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import ExitStack, nullcontext
from functools import cached_property, partial
from math import inf, log2
from typing import TYPE_CHECKING, Any, Protocol

import numpy as np

from learner.arrays import Floats, Ints, logit, sigmoid
from learner.grammar.grammar import Grammar
from learner.grammar.hypothesis import Cuts, Hypothesis, marks_around
from learner.grammar.layout import Layout, parts
from learner.legacy import settings as legacy
from learner.model import weights
from learner.model.judge import Judge
from learner.model.lessons import Correction
from learner.model.votes import CutVotes
from learner.one_thread import one_thread
from learner.protocols import Context, CutVoter
from learner.registry import Panel
from learner.settings import Settings
from learner.tables import read_profile
from learner.threads import in_threads
from learner.voting.arrival import Arrival
from learner.voting.ballot import DIGITS, Tally, ask, generate, rank_points

if TYPE_CHECKING:
    from learner.legacy.judge import Judge as OldJudge

# The name under which what the lessons add is shown among the votes.
LESSONS = "lessons"

Elected = tuple[list[bytes], Floats]


class Votes(Protocol):
    """The cut voters' verdict on some words; see `learner.model.votes`."""

    layout: Layout
    at: Ints
    threshold: float
    prior: float
    confidence_curve: tuple[float, float]

    @property
    def log_odds(self) -> Floats: ...
    @property
    def taught(self) -> Floats | None: ...
    @property
    def by_voter(self) -> dict[str, Floats]: ...
    def roles(self, chosen: Ints) -> Ints: ...
    def evidence(self, cut: int) -> list[tuple[float, str]]: ...


def by_offset(votes: Votes, by_cut: Floats, elsewhere: float) -> list[list[float]]:
    """Each word's values, indexed by offset."""
    layout = votes.layout
    by_slot = np.full(len(layout.text), elsewhere)
    by_slot[votes.at] = by_cut
    values, bounds = (
        by_slot.tolist(),
        zip(layout.starts.tolist(), layout.ends.tolist(), strict=True),
    )
    return [values[start : end + 1] for start, end in bounds]


class Election:
    def __init__(self, settings: Settings, grammar: Grammar) -> None:
        self.settings = settings
        self._grammar = grammar
        self.panel = Panel(settings)
        self._cut_seats = [seat for seat in self.panel.voters if isinstance(seat.voter, CutVoter)]
        self._other_seats = [seat for seat in self.panel.voters if seat not in self._cut_seats]
        self.has_cut_voters = bool(self._cut_seats)
        # If every vote is a sum over cuts, the lattice's best path always wins. Whole arrays of
        # words are then decided at once, and no other hypothesis needs to be built.
        self.by_cuts_alone = (
            settings.election.combine == "score"
            and not self._other_seats
            and any(hasattr(g, "proposes_best_path") for g in self.panel.generators.values())
        )
        self._judge: tuple[dict[str, float], Judge] | None = None
        self._correction: Correction | None = None

    @property
    def uses_old_model(self) -> bool:
        """The model that made the basis answers until the next round, whatever the settings."""
        basis = self._grammar.basis
        is_old = basis.is_legacy if basis else self.settings.weights == legacy.WEIGHTS
        return is_old and self.has_cut_voters

    @property
    def judge(self) -> Judge:
        trust, settings = self._grammar.trust, self.settings
        if self._judge is None or self._judge[0] is not trust:
            name = settings.weights if self.has_cut_voters else None
            if name == legacy.WEIGHTS:
                name = read_profile("default")["weights"]
            seats = [seat for seat in self._cut_seats if not hasattr(seat.voter, "cue_names")]
            fitted = weights.load(name, settings.weights_text)
            self._judge = trust, Judge(settings, seats, fitted, trust)
        return self._judge[1]

    @cached_property
    def old_judge(self) -> OldJudge:
        from learner.legacy.judge import Judge

        return Judge(self.settings, self._cut_seats)

    @property
    def correction(self) -> Correction | None:
        state = self._grammar.correction
        if state is not (self._correction and self._correction.state):
            self._correction = None if state is None else Correction(state, self._grammar.lessons)
        return self._correction

    def elect(self, words: Sequence[str], arrival: Arrival | None = None) -> Elected:
        """Marks and confidence for each word. Those that arrive know only of the earlier ones."""
        with one_thread(), ExitStack() as arrived:

            def decide(part: slice) -> Elected:
                votes = self.cut_votes(words[part], arrival)
                if self.by_cuts_alone:
                    return self.decide_by_cuts(votes)
                return self._decide_by_tally(votes, arrival, arrived)

            # The first part builds the tables, which the others then share.
            runs = parts(words)
            alone = 1 if self.by_cuts_alone and not self.uses_old_model else len(runs)
            elected = [*map(decide, runs[:alone]), *in_threads(decide, runs[alone:])]
        marks = [own for some, _ in elected for own in some]
        return marks, np.concatenate([[], *(sure for _, sure in elected)], dtype=np.float32)

    def cut_votes(self, words: Sequence[str], arrival: Arrival | None = None) -> Votes:
        index, firsts = self._grammar.store.index, arrival.firsts if arrival else {}

        def heard(string: str, number: int) -> bool:
            return string in index or (string in firsts and firsts[string] < firsts[words[number]])

        if self.uses_old_model:
            return self.old_judge.votes(words, self._grammar, heard)
        return CutVotes(self.judge, self.judge.view(words, self._grammar, heard), self.correction)

    def tallies(self, words: Sequence[str]) -> Iterator[Tally]:
        """The full vote on each word, with the totals alone of the cut voters."""
        for part in parts(words):
            yield from self._tallies(self.cut_votes(words[part]))

    def tally(self, word: str, among: Sequence[Cuts] | None = None) -> Tally:
        """Each voter's vote on one word: on what the generators propose, or `among` these."""
        return next(self._tallies(self.cut_votes([word]), among, in_full=True))

    def decide_by_cuts(self, votes: Votes) -> Elected:
        return self._settle(votes, votes.at[votes.log_odds.round(DIGITS) > 0])

    def _decide_by_tally(
        self, votes: Votes, arrival: Arrival | None, arrived: ExitStack
    ) -> Elected:
        winners, shares, lessons = [], [], self._grammar.lessons
        for word, tally in zip(
            votes.layout.words, self._tallies(votes, None, arrival), strict=True
        ):
            is_taught = word in lessons
            winner = (
                Hypothesis(word, lessons[word]) if is_taught else tally.hypotheses[tally.winner]
            )
            winners.append(winner)
            if not (self.has_cut_voters and self._grammar.basis):
                shares.append(
                    (self._marks_by_rarity(winner), 1 if is_taught else max(tally.shares))
                )
            if arrival:
                # The next word's voters count this one, though it is not stored yet.
                morphs = self._grammar.store.morphs
                morphs.change(winner.morphs, 1)
                arrived.callback(morphs.change, winner.morphs, -1)
        if shares:
            return [marks for marks, _ in shares], np.array([share for _, share in shares])
        starts = votes.layout.starts.tolist()
        slots = [start + cut for start, w in zip(starts, winners, strict=True) for cut in w.cuts]
        return self._settle(votes, np.array(slots, np.intp))

    def _settle(self, votes: Votes, chosen: Ints) -> Elected:
        """Roles for the chosen cuts, and the probability that each word's are all right."""
        layout, lessons = votes.layout, self._grammar.lessons
        taught = [n for n, word in enumerate(layout.words) if word in lessons] if lessons else []
        if taught:
            given = [layout.starts[n] + cut for n in taught for cut in lessons[layout.words[n]]]
            kept = chosen[~np.isin(layout.word_at[chosen], taught)]
            chosen = np.union1d(kept, np.array(given, np.intp))
        marks = votes.roles(chosen)
        probability = sigmoid(votes.log_odds + votes.threshold)
        right = np.where(marks[votes.at] > 0, probability, 1 - probability)
        logs = np.bincount(layout.word_at[votes.at], np.log(right + 1e-12), len(layout.words))
        slope, shift = votes.confidence_curve
        confidence = sigmoid(slope * logit(np.exp(logs)) + shift).round(4)
        if taught:
            confidence[taught] = 1
        return layout.split_marks(marks), confidence

    def _marks_by_rarity(self, winner: Hypothesis) -> bytes:
        count = self._grammar.store.morphs.count
        rarity = [len(morph) - log2(1 + count(morph)) for morph in winner.morphs]
        return marks_around(len(winner.word), winner.cuts, rarity.index(max(rarity)))

    def _tallies(
        self,
        votes: Votes,
        among: Sequence[Cuts] | None = None,
        arrival: Arrival | None = None,
        in_full: bool = False,
    ) -> Iterator[Tally]:
        store, settings = self._grammar.store, self.settings.election
        by_voter: dict[str, Any] = {}
        if in_full or settings.combine == "rank":
            taught = {} if votes.taught is None else {LESSONS: votes.taught}
            by_voter = {n: by_offset(votes, v, 0.0) for n, v in (votes.by_voter | taught).items()}
        for number, log_odds in enumerate(by_offset(votes, votes.log_odds, -inf)):
            word = votes.layout.words[number]
            uncounted = partial(arrival.times_before, word) if arrival else None
            context = Context(word, log_odds, self._grammar, uncounted)
            stored = word in store.index and not self.by_cuts_alone
            with store.without(store.index[word]) if stored else nullcontext():
                hypotheses = [Hypothesis(word, cuts) for cuts in among or ()]
                hypotheses = hypotheses or generate(
                    self.panel.generators, context, settings.max_hypotheses
                )
                scores: dict[str, list[float] | None] = {
                    name: [sum(by_cut[number][cut] for cut in h.cuts) for h in hypotheses]
                    for name, by_cut in by_voter.items()
                }
                scores |= {seat.name: ask(seat, hypotheses, context) for seat in self._other_seats}
            yield Tally(hypotheses, scores, self._totals(hypotheses, scores, log_odds))

    def _totals(
        self,
        hypotheses: list[Hypothesis],
        scores: dict[str, list[float] | None],
        log_odds: list[float],
    ) -> list[float]:
        by_rank = self.settings.election.combine == "rank"
        # A hypothesis that is only looked at may have a cut where none can fall.
        totals = [
            0.0 if by_rank else sum(log_odds[cut] for cut in h.cuts if log_odds[cut] > -inf)
            for h in hypotheses
        ]
        for seat in self.panel.voters if by_rank else self._other_seats:
            if (own := scores.get(seat.name)) is not None:
                weight = seat.weight * self._grammar.trust.get(seat.name, 1.0)
                points = rank_points(own) if by_rank else own
                totals = [total + weight * x for total, x in zip(totals, points, strict=True)]
        return totals
