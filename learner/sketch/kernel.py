"""Kernel cue words, and their direction of selection: Ćavar et al. (2004), section 1.1."""

import heapq
from dataclasses import dataclass

import numpy as np

from learner.arrays import Floats, Ints
from learner.model import Model


@dataclass(frozen=True)
class Cue:
    """`left` and `right` are the mean pointwise mutual information with its neighbours, in bits.
    `covered` is the percentage of words that are, or stand beside, it or an earlier cue.
    """

    word: str
    covered: float
    left: float
    right: float

    @property
    def selects(self) -> str:
        """The side on which it says more about its neighbour."""
        return "left" if self.left > self.right else "right"


def kernel_cues(model: Model) -> list[Cue]:
    """Few words, one of which stands beside every other word that has a neighbour.

    The smallest such set is too hard to find, so each next cue is the one that covers most.
    """
    history, size = model.store.history.entries.astype(np.int64), len(model.store)
    pairs = (history[:-1] * size + history[1:])[(history[:-1] >= 0) & (history[1:] >= 0)]
    if not len(pairs):
        return []
    pairs, times = np.unique(pairs, return_counts=True)
    first, second = np.divmod(pairs, size)
    as_first, as_second = (np.bincount(side, times, size) for side in (first, second))
    bits = times * np.log2(times / as_first[first] * times.sum() / as_second[second])
    left = np.bincount(second, bits, size) / as_second.clip(1)
    right = np.bincount(first, bits, size) / as_first.clip(1)
    words = model.store.words
    return [
        Cue(words[n], round(100 * share, 2), round(float(left[n]), 3), round(float(right[n]), 3))
        for n, share in _greedy_cover(first, second, size)
    ]


def _greedy_cover(first: Ints, second: Ints, size: int) -> list[tuple[int, float]]:
    heard = np.union1d(first, second)
    links = np.unique(
        np.concatenate([first * size + second, second * size + first, heard * (size + 1)])
    )
    owner, neighbour = np.divmod(links, size)
    bounds = np.searchsorted(owner, np.arange(size + 1)).tolist()
    uncovered, left_over, cover = np.ones(size, np.bool_), len(heard), []
    queue = [(bounds[word] - bounds[word + 1], word) for word in heard.tolist()]
    heapq.heapify(queue)
    while left_over:
        promised, word = heapq.heappop(queue)
        own = neighbour[bounds[word] : bounds[word + 1]]
        gain = int(np.count_nonzero(uncovered[own]))
        if gain == -promised:
            uncovered[own], left_over = False, left_over - gain
            cover.append((word, 1 - left_over / len(heard)))
        elif gain:
            heapq.heappush(queue, (-gain, word))
    return cover


def direction(cues: list[Cue]) -> tuple[float, float]:
    """The language's mean on the left and the right. A cue weighs as the words that it adds."""
    weights: Floats = np.diff([cue.covered for cue in cues], prepend=0)
    left, right = np.average([(cue.left, cue.right) for cue in cues], 0, weights).round(3).tolist()
    return left, right
