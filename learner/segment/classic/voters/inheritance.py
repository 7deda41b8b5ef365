"""A word inherits its parent's cuts: `worker s` from `work er`, `un kind ly` from `kind ly`.

The parent is the longest word that the code cuts off at that end. The cue is
2 × p(the same cut in the parent) − 1, and 0 where there is no parent.
"""

import numpy as np

from learner.arrays import Floats
from learner.segment.classic.cut_table import CutTable


class Inheritance:
    """Cuts a word as the word inside it is cut."""

    turn = "second"
    cue_names = ("from_start", "from_end")

    def cues(self, cuts: CutTable) -> list[Floats]:
        layout, stored = cuts.layout, cuts.statistics.layout
        found: list[Floats] = []
        word = layout.word_at[cuts.at]
        for side, edges in ((cuts.left, stored.starts), (cuts.right, stored.ends)):
            candidates = np.where((side.word >= 0) & (cuts.shares[:, 0] > 0.3), side.length, 0)
            longest = np.maximum.reduceat(candidates, layout.starts)[word]
            inside = side.length[cuts.at] < longest
            at = cuts.at[inside]
            parent = side.word[at + side.inward * (longest[inside] - side.length[at])]
            cue = np.zeros(len(cuts))
            cue[inside] = 2 * cuts.basis.beliefs[edges[parent] + side.inward * side.length[at]] - 1
            found.append(cue)
        return found
