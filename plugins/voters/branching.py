"""Branching (Harris's successor variety): how the words that share a side go on from it."""

import numpy as np

from learner.arrays import Floats
from learner.protocols import WHOLE, Cues, CutView

from ._shared import ByChance, branches, branches_by_chance, entropy_after


def _entropy(cuts: CutView) -> Floats:
    entropy: Floats = entropy_after(cuts, [WHOLE])[0]
    return entropy


_entropy_by_chance = ByChance(_entropy)


class Branching:
    """Cuts where many different letters could come next, from either end."""

    def cues(self, cuts: CutView) -> Cues:
        entropy, others = cuts.once(_entropy), cuts.others(WHOLE)
        log_others = np.log1p(others)
        return {
            "words": 3 * log_others / cuts.scale,
            "shared": others / (others + 2),
            "entropy": entropy,
            "excess": entropy - _entropy_by_chance(cuts),
            "rise": entropy - cuts.shorter(entropy),
            "fall": entropy - cuts.longer(entropy),
            "surprise": (log_others - np.log1p(cuts.others(WHOLE, 1))) / 2,
            "branches": cuts.once(branches),
            "branches_unexpectedly": cuts.once(branches) * (1 - cuts.once(branches_by_chance)),
        }
