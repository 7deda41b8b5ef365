"""How richly the language inflects, from the share s of words that have a twin with another
last letter: f = 5 × (s − 0.25), within ±1. And how little is known yet: 1 − ln(words) ÷ 8.
"""

import numpy as np

from learner.arrays import Floats
from learner.segment.classic.cut_table import CutTable


class Calibration:
    """Cuts more freely in a richly inflected language, where a stem need not be a word."""

    cue_names = ("inflection", "inflection_left_word", "smallness")

    def cues(self, cuts: CutTable) -> list[Floats]:
        inflection = np.full(len(cuts), max(-1.0, min(5 * cuts.statistics.inflection - 1.25, 1.0)))
        smallness = np.full(len(cuts), max(1 - np.log(cuts.statistics.size + 1) / 8, 0))
        return [inflection, inflection * cuts.left.is_word[cuts.at], smallness]
