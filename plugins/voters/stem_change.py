"""Stem changes, each weighed by how regular it is in the lexicon.

dropped:  the side is a word with one more letter, as are many stems of this affix (`mov ing`).
replaced: the same, one letter earlier (`babi es`).
doubled:  the side ends in a doubled letter, and is a word without one (`stopp ed`).
"""

import numpy as np

from learner.protocols import Cues, CutView

from ._shared import is_word
from .paradigm import support


class StemChange:
    """Cuts where a side is a word but for a dropped, replaced or doubled letter."""

    def cues(self, cuts: CutView) -> Cues:
        word, one_letter = cuts.once(is_word), 2 * np.sqrt(cuts.once(support)[3])
        return {
            "dropped": one_letter * ~word,
            "replaced": cuts.shorter(one_letter),
            "doubled": (cuts.letter(1) == cuts.letter(2)) & cuts.shorter(word),
        }
