"""How the other voters' cues bear on each other: the network of `learner.model.network`."""

from learner.protocols import Cues, CutView


class Interaction:
    """Weighs cues together, such as a productive ending where the stem is no word."""

    def cues(self, cuts: CutView) -> Cues:
        return {}

    def explain(self, cuts: CutView, slot: int) -> str | None:
        return "the evidence taken together"
