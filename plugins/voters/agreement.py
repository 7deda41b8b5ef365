"""Agreement: the mean belief in this cut among the other words that share its surroundings.

The surroundings are a whole side, or a few letters on each side. With few such words, the mean
stays near that of all cuts.
"""

import numpy as np

from learner.protocols import WHOLE, Cues, CutView

from ._shared import inside

_SURROUNDINGS = {
    "side": (WHOLE, 0),
    "side_and_1": (WHOLE, 1),
    **{f"window_{near}_{far}": (near, far) for near in (1, 2, 3) for far in (0, 1)},
    "window_2_2": (2, 2),
}


def _usual(lexicon: CutView) -> float:
    return (float(lexicon.belief.sum(dtype=float)) + 1) / (int(lexicon.inside.sum()) + 5)


class Agreement:
    """Cuts where words that look alike around the cut are cut."""

    turn = "second"

    def cues(self, cuts: CutView) -> Cues:
        beliefs = np.array([cuts.beliefs_of_others(*each) for each in _SURROUNDINGS.values()])
        words = np.array([cuts.others(*each, inside) for each in _SURROUNDINGS.values()])
        mean = (beliefs + cuts.belief_table(_usual)) / (words + 1)
        cues = dict(zip(_SURROUNDINGS, 4 * np.sqrt(mean) - 2, strict=True))
        # Equal windows on both sides are one cue, not two.
        cues |= {name: cues[name][0] for name in ("window_1_1", "window_2_2")}
        return cues | {"cuts_of_side": 3 * np.log1p(beliefs[0]) / cuts.scale}
