"""The vote on one word: the generators' hypotheses, and every voter's score for each."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice, zip_longest
from math import exp, inf, isfinite, log

from learner.arrays import State
from learner.grammar.hypothesis import Cuts, Hypothesis, checked_cuts, cuts_of
from learner.morphology.surface import role_codes_of
from learner.protocols import Context
from learner.registry import Panel, WeightedVoter, blame
from learner.store.packing import checked_parse
from learner.types import Parse

# Votes closer than this tie, so that the order of a floating-point sum decides nothing.
DIGITS = 9
_UNSPLIT = "unsplit"

Scores = dict[str, list[float] | None]
_Proposal = tuple[Cuts, Parse | None]


@dataclass(frozen=True)
class Tally:
    hypotheses: list[Hypothesis]
    # Each voter's own scores, or None where it abstains; and the weighted totals.
    votes: Scores
    totals: list[float]

    @property
    def winner(self) -> int:
        """The highest total. Ties go to the first parse, to fewer cuts, then to the later cuts."""

        def merit(number: int) -> tuple[float, float, int, Cuts]:
            own = self.hypotheses[number]
            order = -number if own.parse else -inf
            return round(self.totals[number], DIGITS), order, -len(own.cuts), own.cuts

        return max(range(len(self.hypotheses)), key=merit)

    @property
    def shares(self) -> list[float]:
        """Each hypothesis's share of the vote."""
        best = max(self.totals)
        odds = [exp(total - best) for total in self.totals]
        whole = sum(odds)
        return [own / whole for own in odds]

    def to_json(self) -> list[State]:
        """The winner first, then the others by their totals."""
        winner = self.winner
        order = sorted(range(len(self.totals)), key=lambda n: (n != winner, -self.totals[n]))
        return [
            {
                "morphs": list(own.morphs),
                "parse": str(own.parse or "-".join(own.morphs)),
                "proposed_by": list(own.proposers),
                "votes": {
                    name: scores and round(scores[number], 4) + 0.0
                    for name, scores in self.votes.items()
                },
                "total": round(self.totals[number], 4) + 0.0,
            }
            for number in order
            for own in [self.hypotheses[number]]
        ]


class Ballot:
    def __init__(self, panel: Panel, weight_factors: Mapping[str, float]) -> None:
        self._panel = panel
        self._limit = panel.settings.election.max_hypotheses
        self.by_rank = panel.settings.election.combine == "rank"
        self._weights = {
            each.name: each.weight * weight_factors.get(each.name, 1.0)
            for each in (panel.voters if self.by_rank else panel.analysis_voters)
        }

    def generate(self, context: Context, only: Iterable[str] | None = None) -> list[Hypothesis]:
        """Generators take turns, so that a prolific one cannot crowd the others out.

        With `only` some of them, the boundary model's best path stands for all its paths.
        """
        names, lattices = (
            list(self._panel.generators if only is None else only),
            self._panel.lattices,
        )
        proposers: dict[_Proposal, list[str]] = {((), None): [_UNSPLIT]}
        if only is not None:
            proposers = {(cuts_of(context.role_codes), None): lattices[:1]}
        for turn in zip_longest(*[self._propose(name, context) for name in names]):
            for name, offered in zip(names, turn, strict=True):
                if offered and (offered in proposers or len(proposers) < self._limit):
                    proposers.setdefault(offered, []).append(name)
        own = {*lattices, _UNSPLIT}
        return [
            Hypothesis(context.word, cuts, tuple(dict.fromkeys(by)), parse, own.issuperset(by))
            for (cuts, parse), by in proposers.items()
        ]

    def _propose(self, name: str, context: Context) -> Iterator[_Proposal]:
        word, log_odds = context.word, context.log_odds
        with blame("generator", name, word):
            for offered in islice(self._panel.generators[name].propose(context), self._limit):
                if not isinstance(offered, Parse):
                    cuts, parse = checked_cuts(word, tuple(offered)), None
                elif 0 < offered.probability <= 1:
                    cuts, parse = (
                        cuts_of(role_codes_of(word, checked_parse(word, offered))),
                        offered,
                    )
                else:
                    raise ValueError("a parse's probability is above 0, and at most 1")
                if -inf not in map(log_odds.__getitem__, cuts):
                    yield cuts, parse

    def count(
        self,
        context: Context,
        hypotheses: list[Hypothesis],
        by_offset: Mapping[str, Sequence[float]] | None = None,
    ) -> Tally:
        """`by_offset` has each cut voter's own vote, which only a count by rank needs."""
        voted = [as_voted(hypothesis, context) for hypothesis in hypotheses]
        scores: Scores = {
            name: [sum(votes[cut] for cut in cuts) for cuts in voted]
            for name, votes in (by_offset or {}).items()
        }
        for each in self._panel.analysis_voters:
            scores[each.name] = ask(each, hypotheses, context)
        totals = [log(h.parse.probability) if h.parse else 0.0 for h in hypotheses]
        if not self.by_rank:
            for number, cuts in enumerate(voted):
                # A hypothesis that is only looked at may have a cut where none can fall.
                totals[number] += sum(filter(isfinite, map(context.log_odds.__getitem__, cuts)))
        for name, weight in self._weights.items():
            if (own := scores.get(name)) is not None:
                points = rank_points(own) if self.by_rank else own
                totals = [total + weight * x for total, x in zip(totals, points, strict=True)]
        return Tally(hypotheses, scores, totals)


def as_voted(hypothesis: Hypothesis, context: Context) -> Cuts:
    """The boundaries whose odds a hypothesis gets.

    The boundary model cannot know which morpheme a changed letter belongs to. So a parse may move
    one of its boundaries by a letter, as from `stop ped` to `stopp ed`, and keep that one's odds.
    """
    cuts, best = hypothesis.cuts, cuts_of(context.role_codes)
    if hypothesis.parse is None or cuts == best:
        return cuts
    moved = {cut for cut in best if cut not in cuts and (cut - 1 in cuts or cut + 1 in cuts)}
    stayed = (cut for cut in cuts if cut in best or not {cut - 1, cut + 1} & moved)
    return tuple(sorted(moved.union(stayed)))


def ask(
    weighted: WeightedVoter, hypotheses: Sequence[Hypothesis], context: Context
) -> list[float] | None:
    with blame("voter", weighted.name, context.word):
        answer = weighted.voter.vote(tuple(hypotheses), context)
        if answer is None:
            return None
        scores = list(map(float, answer))
        if len(scores) != len(hypotheses) or not all(map(isfinite, scores)):
            raise ValueError(f"expected {len(hypotheses)} finite scores, got {scores}")
        return scores


def rank_points(scores: list[float]) -> list[float]:
    """Minus each hypothesis's rank, 1 for the best; equal scores share the better rank."""
    rounded = [round(score, DIGITS) for score in scores]
    order = sorted(rounded, reverse=True)
    return [-1.0 - order.index(score) for score in rounded]
