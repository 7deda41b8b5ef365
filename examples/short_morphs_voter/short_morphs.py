"""A third-party voter: minus one for each morph that is shorter than `shortest`."""

from collections.abc import Sequence

from learner.protocols import Context, Hypothesis


class ShortMorphs:
    """Votes against cutting off very short morphs."""

    def __init__(self, shortest: int = 2) -> None:
        self.shortest = shortest

    def vote(self, hypotheses: Sequence[Hypothesis], context: Context) -> list[float] | None:
        if len(context.word) < self.shortest:
            return None
        return [-sum(len(morph) < self.shortest for morph in h.morphs) for h in hypotheses]
