"""Whether the two sides of a cut are words, or begin and end with words, and how common ones.

commonness(w) = −ln(the share of words at least as frequent as w).
"""

import numpy as np

from learner.arrays import Floats
from learner.segment.classic.cut_table import CutTable


class KnownWords:
    """Cuts where a side is a word, the more so if it is commoner than the whole."""

    cue_names = (
        *(
            f"{side}_{name}"
            for side in ("left", "right")
            for name in ("word", "length", "commoner", "nearest", "productive", "shorter", "longer")
        ),
        "compound",
        "commonness",
    )

    def cues(self, cuts: CutTable) -> list[Floats]:
        at, commonness = cuts.at, cuts.statistics.commonness
        own = commonness[cuts.number[at]]
        found, sizes = [], []
        for side, other in ((cuts.left, cuts.right), (cuts.right, cuts.left)):
            is_word = side.is_word[at] & (side.length[at] > 1)
            sizes.append(is_word * np.minimum(side.length[at], 7) / 7)
            found += [
                is_word * 1.0,
                sizes[-1],
                is_word * np.tanh((commonness[side.word[at]] - own) / 2),
                np.minimum(other.substrings[0][at], 7) / 7,
                is_word * other.productivity[at],
                # A word one letter away suggests that the cut lies there.
                *(
                    1.0
                    * (side.is_word[near] & (side.length[near] > 2) & (side.rest_length[near] > 0))
                    for near in (at - side.inward, at + side.inward)
                ),
            ]
        return [*found, np.minimum(*sizes), np.minimum(own, 5) / 5]
