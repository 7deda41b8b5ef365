"""How the other voters' cues bear on each other: Σ output · max(0, bias + weights · cues).

A network with one hidden layer, fitted by `tune`. A cue that is switched off counts as average.
"""

import numpy as np

from learner.arrays import Floats
from learner.segment.classic.cut_table import CutTable


class Interaction:
    """Weighs cues together, such as a productive ending where the stem is no word."""

    turn = "last"
    cue_names = ("network",)

    def __init__(
        self,
        bias: list[float] | None = None,
        output: list[float] | None = None,
        weights: dict[str, list[float]] | None = None,
    ) -> None:
        self._bias, self._output = np.array(bias or []), np.array(output or [])
        self._weights = weights or {}
        self._matrices: dict[tuple[str, ...], Floats] = {}
        if {len(self._output), *map(len, self._weights.values())} != {len(self._bias)}:
            raise ValueError("bias, output and each list of weights must be equally long")

    def cues(self, cuts: CutTable) -> list[Floats]:
        if cuts.cue_names not in self._matrices:
            unused = [0.0] * len(self._bias)
            rows = [self._weights.get(name, unused) for name in cuts.cue_names]
            self._matrices[cuts.cue_names] = np.reshape(rows, (len(rows), len(unused))).T
        hidden = self._matrices[cuts.cue_names] @ cuts.cues
        hidden += self._bias[:, None]
        return [self._output @ np.maximum(hidden, 0, out=hidden)]
