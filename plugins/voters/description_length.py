"""Description length (Ćavar et al. 2004, section 1.2.2).

A new morph costs lg(alphabet size) × its length. A known morph costs a pointer:
entropy:  Σ p(x) lg(1 ÷ p(x)) over the grammar's morphs, or
rank:     floor(lg(frequency rank) − 1), and no less than 0.
"""

from collections.abc import Sequence
from math import floor, log2
from typing import Literal

from learner.protocols import Context, Hypothesis


class DescriptionLength:
    """Favours the hypothesis that adds the fewest bits to the grammar."""

    def __init__(self, pointer: Literal["entropy", "rank"] = "entropy") -> None:
        """`pointer` says whether a known morph costs bits by `entropy` or by its `rank`."""
        self.pointer = pointer

    def vote(self, hypotheses: Sequence[Hypothesis], context: Context) -> list[float]:
        morphs = context.morphs
        letter = log2(len(morphs.alphabet().union(context.word)))
        entropy = morphs.entropy()

        def bits(morph: str) -> float:
            if not morphs.count(morph):
                return letter * len(morph)
            if self.pointer == "entropy":
                return entropy
            return max(floor(log2(morphs.rank(morph)) - 1), 0)

        return [-sum(map(bits, hypothesis.morphs)) for hypothesis in hypotheses]
