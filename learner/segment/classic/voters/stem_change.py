"""Stem changes, each weighed by how regular it is in the data.

dropped:  L + x is a word: the share of words in R whose stem also takes x (`mov ing`).
replaced: the same one letter earlier (`babi es`), times prod(R).
doubled:  L ends in a doubled letter and is a word without one (`stopp ed`), times prod(R).
"""

import numpy as np

from learner.arrays import Floats
from learner.segment.classic.cut_table import CutTable


class StemChange:
    """Cuts where the left side is a word but for a dropped, replaced or doubled letter."""

    cue_names = ("dropped", "replaced", "doubled")

    def cues(self, cuts: CutTable) -> list[Floats]:
        at, text = cuts.at, cuts.layout.text
        one_letter = cuts.paradigm_support[:, 3]
        productive = np.sqrt(cuts.right.productivity[at])
        doubled = (text[at - 1] == text[at - 2]) & cuts.left.is_word[at - 1]
        return [
            np.sqrt(one_letter[at]) * ~cuts.left.is_word[at],
            one_letter[at - 1] * productive,
            doubled * (cuts.left.length[at] > 3) * productive,
        ]
