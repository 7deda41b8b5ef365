"""The other ways to cut a word, and how likely each is."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from heapq import heappop, heappush
from itertools import islice
from math import exp, inf, isfinite, log1p

import numpy as np

from learner.arrays import sigmoid
from learner.grammar.hypothesis import Cuts
from learner.grammar.layout import parts
from learner.one_thread import one_thread
from learner.voting.election import Election, by_offset

Weighed = list[tuple[Cuts, float]]

# The least margin in favour of what was chosen, in log-odds.
_MARGIN = 1e-3


def likeliest(election: Election, chosen: dict[str, Cuts], n: int) -> dict[str, Weighed]:
    """Up to n analyses of each word, the chosen one first."""
    if not election.has_cut_voters:
        return {word: weighed[:n] for word, weighed in _by_tally(election, chosen)}
    return {word: list(islice(_best_first(odds), n)) for word, odds in _odds(election, chosen)}


def cut_probabilities(election: Election, chosen: dict[str, Cuts]) -> dict[str, list[float]]:
    """By offset, from 0 to the word's length."""
    if election.has_cut_voters:
        return {word: sigmoid(np.array(odds)).tolist() for word, odds in _odds(election, chosen)}
    return {
        word: [sum(p for cuts, p in weighed if cut in cuts) for cut in range(len(word) + 1)]
        for word, weighed in _by_tally(election, chosen)
    }


def _odds(election: Election, chosen: dict[str, Cuts]) -> Iterator[tuple[str, list[float]]]:
    """A stored analysis may rest on older evidence; where it does, its cuts are just in doubt."""
    words = list(chosen)
    for part in parts(words):
        with one_thread():
            votes = election.cut_votes(words[part])
            found = by_offset(votes, votes.log_odds, -inf)
        for word, odds in zip(words[part], found, strict=True):
            cuts = chosen[word]
            yield (
                word,
                [max(z, _MARGIN) if n in cuts else min(z, -_MARGIN) for n, z in enumerate(odds)],
            )


def _best_first(log_odds: Sequence[float]) -> Iterator[tuple[Cuts, float]]:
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


def _by_tally(election: Election, chosen: dict[str, Cuts]) -> Iterator[tuple[str, Weighed]]:
    """Each hypothesis has its share of the vote, and the stored one no less than the best."""
    for word, tally in zip(chosen, election.tallies(list(chosen)), strict=True):
        shares = {h.cuts: share for h, share in zip(tally.hypotheses, tally.shares, strict=True)}
        best = max(shares.values())
        shares.pop(chosen[word], None)
        weighed = [(chosen[word], best), *sorted(shares.items(), key=lambda pair: -pair[1])]
        whole = sum(share for _, share in weighed)
        yield word, [(cuts, share / whole) for cuts, share in weighed]
