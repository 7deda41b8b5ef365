"""A stem in a merged signature licenses its unseen forms (Hu et al. 2005)."""

from learner.protocols import Cues, CutView


class Licence:
    """Cuts a new word that a merged signature predicts."""

    def cues(self, cuts: CutView) -> Cues:
        return {"licensed": cuts.licensed}

    def explain(self, cuts: CutView, slot: int) -> str | None:
        return "the stem's merged signature predicts this form" if cuts.licensed[slot] else None
