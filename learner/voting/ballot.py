"""The full vote on one word: the generators' hypotheses, and every voter's score for each."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice, zip_longest
from math import exp, inf, isfinite

from learner.grammar.hypothesis import Cuts, Hypothesis, checked_cuts
from learner.protocols import Context, Generator
from learner.registry import Seat, blame

# Votes closer than this tie, so that the order of a floating-point sum decides nothing.
DIGITS = 9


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
            return round(self.totals[number], DIGITS), -len(cuts), cuts

        return max(range(len(self.hypotheses)), key=merit)

    @property
    def shares(self) -> list[float]:
        """Each hypothesis's share of the vote."""
        best = max(self.totals)
        odds = [exp(total - best) for total in self.totals]
        whole = sum(odds)
        return [own / whole for own in odds]


def generate(generators: Mapping[str, Generator], context: Context, limit: int) -> list[Hypothesis]:
    """Generators take turns, so that a prolific one cannot crowd the others out."""
    proposers: dict[Cuts, list[str]] = {(): ["unsplit"]}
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


def ask(seat: Seat, hypotheses: Sequence[Hypothesis], context: Context) -> list[float] | None:
    with blame("voter", seat.name, context.word):
        answer = seat.voter.vote(tuple(hypotheses), context)
        if answer is None:
            return None
        scores = [float(score) for score in answer]
        if len(scores) != len(hypotheses) or not all(map(isfinite, scores)):
            raise ValueError(f"expected {len(hypotheses)} finite scores, got {scores}")
        return scores


def rank_points(scores: list[float]) -> list[float]:
    """Minus each hypothesis's rank, 1 for the best; equal scores share the better rank."""
    rounded = [round(score, DIGITS) for score in scores]
    order = sorted(rounded, reverse=True)
    return [-1.0 - order.index(score) for score in rounded]
