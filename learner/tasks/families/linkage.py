"""Average-linkage clustering of a sparse graph, a whole round of merges at a time."""

import numpy as np

from learner.arrays import Floats, Ints

# Each round can double a cluster, and adds at least one member to the best ones.
_MAX_ROUNDS = 60


def link(size: int, first: Ints, second: Ints, strength: Floats, threshold: float) -> Ints:
    """A cluster number for each vertex. Two clusters merge if each is the other's best and the
    mean strength between their members, with 0 for no edge, is over the threshold.
    """
    cluster = np.arange(size)
    one, other = first.astype(np.int64), second.astype(np.int64)
    for _ in range(_MAX_ROUNDS):
        members = np.bincount(cluster, minlength=size)
        mean = strength / (members[one] * members[other])
        strong = np.flatnonzero(mean > threshold)
        if not len(strong):
            break
        strong = strong[np.argsort(-mean[strong], kind="stable")]
        best = np.full(size, len(strong))
        rank = np.arange(len(strong))
        np.minimum.at(best, one[strong], rank)
        np.minimum.at(best, other[strong], rank)
        mutual = strong[(best[one[strong]] == rank) & (best[other[strong]] == rank)]
        renamed = np.arange(size)
        renamed[other[mutual]] = one[mutual]
        cluster, one, other = renamed[cluster], renamed[one], renamed[other]
        # A mean of means cannot rise, so a cluster with no strong edge is finished.
        live = (one != other) & (best[one] < len(strong)) & (best[other] < len(strong))
        keys = (np.minimum(one, other) * size + np.maximum(one, other))[live]
        keys, edge = np.unique(keys, return_inverse=True)
        strength = np.bincount(edge, strength[live]).astype(float)
        one, other = np.divmod(keys, size)
    return cluster
