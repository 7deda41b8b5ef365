"""Boundary frequency (Ćavar et al. 2004, section 1.2.2).

The mean, over a hypothesis's cuts, of the number of hypotheses that have that cut.
"""

from collections import Counter
from collections.abc import Sequence

from learner.protocols import Context, Hypothesis


class BoundaryFrequency:
    """Favours cuts that many hypotheses agree on."""

    def vote(self, hypotheses: Sequence[Hypothesis], context: Context) -> list[float]:
        frequency = Counter(cut for hypothesis in hypotheses for cut in hypothesis.cuts)
        return [sum(frequency[cut] for cut in h.cuts) / max(len(h.cuts), 1) for h in hypotheses]
