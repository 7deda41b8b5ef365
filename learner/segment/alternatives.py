"""The other ways to cut a word, and how likely each is."""

from collections.abc import Iterator, Sequence
from heapq import heappop, heappush
from math import exp, isfinite, log1p

from learner.grammar.hypothesis import Cuts

# The least margin in favour of what was chosen, in log-odds.
_MARGIN = 1e-3


def agreeing(log_odds: Sequence[float], cuts: Cuts) -> list[float]:
    """Odds under which the chosen boundaries are the best.

    One that a parse moved by a letter takes its odds along. Any other that the votes do not back
    rests on older evidence or on another voter, and is just in doubt.
    """
    odds = list(log_odds)
    for cut in cuts:
        for near in (cut - 1, cut + 1):
            if odds[cut] <= 0 < odds[near] and near not in cuts:
                odds[cut], odds[near] = odds[near], odds[cut]
    return [max(z, _MARGIN) if n in cuts else min(z, -_MARGIN) for n, z in enumerate(odds)]


def best_first(log_odds: Sequence[float]) -> Iterator[tuple[Cuts, float]]:
    """Cuts are independent, so the next best analysis reverses the cheapest set of decisions."""
    best = {cut for cut, odds in enumerate(log_odds) if odds > 0}
    margins = sorted((abs(odds), cut) for cut, odds in enumerate(log_odds) if isfinite(odds))
    waiting: list[tuple[float, Cuts]] = [(sum(log1p(exp(-margin)) for margin, _ in margins), ())]
    while waiting:
        cost, flipped = heappop(waiting)
        yield tuple(sorted(best ^ {margins[place][1] for place in flipped})), exp(-cost)
        following = flipped[-1] + 1 if flipped else 0
        if following < len(margins):
            cost += margins[following][0]
            heappush(waiting, (cost, (*flipped, following)))
            if flipped:
                heappush(waiting, (cost - margins[flipped[-1]][0], (*flipped[:-1], following)))
