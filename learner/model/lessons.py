"""How lessons carry over: a logistic correction to the odds of every cut.

It is fitted to the taught cuts, with the untaught log-odds as an offset and a unit Gaussian prior
on its weights. Its inputs are a constant, the offset, the cues, and the letters around the cut.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from learner.arrays import Floats, Ints, State
from learner.grammar.layout import Layout
from learner.kernels.numbering import Numbering
from learner.model.logistic import fit_logistic
from learner.model.network import CUE_STEPS, CUE_WEIGHT_STEPS, on_grid

# Letters before and after the cut. A word's edge is a letter.
WINDOWS = ((1, 0), (2, 0), (3, 0), (4, 0), (0, 1), (0, 2), (0, 3), (0, 4), (1, 1))
# The prior's deviation for each kind of input.
CONSTANT, OFFSET, CUE, WINDOW = 1.0, 0.2, 0.1, 0.8

_WIDEST = max(map(max, WINDOWS))
_STEPS = np.arange(-_WIDEST, _WIDEST)[:, None]
_MIXER = 1_000_003


def windows(layout: Layout) -> Ints:
    """A hash of the letters in each window (rows) at each cut (columns)."""
    at = layout.cuts
    letters = layout.text.take(at + _STEPS, mode="clip").astype(np.int64)
    letters *= (layout.before[at] >= -_STEPS) & (layout.after[at] > _STEPS)
    keys = np.empty((len(WINDOWS), len(at)), np.int64)
    for kind, (before, after) in enumerate(WINDOWS):
        keys[kind] = kind + 1
        for row in letters[_WIDEST - before : _WIDEST + after]:
            keys[kind] *= _MIXER
            keys[kind] += row
    return keys & (2**62 - 1)


def fit_correction(
    keys: Ints, names: Sequence[str], cues: Floats, log_odds: Floats, labels: Floats
) -> State:
    """From the `windows`, cues and untaught log-odds of the taught words' cuts."""
    means = np.rint(cues.mean(1))
    centred = (cues - means[:, None]) * (CUE / CUE_STEPS)
    dense = np.vstack([np.full(len(labels), CONSTANT), OFFSET * log_odds, centred])
    distinct, columns = np.unique(keys, return_inverse=True)
    fitted, by_window = fit_logistic(dense, labels, log_odds, columns.reshape(keys.shape), WINDOW)
    by_cue = on_grid(fitted[2:] * (CUE / CUE_STEPS), CUE_WEIGHT_STEPS)
    return {
        "constant": float(fitted[0] * CONSTANT - by_cue @ means),
        "slope": float(fitted[1] * OFFSET),
        "cues": dict(zip(names, by_cue.tolist(), strict=True)),
        "windows": distinct,
        "by_window": on_grid(by_window * WINDOW, CUE_WEIGHT_STEPS),
    }


class Correction:
    def __init__(self, state: State) -> None:
        self.state = state
        self._numbering = Numbering()
        self._numbering.add(np.ascontiguousarray(state["windows"], np.int64).data)
        self._by_window = np.append(0.0, state["by_window"])

    def votes(self, layout: Layout, names: Sequence[str], cues: Floats, log_odds: Floats) -> Floats:
        state, keys = self.state, windows(layout)
        numbers = np.empty(keys.shape, np.int32)
        self._numbering.look_up(keys.ravel().data, numbers.ravel().data)
        by_cue = np.array([state["cues"].get(name, 0.0) for name in names], np.float32)
        votes: Floats = self._by_window[numbers].sum(0) + (by_cue @ cues)[layout.cuts]
        values: Floats = votes + state["constant"] + state["slope"] * log_odds
        return values
