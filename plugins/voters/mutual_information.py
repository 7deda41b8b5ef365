"""Mutual information (Ćavar et al. 2004, section 1.2.2).

right(x) = Σ_y p(xy | x) · lg(p(xy) ÷ p(x)p(y)), and left(x) likewise over yx.
summed:    Σ left(m) + right(m) over the morphs.
boundary:  the mean over the cuts x|y of right(x) + left(y).
"""

from collections.abc import Sequence
from functools import cache
from itertools import pairwise
from typing import Literal

from learner.protocols import Context, Hypothesis


class MutualInformation:
    """Favours morphs that say much about their neighbours."""

    def __init__(self, use: Literal["summed", "boundary"] = "summed") -> None:
        """`use` is `summed` for the sum over morphs, or `boundary` for the mean over boundaries."""
        self.use = use

    def vote(self, hypotheses: Sequence[Hypothesis], context: Context) -> list[float]:
        bits = cache(context.morphs.information)

        def summed(morphs: Sequence[str]) -> float:
            return sum(bits(m, rightward=True) + bits(m, rightward=False) for m in morphs)

        def boundary(morphs: Sequence[str]) -> float:
            cuts = [bits(x, rightward=True) + bits(y, rightward=False) for x, y in pairwise(morphs)]
            return sum(cuts) / max(len(cuts), 1)

        score = summed if self.use == "summed" else boundary
        return [score(hypothesis.morphs) for hypothesis in hypotheses]
