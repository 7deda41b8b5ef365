"""The semantic check of Schone and Jurafsky (2000), as 2 Pr(true) − 1 of a pair of variants.

left:   the word and L (`car s` is for, `corn er` against).   right: the word and R.
sister: the word and the best other ending of L (`mov ing`, `mov e`).
Each is 0 where there is no such pair, as for any word heard fewer than ten times.
"""

from itertools import repeat

import numpy as np

from learner.arrays import Floats
from learner.grammar.meanings import Meanings
from learner.segment.classic.cut_table import CutTable


class Semantic:
    """Cuts that leave a word of like meaning; abstains on rare words."""

    cue_names = ("left", "sister", "right")

    def cues(self, cuts: CutTable) -> list[Floats]:
        votes = np.zeros((len(self.cue_names), len(cuts)))
        if meanings := cuts.grammar.read(Meanings):
            layout = cuts.layout
            rows = np.fromiter(map(meanings.row.get, layout.words, repeat(-1)), np.int32)
            rows = rows[layout.word_at[cuts.at]]
            judged = np.flatnonzero(rows >= 0)
            probability = meanings.evidence(rows[judged], layout.before[cuts.at[judged]])
            votes[:, judged] = np.nan_to_num(2 * probability[:3] - 1)
        return list(votes)
