"""Figures that describe a whole language. A fit learns to tell its own languages by them."""

from learner.protocols import Cues, CutView


class Calibration:
    """Has a say under the weights of version 1.0 alone; it abstains under any others."""

    def cues(self, cuts: CutView) -> Cues:
        return {}
