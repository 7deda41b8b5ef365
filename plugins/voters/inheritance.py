"""A word inherits its parent's cuts: `worker s` from `work er`, `un kind ly` from `kind ly`.

The parent is the longest word that is likely cut off at that end. The cue is 2 × the belief in
the same cut in the parent − 1, and 0 where there is no parent.
"""

import numpy as np

from learner.protocols import Cues, CutView

from ._shared import ACROSS, is_word

_LIKELY = 0.25


class Inheritance:
    """Cuts a word as the word inside it is cut."""

    turn = "second"

    def cues(self, cuts: CutView) -> Cues:
        lengths = cuts.length * (cuts.once(is_word) & (cuts.belief > _LIKELY))
        longest = np.maximum.reduceat(lengths, np.flatnonzero(cuts.length[0] == 0), 1)
        steps = longest[:, cuts.word] - cuts.length
        inherited = cuts.belief_in_side(np.arange(len(cuts)) + steps * ACROSS)
        return {"parent": np.where(np.isnan(inherited), 0, 2 * inherited - 1)}
