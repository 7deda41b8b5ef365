"""A stem in a merged signature licenses its unseen forms (Hu et al. 2005)."""

from learner.protocols import Cues, CutView


class Licence:
    """Cuts a new word that a merged signature predicts."""

    def cues(self, cuts: CutView) -> Cues:
        return {"licensed": cuts.licensed}
