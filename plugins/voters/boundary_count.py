"""Boundary count (Ćavar et al. 2004, section 1.2.2): minus the number of cuts."""

from collections.abc import Sequence

from learner.protocols import Context, Hypothesis


class BoundaryCount:
    """Favours few cuts."""

    def vote(self, hypotheses: Sequence[Hypothesis], context: Context) -> list[float]:
        return [-len(hypothesis.cuts) for hypothesis in hypotheses]
