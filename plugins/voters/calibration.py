"""How much the language builds on free words: f = 5 × (that share − 0.4), within ±1."""

import numpy as np

from learner.arrays import Floats
from learner.grammar.cut_table import CutTable


class Calibration:
    """Where stems are usually words, asks for a word on the left; elsewhere, cuts more freely."""

    cue_names = ("free_stems", "free_stems_left_word")

    def cues(self, cuts: CutTable) -> list[Floats]:
        free = np.full(len(cuts), min(max(5 * (cuts.statistics.free_stem_share - 0.4), -1), 1.0))
        return [free, free * cuts.left.is_word[cuts.at]]
