"""Weighted k-means with a fixed start.

scipy's `kmeans2` takes no weights, and importing it costs 0.35 s and 40 MB: ten times this run.
"""

import numpy as np

from learner.arrays import Floats, Ints

_MAX_STEPS = 30


def clusters(points: Floats, weights: Floats, count: int) -> Ints:
    """The cluster of each point, of at most `count`. Each next seed is the worst-served point."""
    squares = np.einsum("ij,ij->i", points, points)

    def distances(centres: Floats) -> Floats:
        between: Floats = squares[:, None] - points @ (2 * centres.T) + (centres**2).sum(axis=1)
        return between.round(9)

    seeds = [int(weights.argmax())]
    nearest = distances(points[seeds])[:, 0]
    while len(seeds) < count and nearest.max() > 0:
        seeds.append(int((weights * nearest).argmax()))
        nearest = np.minimum(nearest, distances(points[seeds[-1:]])[:, 0])
    chosen: Ints = distances(points[seeds]).argmin(axis=1)
    for _ in range(_MAX_STEPS):
        shares = (chosen == np.unique(chosen)[:, None]) * weights
        earlier, centres = chosen, shares @ points / shares.sum(axis=1, keepdims=True)
        chosen = distances(centres).argmin(axis=1)
        if (chosen == earlier).all():
            break
    return chosen
