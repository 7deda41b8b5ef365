"""How richly the language inflects, from the share s of words that have a twin with another
last letter: f = 5 × (s − 0.25), within ±1.
"""

import numpy as np

from learner.arrays import Floats
from learner.grammar.cut_table import CutTable


class Calibration:
    """Cuts more freely in a richly inflected language, where a stem need not be a word."""

    cue_names = ("inflection", "inflection_left_word")

    def cues(self, cuts: CutTable) -> list[Floats]:
        inflection = np.full(len(cuts), np.clip(5 * (cuts.statistics.inflection - 0.25), -1, 1))
        return [inflection, inflection * cuts.left.is_word[cuts.at]]
