"""What taught utterances change in the others.

A logistic regression on top of the last stage's beliefs. Its features are the letters on both
sides of an offset, and a constant, since languages differ in how finely they part their words.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from learner.arrays import Floats, Ints, State, sigmoid

# Letters to the left and to the right of an offset.
_WINDOWS = ((0, 0), (1, 1), (2, 2), (3, 3), (2, 1), (1, 2), (3, 0), (0, 3), (2, 0), (0, 2), (4, 4))
_REACH = 4
_MIXER = np.uint64(0x9E3779B97F4A7C15)
_PRIOR_VARIANCE = 1.0
# In log-odds. A belief that was wrong with more certainty than this could never be overturned.
_SUREST = 5


@dataclass(frozen=True)
class Correction:
    """`windows` are sorted hashes, and `shifts` what each adds to a belief."""

    windows: Ints
    shifts: Ints

    @classmethod
    def fitted(cls, cases: Sequence[tuple[Ints, Ints, Ints]]) -> Correction:
        """A case is an utterance's letters, its beliefs without its lesson, and the truth."""
        from scipy.optimize import minimize

        hashes = np.hstack([_windows(letters) for letters, _, _ in cases])
        odds = np.concatenate([believed[1:-1] for _, believed, _ in cases]) / 8
        odds = np.clip(odds, -_SUREST, _SUREST)
        is_boundary = np.concatenate([truth[1:-1] > 0 for _, _, truth in cases])
        windows, numbers = np.unique(hashes.ravel(), return_inverse=True)

        def cost(shifts: Floats) -> tuple[float, Floats]:
            total = odds + shifts[numbers].reshape(hashes.shape).sum(0)
            errors = np.tile(sigmoid(total) - is_boundary, len(_WINDOWS))
            loss = np.logaddexp(0, np.where(is_boundary, -total, total)).sum()
            slope = np.bincount(numbers, errors) + shifts / _PRIOR_VARIANCE
            return float(loss + shifts @ shifts / _PRIOR_VARIANCE / 2), slope

        best = np.zeros(len(windows))
        best = minimize(cost, best, jac=True, method="L-BFGS-B").x if len(best) else best
        shifts = np.rint(8 * best).astype(np.int32)
        return cls(windows[shifts != 0], shifts[shifts != 0])

    def applied(self, letters: Ints, beliefs: Ints) -> Ints:
        if not len(self.windows):
            return beliefs
        hashes = _windows(letters)
        places = np.minimum(self.windows.searchsorted(hashes), len(self.windows) - 1)
        corrected: Ints = np.clip(beliefs, -8 * _SUREST, 8 * _SUREST).astype(np.int32)
        corrected[1:-1] += (self.shifts[places] * (self.windows[places] == hashes)).sum(0)
        return corrected

    def to_state(self) -> State:
        return {"windows": self.windows, "shifts": self.shifts}

    @classmethod
    def from_state(cls, state: State | None) -> Correction:
        windows, shifts = (state["windows"], state["shifts"]) if state else ((), ())
        if len(windows) != len(shifts):
            raise ValueError("the word finder's correction is malformed")
        return cls(np.array(windows, np.int64), np.array(shifts, np.int32))


def _windows(letters: Ints) -> Ints:
    """A row for each window, with a hash for each inner offset."""
    padded, size = np.pad(letters.astype(np.uint64), _REACH), len(letters) - 1
    hashes = np.arange(1, len(_WINDOWS) + 1, dtype=np.uint64).repeat(size)
    hashes = hashes.reshape(len(_WINDOWS), size) * _MIXER
    for row, (left, right) in enumerate(_WINDOWS):
        for start in range(_REACH + 1 - left, _REACH + 1 + right):
            hashes[row] = (hashes[row] + padded[start : start + size]) * _MIXER
    return hashes.view(np.int64)
