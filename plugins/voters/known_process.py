"""A parse that undoes one of the language's processes and leaves a known root.

The boundary model sees only morphs in a row, so its odds say little about such a parse. The vote
gives back what the parse loses by them, up to `limit`, and adds `margin`.
"""

from collections.abc import Sequence
from math import isfinite
from typing import Annotated

from learner.grammar.hypothesis import Cuts, cuts_of
from learner.morphology.lexicon import MorphemeLexicon
from learner.morphology.processes.inventory import KINDS
from learner.protocols import Context, Hypothesis
from learner.settings import Within


class KnownProcess:
    """Favours a parse with an infix, a copy, a fused prefix or a changed vowel."""

    def __init__(
        self,
        limit: Annotated[float, Within(ge=0)] = 12.0,
        margin: Annotated[float, Within(ge=0)] = 2.5,
    ) -> None:
        """The parse gets back up to `limit` of the log-odds that it loses, and `margin` more."""
        self.limit, self.margin = limit, margin

    def concerns(
        self, words: Sequence[str], role_codes: Sequence[bytes], lexicon: MorphemeLexicon
    ) -> Sequence[int]:
        """It cannot tell boundary paths apart."""
        return ()

    def vote(self, hypotheses: Sequence[Hypothesis], context: Context) -> list[float] | None:
        undone = [not KINDS.keys().isdisjoint(each.proposers) for each in hypotheses]
        if not any(undone):
            return None

        def odds(cuts: Cuts) -> float:
            return sum(filter(isfinite, map(context.log_odds.__getitem__, cuts)))

        best = odds(cuts_of(context.role_codes))
        return [
            own * (self.margin + min(max(best - odds(each.cuts), 0), self.limit))
            for each, own in zip(hypotheses, undone, strict=True)
        ]
