"""Relative entropy (Ćavar et al. 2004, section 1.2.2).

Q is the distribution of morphs in the grammar, and P the same with the hypothesis added:
Σ P(x) lg(P(x) ÷ Q(x)) over the known morphs, plus Σ P(x) lg(1 ÷ P(x)) over the new ones.
"""

from collections.abc import Sequence
from math import log2

from learner.protocols import Context, Hypothesis


class RelativeEntropy:
    """Favours the hypothesis that changes the distribution of morphs least."""

    def vote(self, hypotheses: Sequence[Hypothesis], context: Context) -> list[float]:
        known = context.morphs

        def divergence(morphs: Sequence[str]) -> float:
            total = known.total + len(morphs)
            bits = 0.0
            untouched = known.total
            for morph in dict.fromkeys(morphs):
                count = known.count(morph)
                p = (count + morphs.count(morph)) / total
                bits += p * log2(p / (count / known.total) if count else 1 / p)
                untouched -= count
            # Every other morph keeps its count, so all have the same ratio of P to Q.
            return bits + (untouched / total * log2(known.total / total) if untouched else 0.0)

        return [-divergence(hypothesis.morphs) for hypothesis in hypotheses]
