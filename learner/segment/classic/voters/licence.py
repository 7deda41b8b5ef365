"""A stem in a merged signature licenses its unseen forms (Hu et al. 2005).

licensed: 1 if the word is new, L is such a stem (perhaps changed) and R is in its signature.
"""

import numpy as np

from learner.arrays import Floats
from learner.grammar.merges import Merges
from learner.segment.classic.cut_table import CutTable


class Licence:
    """Cuts a new word that a merged signature predicts."""

    cue_names = ("licensed",)

    def cues(self, cuts: CutTable) -> list[Floats]:
        layout = cuts.layout
        licensed = np.zeros(len(layout.text))
        if cuts.grammar.read(Merges):
            for number in np.flatnonzero(~cuts.member[layout.starts]).tolist():
                for offset in cuts.grammar.lexicon.licensed_cuts(layout.words[number]):
                    licensed[layout.starts[number] + offset] = 1
        return [licensed[cuts.at]]
