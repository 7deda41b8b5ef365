"""Agreement with like words: the mean probability of this cut in the other words that share
its surroundings, smoothed toward 0.25. The surroundings are L, R, either with one letter more,
or a few letters on each side.
"""

from typing import cast

import numpy as np

from learner.arrays import Floats, Ints
from learner.grammar.cut_table import CutTable
from learner.grammar.layout import Layout

_WINDOWS = ((1, 1), (2, 2), (3, 1), (1, 3), (3, 0), (0, 3))
_BUCKETS = 1 << 18


class Agreement:
    """Cuts where words that look alike around the cut are cut."""

    reads = "code"
    cue_names = (
        *("left", "left_more", "right", "right_more"),
        *(f"window_{before}_{after}" for before, after in _WINDOWS),
    )

    def cues(self, cuts: CutTable) -> list[Floats]:
        basis = cuts.basis
        if "agreement" not in basis.derived:
            stored = cuts.statistics
            beliefs = basis.beliefs[stored.layout.cuts]
            size = max(_BUCKETS, len(stored.starts.types), len(stored.ends.types))
            basis.derived["agreement"] = [
                np.stack(
                    [np.bincount(key, beliefs, size), np.bincount(key, None, size)], 1, dtype="f"
                )
                for key in _surroundings(stored.layout, stored.starts.nodes, stored.ends.nodes)
            ]
        own, member = cuts.own(basis.beliefs)[cuts.at], cuts.member[cuts.at]
        keys = _surroundings(cuts.layout, cuts.left.nodes, cuts.right.nodes)
        found = []
        for key, table in zip(keys, cast(list[Floats], basis.derived["agreement"]), strict=True):
            cut, seen = table[key].astype(float).T
            found.append((cut - own + 0.25) / (seen - member + 1))
        return found


def _surroundings(layout: Layout, left: Ints, right: Ints) -> list[Ints]:
    at = layout.cuts
    letters = {
        step: layout.text.take(at + step, mode="clip").astype(np.int64)
        * (layout.before[at] >= -step if step < 0 else layout.after[at] > step)
        for step in range(-3, 3)
    }
    keys = [left[at], left[at + 1], right[at], right[at - 1]]
    for before, after in _WINDOWS:
        key = np.zeros(len(at), np.int64)
        for step in range(-before, after):
            key = (key + letters[step]) * 0x2545F4914F6CDD1D
        keys.append((key >> 40) & (_BUCKETS - 1))
    return keys
