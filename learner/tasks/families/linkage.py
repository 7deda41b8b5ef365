"""Average-linkage clustering of a sparse graph, a whole round of merges at a time.

scipy's `linkage` needs the distance of every pair, which is 7 GB for 42,000 words.
"""

import numpy as np

from learner.arrays import Flags, Floats, Ints

# Each round can double a cluster, and adds at least one member to the best ones.
_MAX_ROUNDS = 60
# Two members with no edge count as this much of an edge of strength 0.
_MISSING_WEIGHT = 0.5
# No word is paired with all of a very large family, so only so many edges are expected of each.
_EDGES_EXPECTED = 3
_BOTH_ENDS = 3


def link(
    size: int, first: Ints, second: Ints, strength: Floats, at_start: Flags, threshold: float
) -> Ints:
    """A cluster number for each vertex. Two clusters merge if each is the other's best and the
    mean strength between their members is over the threshold.

    An edge joins words that differ at one end only, `at_start` or not. So where a family has forms
    of both kinds, fewer edges are expected.
    """
    cluster = np.arange(size)
    one, other, edges = first.astype(np.int64), second.astype(np.int64), np.ones(len(first))
    # A bit for each end: by edge, and by cluster for the edges inside it.
    ends, inner = (1 + at_start).astype(np.uint8), np.zeros(size, np.uint8)
    for _ in range(_MAX_ROUNDS):
        members = np.bincount(cluster, minlength=size)
        sizes = members[one], members[other]
        expected = np.where(
            inner[one] | inner[other] | ends == _BOTH_ENDS,
            np.sqrt(sizes[0] * sizes[1]),
            np.maximum(*sizes) * np.minimum(*sizes).clip(max=_EDGES_EXPECTED),
        )
        mean = strength / (edges + _MISSING_WEIGHT * (expected - edges).clip(0))
        strong = np.flatnonzero(mean > threshold)
        if not len(strong):
            break
        strong = strong[np.argsort(-mean[strong], kind="stable")]
        best = np.full(size, len(strong))
        rank = np.arange(len(strong))
        np.minimum.at(best, one[strong], rank)
        np.minimum.at(best, other[strong], rank)
        mutual = strong[(best[one[strong]] == rank) & (best[other[strong]] == rank)]
        inner[one[mutual]] |= inner[other[mutual]] | ends[mutual]
        renamed = np.arange(size)
        renamed[other[mutual]] = one[mutual]
        cluster, one, other = renamed[cluster], renamed[one], renamed[other]
        # A cluster with no strong edge is finished.
        live = (one != other) & (best[one] < len(strong)) & (best[other] < len(strong))
        keys = (np.minimum(one, other) * size + np.maximum(one, other))[live]
        keys, edge = np.unique(keys, return_inverse=True)
        strength, edges = (np.bincount(edge, x[live]).astype(float) for x in (strength, edges))
        parts, ends = ends[live], np.zeros(len(keys), np.uint8)
        np.bitwise_or.at(ends, edge, parts)
        one, other = np.divmod(keys, size)
    return cluster


def components(size: int, first: Ints, second: Ints) -> Ints:
    """For each vertex, the lowest that it is connected to.

    scipy has this too, but importing `scipy.sparse.csgraph` costs 0.27 s and 35 MB.
    """
    lowest = np.arange(size)
    while (lowest[first] != lowest[second]).any():
        np.minimum.at(lowest, first, lowest[second])
        np.minimum.at(lowest, second, lowest[first])
        lowest = lowest[lowest]
    return lowest
