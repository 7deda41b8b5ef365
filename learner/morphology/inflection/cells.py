"""How alike the cells of a paradigm are, by the features that they share."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from learner.arrays import Floats, Ints

Cell = frozenset[str]
# The noise of one example, against a variance of 1 for a cell that nothing is known of.
_NOISE = 0.12


class Pair(NamedTuple):
    lemma: str
    form: str
    cell: Cell


class Cells:
    """The taught cells. Each method that takes cells gives a column for each of them."""

    def __init__(self, cells: Sequence[Cell]) -> None:
        self.known = list(dict.fromkeys(cells))
        self._numbers = {cell: number for number, cell in enumerate(self.known)}
        self._features = sorted(set().union(*self.known))
        self.has = self.features_of(self.known).T
        self.kernel = self.covariance(self.known)

    def numbers(self, cells: Sequence[Cell]) -> Ints:
        """−1 for a cell that was not taught."""
        return np.array([self._numbers.get(cell, -1) for cell in cells])

    def features_of(self, cells: Sequence[Cell]) -> Floats:
        rows = [[feature in cell for cell in cells] for feature in self._features]
        return np.array(rows, np.float32).reshape(len(rows), len(cells))

    def distance(self, cells: Sequence[Cell]) -> Floats:
        """Half the number of features that one has and the other lacks."""
        own = self.features_of(cells)
        distance: Floats = (self.has.sum(1)[:, None] + own.sum(0)) / 2 - self.has @ own
        return distance

    def covariance(self, cells: Sequence[Cell]) -> Floats:
        """Features add up, as where each has its own affix; near cells also share the rest."""
        shared = self.has @ self.features_of(cells)
        covariance: Floats = 0.1 * shared + 0.5 * np.exp(-0.6 * self.distance(cells))
        return covariance

    def regress(self, cells: Ints, sums: Floats, examples: Floats) -> Floats:
        """A Gaussian process: weights that turn `covariance` into a prediction for any cell.

        `sums` has a row for each of the taught `cells`, summed over its `examples`.
        """
        kernel = self.kernel[cells[:, None], cells] + np.diag(_NOISE / examples)
        weights: Floats = np.linalg.solve(kernel, sums / examples[:, None])
        return weights
