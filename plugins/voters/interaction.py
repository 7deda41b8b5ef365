"""How the cut voters' cues bear on each other: the hidden layers of each stage's network."""

from learner.arrays import Floats
from learner.protocols import Evidence


class Interaction:
    """Weighs cues together, such as a productive ending where the stem is no word."""

    def weigh(self, evidence: Evidence) -> Floats:
        return evidence.network.interaction(evidence.cues, evidence.allowed)
