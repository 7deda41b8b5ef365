"""A third-party cut voter. Vowel harmony holds within a stem, so a break in it hints at a cut."""

import numpy as np

from learner.protocols import Cues, CutView

_REACH = 3


class Harmony:
    """Cuts between a front vowel and a back one."""

    def __init__(self, front: str = "eiöü", back: str = "aıou") -> None:
        self.front = [ord(vowel) for vowel in front]
        self.back = [ord(vowel) for vowel in back]

    def cues(self, cuts: CutView) -> Cues:
        left, right = self._nearest_vowel(cuts)
        return {"broken": left * right < 0}

    def explain(self, cuts: CutView, slot: int) -> str | None:
        return "vowel harmony breaks here" if self.cues(cuts)["broken"][slot] else None

    def _nearest_vowel(self, cuts: CutView) -> np.ndarray:
        """On each side: 1 if it is front, -1 if it is back, and 0 if none is near."""
        found = np.zeros((2, len(cuts)), np.int8)
        for distance in range(_REACH, 0, -1):
            letters = cuts.letter(distance)
            found[np.isin(letters, self.front)] = 1
            found[np.isin(letters, self.back)] = -1
        return found
