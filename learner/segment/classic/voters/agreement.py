"""Agreement with like words: the mean probability of this cut in the other words that share
its surroundings, smoothed toward 0.25. The surroundings are L, R, either with one letter more,
or a few letters on each side.
"""

from typing import cast

import numpy as np

from learner.arrays import Floats, Ints
from learner.grammar.layout import Layout
from learner.segment.classic.cut_table import CutTable

_WINDOWS = ((1, 1), (2, 2), (3, 1), (1, 3), (3, 0), (0, 3))
_MAX_BUCKETS = 262_139
_STEPS = np.arange(-3, 3)[:, None]
# Hashes the letters in each window.
_MIXERS = np.array(
    [
        [pow(40_503, step + 9, 1 << 31) * (-before <= step < after) for step in range(-3, 3)]
        for before, after in _WINDOWS
    ]
)


class Agreement:
    """Cuts where words that look alike around the cut are cut."""

    turn = "second"
    cue_names = (
        *("left", "left_more", "right", "right_more"),
        *(f"window_{before}_{after}" for before, after in _WINDOWS),
    )

    def cues(self, cuts: CutTable) -> list[Floats]:
        basis, stored = cuts.basis, cuts.statistics
        buckets = min(2 * len(stored.layout.text) + 1001, _MAX_BUCKETS)
        if "agreement" not in basis.derived:
            beliefs = basis.beliefs[stored.layout.cuts]
            keys = _surroundings(stored.layout, stored.starts.nodes, stored.ends.nodes, buckets)
            sizes = [len(stored.starts.types)] * 2 + [len(stored.ends.types)] * 2
            basis.derived["agreement"] = [
                np.stack(
                    [np.bincount(key, beliefs, size), np.bincount(key, None, size)], 1, dtype="f"
                )
                for key, size in zip(keys, sizes + [buckets] * len(_WINDOWS), strict=True)
            ]
        tables = cast(list[Floats], basis.derived["agreement"])
        keys = _surroundings(cuts.layout, cuts.left.nodes, cuts.right.nodes, buckets)
        sums = np.array([t.take(key, 0) for t, key in zip(tables, keys, strict=True)], float)
        own, member = cuts.own(basis.beliefs)[cuts.at], cuts.member[cuts.at]
        return list((sums[..., 0] - own + 0.25) / (sums[..., 1] - member + 1))


def _surroundings(layout: Layout, left: Ints, right: Ints, buckets: int) -> list[Ints]:
    at = layout.cuts
    letters = layout.text.take(at + _STEPS, mode="clip").astype(np.int64)
    letters *= (layout.before[at] >= -_STEPS) & (layout.after[at] > _STEPS)
    return [left[at], left[at + 1], right[at], right[at - 1], *(_MIXERS @ letters % buckets)]
