"""The probability of each word and each word boundary, over all ways to part an utterance.

Nodes are the offsets at which a boundary may fall, numbered from 0 at the start. An arc is a
possible word; arcs come in the order of their first nodes. A path's weight is the exponential of
the scores of its arcs and nodes. Several utterances may be laid end to end as one lattice.
"""

from __future__ import annotations

from typing import Any

import numpy as np

try:
    import cython
except ImportError:
    from learner.kernels import uncompiled as cython

if not cython.compiled:
    from math import exp, log


class WordLattice:
    """`arcs` has two columns: the first node and the last. Node n's score is at n - 1."""

    def __init__(self, arcs: memoryview[Any], most_nodes: int) -> None:
        self.arcs = arcs
        self.forward: memoryview[Any] = np.zeros(most_nodes).data
        self.backward: memoryview[Any] = np.zeros(most_nodes).data

    def weigh(self, node_scores: memoryview[Any], arc_scores: memoryview[Any]) -> None:
        """Replace every score by a probability."""
        nodes = len(node_scores)
        for node in range(nodes + 1):
            self.forward[node] = self.backward[node] = -1e30
        self.forward[0] = self.backward[nodes] = 0.0
        for arc in range(len(arc_scores)):
            first, last = self.arcs[arc, 0], self.arcs[arc, 1]
            arc_scores[arc] += node_scores[last - 1]
            self.forward[last] = _add(self.forward[last], self.forward[first] + arc_scores[arc])
        for node in range(nodes):
            node_scores[node] = 0.0
        for arc in range(len(arc_scores) - 1, -1, -1):
            first, last = self.arcs[arc, 0], self.arcs[arc, 1]
            rest = arc_scores[arc] + self.backward[last]
            self.backward[first] = _add(self.backward[first], rest)
            arc_scores[arc] = exp(self.forward[first] + rest - self.forward[nodes])
            node_scores[last - 1] += arc_scores[arc]


def _add(first: float, second: float) -> float:
    """The logarithm of the sum of two exponentials."""
    high, low = max(first, second), min(first, second)
    return high if low < high - 20 else high + log(1 + exp(low - high))
