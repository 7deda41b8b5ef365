"""Morpheme length (Ćavar et al. 2004, section 1.2.2).

Σ length(m)² ÷ length(word): the length of the morph that an average letter is in.
"""

from collections.abc import Sequence

from learner.protocols import Context, Hypothesis


class MorphemeLength:
    """Favours long morphs."""

    def vote(self, hypotheses: Sequence[Hypothesis], context: Context) -> list[float]:
        return [sum(len(morph) ** 2 for morph in h.morphs) / len(h.word) for h in hypotheses]
