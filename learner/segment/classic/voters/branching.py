"""Branching (Harris's successor variety). H(L) is the entropy of the letter after L.

rise: H(L) − H(L less its last letter).  fall: H(L) − H(L and the next letter).
surprise: ln(words that start with L ÷ those that go on as this one does).
"""

import numpy as np

from learner.arrays import Floats
from learner.segment.classic.cut_table import CutTable


class Branching:
    """Cuts where many different letters could come next; `mirror_` cues read backward."""

    cue_names = tuple(
        side + name for side in ("", "mirror_") for name in ("entropy", "rise", "fall", "surprise")
    )

    def cues(self, cuts: CutTable) -> list[Floats]:
        at, found = cuts.at, []
        for side in (cuts.left, cuts.right):
            entropy, longer = side.entropy[at], at + side.inward
            surprise = np.log((side.types[at] + 1) / (side.types[longer] + 1))
            found += [
                entropy,
                entropy - side.entropy[at - side.inward],
                entropy - side.entropy[longer],
                surprise * (side.length[at] >= 3),
            ]
        return found
