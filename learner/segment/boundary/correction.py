"""How lessons carry over: a logistic correction to the odds of every cut.

It is fitted to the taught cuts, with the untaught log-odds as an offset and a unit Gaussian prior
on its weights. Its inputs are a constant, the offset, the cues, and the letters around the cut.
A word that is taught whole against several likely cuts may be a name, a loan or just unanalysed,
so it has an input of its own, which no other word inherits.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import numpy as np

from learner.arrays import Floats, Ints, State, sigmoid
from learner.grammar.hypothesis import Cuts
from learner.grammar.layout import Layout
from learner.kernels.numbering import Numbering
from learner.segment.boundary.logistic import fit_logistic
from learner.segment.boundary.network import CUE_STEPS, CUE_WEIGHT_STEPS, on_grid

# Letters before and after the cut. A word's edge is a letter.
WINDOWS = ((1, 0), (2, 0), (3, 0), (4, 0), (0, 1), (0, 2), (0, 3), (0, 4), (1, 1))
# The prior's deviation for each kind of input.
CONSTANT, OFFSET, CUE, EXCEPTION = 0.4, 0.15, 0.17, 3.0
# A window's is 1 at full reach, and this at none: most words have a window of one letter.
_LEAST_BY_WINDOW = np.array([{1: 0.1, 2: 0.3}.get(sum(window), 0.5) for window in WINDOWS])
# So many lessons have their full reach.
_PLENTY = 80
# Toward a cut, in log-odds: a fit to few words that cuts too little costs more than the opposite.
LEANING = 0.15

# In log-odds.
INHERITED = 2.5
_SHORTEST_PARENT = 4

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
    keys: Ints, names: Sequence[str], cues: Floats, log_odds: Floats, labels: Floats, word: Ints
) -> State:
    """From the `windows`, cues, untaught log-odds and word numbers of the taught words' cuts."""
    means = np.rint(cues.mean(1))
    dense = np.empty((2 + len(cues), len(labels)), np.float32)
    dense[0], dense[1], dense[2:] = CONSTANT, OFFSET * log_odds, cues
    dense[2:] -= means[:, None]
    dense[2:] *= CUE / CUE_STEPS
    probability = sigmoid(log_odds)
    reach = _reach(dense, probability, labels, word)
    distinct, columns = np.unique(keys, return_inverse=True)
    columns, scale = columns.reshape(keys.shape), np.empty(len(distinct))
    scale[columns] = (_LEAST_BY_WINDOW + (1 - _LEAST_BY_WINDOW) * reach)[:, None]
    is_whole, expected = np.bincount(word, labels) == 0, np.bincount(word, probability)
    exception = EXCEPTION * is_whole * np.clip(expected - 0.5, 0, 1) ** 2
    inputs = np.vstack([columns, len(distinct) + word])
    scales = np.append(scale, exception)[inputs]
    dense *= reach
    fitted, by_input = fit_logistic(dense, labels, log_odds, inputs, scales)
    by_cue = on_grid(fitted[2:] * (reach * CUE / CUE_STEPS), CUE_WEIGHT_STEPS)
    return {
        "constant": float(reach * (fitted[0] * CONSTANT + LEANING) - by_cue @ means),
        "slope": float(reach * fitted[1] * OFFSET),
        "cues": dict(zip(names, by_cue.tolist(), strict=True)),
        "windows": distinct,
        "by_window": on_grid(by_input[: len(distinct)] * scale, CUE_WEIGHT_STEPS),
    }


def _reach(dense: Floats, probability: Floats, labels: Floats, word: Ints) -> float:
    """How far, up to 1, the lessons may move words that share no letters with them.

    A few lessons move them only if their errors are more than chance gives, and agree from word
    to word. Both are score tests, whose ratio is about 1 where the model is already right.
    """
    firsts = np.flatnonzero(np.diff(word, prepend=-1))
    if len(firsts) >= _PLENTY:
        return 1.0
    by_word = np.add.reduceat(dense * (labels - probability).astype(np.float32), firsts, 1)
    pull = (by_word.sum(1) ** 2).sum()
    over_chance = pull / (
        ((dense**2) @ (probability * (1 - probability)).astype(np.float32)).sum() + 1e-9
    )
    agreement = pull / ((by_word**2).sum() + 1e-9)
    evidence = min((over_chance - 1) / 3, agreement - 1)
    return float(np.clip(max(evidence, (len(firsts) / _PLENTY) ** 2), 0.1, 1))


def inherited(layout: Layout, lessons: Mapping[str, Cuts]) -> Floats:
    """A word that starts or ends with a taught word takes after it: `teach er s`, `teach er`."""
    votes = np.zeros(len(layout.text))
    for word, start in zip(layout.words, layout.starts.tolist(), strict=True):
        # A longer parent comes later, and has the last word.
        for length in range(max((len(word) + 1) // 2, _SHORTEST_PARENT), len(word)):
            for first in (0, len(word) - length):
                if (cuts := lessons.get(word[first : first + length])) is not None:
                    own = votes[start + first : start + first + length]
                    own[1:] = -INHERITED
                    own[list(cuts)] = INHERITED
    return votes[layout.cuts]


class Correction:
    def __init__(self, state: State, lessons: Mapping[str, Cuts]) -> None:
        self.state = state
        self._lessons = lessons
        self._numbering = Numbering()
        self._numbering.add(np.ascontiguousarray(state["windows"], np.int64).data)
        self._by_window = np.append(0.0, state["by_window"])

    def votes(self, layout: Layout, names: Sequence[str], cues: Floats, log_odds: Floats) -> Floats:
        state, keys = self.state, windows(layout)
        numbers = np.empty(keys.shape, np.int32)
        self._numbering.look_up(keys.ravel().data, numbers.ravel().data)
        by_cue = np.array([state["cues"].get(name, 0.0) for name in names], np.float32)
        votes: Floats = self._by_window[numbers].sum(0) + (by_cue @ cues)[layout.cuts]
        votes += inherited(layout, self._lessons) + state["constant"] + state["slope"] * log_odds
        return votes
