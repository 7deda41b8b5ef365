"""Agreement: the mean belief in this cut among the other words that share its surroundings.

The surroundings are a whole side, or a few letters on each side. With few such words, the mean
stays near that of all cuts.
"""

import numpy as np

from learner.arrays import Floats
from learner.protocols import WHOLE, Cues, CutView

from ._shared import as_affix, inside

_SURROUNDINGS = {
    "side": (WHOLE, 0),
    "side_and_1": (WHOLE, 1),
    **{f"window_{near}_{far}": (near, far) for near in (1, 2, 3) for far in (0, 1)},
    "window_2_2": (2, 2),
}


def _usual(lexicon: CutView) -> float:
    return (float(lexicon.belief.sum(dtype=float)) + 1) / (int(lexicon.inside.sum()) + 5)


def _mean_belief(cuts: CutView, near: int, far: int) -> Floats:
    usual = cuts.belief_table(_usual)
    mean = (cuts.beliefs_of_others(near, far) + usual) / (cuts.others(near, far, inside) + 1)
    # Equal windows on both sides are one cue, not two.
    values: Floats = 4 * np.sqrt(mean[0] if near == far else mean) - 2
    return values


class Agreement:
    """Cuts where words that look alike around the cut are cut."""

    turn = "second"

    def cues(self, cuts: CutView) -> Cues:
        return {name: _mean_belief(cuts, *context) for name, context in _SURROUNDINGS.items()} | {
            "cuts_of_side": 3 * np.log1p(cuts.beliefs_of_others(WHOLE)) / cuts.scale
        }

    def explain(self, cuts: CutView, slot: int) -> str | None:
        others = cuts.others(WHOLE, 0, inside)[:, slot]
        if not others[side := int(others.argmax())]:
            return "how other words with the same letters here are cut"
        share = cuts.beliefs_of_others(WHOLE)[side, slot] / others[side]
        return (
            f"{as_affix(cuts, slot, side)} is cut off in {share:.0%} of the "
            f"{int(others[side]):,} other words that have it"
        )
