"""Productivity. hit(R) counts the words that end in R and whose rest is a word.

prod(R) = (hit(R) + 0.5) ÷ (words that end in R + 5).
"""

import numpy as np

from learner.arrays import Floats
from learner.segment.classic.cut_table import CutTable


class Productivity:
    """Cuts off endings that attach to many words; `mirror_` cues do so for beginnings."""

    cue_names = tuple(
        side + name
        for side in ("", "mirror_")
        for name in ("hits", "types", "share", "best", "in_context", "earlier", "later", "lift")
    )

    def cues(self, cuts: CutTable) -> list[Floats]:
        at, found = cuts.at, []
        scale = np.log(cuts.statistics.size + 20)
        for side in (cuts.right, cuts.left):
            share, longer = side.productivity[at], at + side.inward
            # The same share among the words that also have this one's next letter.
            rest_is_word = side.hits_in_context[at]
            found += [
                np.log1p(side.hits[at]) / scale,
                np.log1p(side.types[at]) / scale,
                share,
                side.substrings[1][at],
                (rest_is_word + 3 * share) / (side.types[longer] + 3),
                side.productivity[longer],
                side.productivity[at - side.inward] * (side.length[at] > 1),
                np.log((side.hits[at] + 2) / (side.trie.chance[side.nodes[at]] + 2)),
            ]
        return found
