"""The shape of the cut itself, with no statistics."""

from learner.arrays import Floats
from learner.segment.classic.cut_table import CutTable


class Spelling:
    """Weighs short sides, and cuts inside a doubled letter."""

    cue_names = ("double", "left_1", "left_2", "left_3", "left_4", "right_1", "right_2", "right_3")

    def cues(self, cuts: CutTable) -> list[Floats]:
        at, layout = cuts.at, cuts.layout
        return [
            1.0 * (layout.text[at] == layout.text[at - 1]),
            *(1.0 * (layout.before[at] == length) for length in (1, 2, 3, 4)),
            *(1.0 * (layout.after[at] == length) for length in (1, 2, 3)),
        ]
