"""Paradigms: the other endings of L that start with another letter than R.

sisters: ln(1 + those that share many stems with R).
implied: the largest share of such an ending's stems that take R too.  implies: the reverse.
"""

import numpy as np

from learner.arrays import Floats
from learner.segment.classic.cut_table import CutTable


class Paradigm:
    """Cuts where the stem takes other endings that go with this one."""

    cue_names = tuple(
        name + place
        for place in ("", "_earlier", "_later")
        for name in ("sisters", "implied", "implies")
    )

    def cues(self, cuts: CutTable) -> list[Floats]:
        found = []
        for at in (cuts.at, cuts.at - 1, cuts.at + 1):
            sisters, implied, implies, _ = cuts.paradigm_support[at].T
            found += [np.log1p(sisters), np.sqrt(implied), np.sqrt(implies)]
        return found
