"""Splits an impure transform by a minimum cut: the last note of Hu et al. (2005).

A transform's graph has its left and right neighbours as vertices, and each token is an edge between
its two. The cut is the one of least conductance: its weight over that of the lighter side. The
plain minimum cut, which scipy's `maximum_flow` finds, only ever trims off one rare neighbour.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from learner.arrays import Flags, Floats, Ints

# On each side.
_NEIGHBOURS = 32
_MIN_EDGES, _MIN_WORDS = 100, 3
_MAX_TRANSFORMS = 24
_MIN_SHARE = 0.1
# In a graph whose two neighbours are independent, every cut has about 0.5 or more.
_MAX_CONDUCTANCE = 0.36


@dataclass(frozen=True)
class Split:
    """Each pair holds the larger part, then the smaller; the most typical come first."""

    element: int
    words: tuple[Ints, Ints]
    left: tuple[Ints, Ints]
    right: tuple[Ints, Ints]


def minimum_cut(edges: Floats) -> tuple[Flags, float]:
    """The lighter side, over the rows and then the columns of a bipartite graph; its conductance.

    The vertices are ordered by the second eigenvector, and the best cut in that order is taken.
    """
    graph = np.block(
        [[np.zeros((len(edges),) * 2), edges], [edges.T, np.zeros((edges.shape[1],) * 2)]]
    )
    degree = graph.sum(axis=1)
    # A little weight between all vertices keeps a rare neighbour from standing out.
    smooth = edges + 0.1 * edges.mean()
    rows, columns = np.sqrt(smooth.sum(axis=1)), np.sqrt(smooth.sum(axis=0))
    left, _, right = np.linalg.svd(smooth / np.outer(rows, columns))
    order = np.argsort(np.append(left[:, 1] / rows, right[1] / columns).round(9), kind="stable")
    volume = np.cumsum(degree[order])
    crossing = volume - 2 * np.cumsum(np.tril(graph[order][:, order]).sum(axis=1))
    lighter = np.minimum(volume, volume[-1] - volume)
    conductance = np.where(lighter >= _MIN_SHARE * volume[-1], crossing / lighter.clip(1), np.inf)
    best = int(conductance.argmin())
    side = np.zeros(len(order), np.bool_)
    side[order[: best + 1]] = True
    return side ^ (2 * volume[best] > volume[-1]), float(conductance[best])


def impure_transforms(history: Ints, element_of: Ints, first: int) -> Iterator[Split]:
    """Among the elements from `first` on. Each word goes to the side of most of its neighbours."""
    elements = np.append(element_of, (-1, -1)).astype(np.int16)[history]
    places = np.flatnonzero((elements[1:-1] >= first) & (elements[:-2] >= 0) & (elements[2:] >= 0))
    own = elements[1:][places]
    places, sizes = places[np.argsort(own, kind="stable")], np.bincount(own)
    stops = np.cumsum(sizes)
    for element in np.argsort(-sizes, kind="stable")[:_MAX_TRANSFORMS].tolist():
        if sizes[element] >= _MIN_EDGES:
            at = places[stops[element] - sizes[element] : stops[element]]
            if split := _split(element, history[at + 1], elements[at], elements[at + 2]):
                yield split


def _split(element: int, words: Ints, before: Ints, after: Ints) -> Split | None:
    (lefts, row), (rights, column) = _commonest(before), _commonest(after)
    if min(len(lefts), len(rights)) < 2:
        return None
    cells = np.bincount(row * (_NEIGHBOURS + 1) + column, minlength=(_NEIGHBOURS + 1) ** 2)
    edges = cells.reshape(_NEIGHBOURS + 1, -1)[: len(lefts), : len(rights)].astype(float)
    side, conductance = minimum_cut(edges)
    if conductance > _MAX_CONDUCTANCE:
        return None
    left, right = side[: len(lefts)], side[len(lefts) :]
    votes = sum(
        np.pad(2.0 * own - 1, (0, _NEIGHBOURS + 1 - len(own)))[vertex]
        for own, vertex in ((left, row), (right, column))
    )
    leaning = np.bincount(words, votes)
    parts = [np.flatnonzero(sign * leaning > 0) for sign in (-1, 1)]
    if min(map(len, parts)) < _MIN_WORDS:
        return None
    larger, smaller = (part[np.argsort(-abs(leaning[part]), kind="stable")] for part in parts)
    return Split(
        element, (larger, smaller), (lefts[~left], lefts[left]), (rights[~right], rights[right])
    )


def _commonest(neighbours: Ints) -> tuple[Ints, Ints]:
    """The commonest neighbours, and each token's place among them; _NEIGHBOURS for the rest."""
    counts = np.bincount(neighbours)
    best = np.argsort(-counts, kind="stable")[: min(_NEIGHBOURS, np.count_nonzero(counts))]
    place = np.full(len(counts), _NEIGHBOURS)
    place[best] = np.arange(len(best))
    return best, place[neighbours]
