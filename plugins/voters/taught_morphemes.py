"""How well a parse agrees with the morphemes that a person has taught.

In glossing its features are the word's earlier analyses, and the probability of the parse under a
bigram model of the morphemes and their variants. Elsewhere its vote is `reward` for a word that
is made of taught morphemes alone, and less for one that has some.
"""

from collections.abc import Sequence
from typing import Annotated

from learner.morphology.lexicon import MorphemeLexicon
from learner.protocols import Context, Features, Hypothesis
from learner.settings import Within


class TaughtMorphemes:
    """Favours the parses whose morphemes were taught, in an order and a spelling that were."""

    def __init__(self, reward: Annotated[float, Within(ge=0)] = 12.0) -> None:
        """`reward` is the log-odds for a word of taught morphemes, outside glossing."""
        self.reward = reward

    def concerns(
        self, words: Sequence[str], role_codes: Sequence[bytes], lexicon: MorphemeLexicon
    ) -> Sequence[int]:
        """It can tell only whole parses apart."""
        return ()

    def vote(self, hypotheses: Sequence[Hypothesis], context: Context) -> list[float] | None:
        if not context.lexicon.annotations.teaches_morphemes:
            return None
        parses = [hypothesis.parse for hypothesis in hypotheses]
        return context.lexicon.carrier.merits(context.word, parses, self.reward)

    def features(self, hypotheses: Sequence[Hypothesis], context: Context) -> Features:
        # Imported here, as only glossing needs it and it slows the start of every command.
        from learner.morphology.glossing.evidence import of_morphemes

        assert context.occurrence
        return of_morphemes([h.parse for h in hypotheses if h.parse], context.occurrence)
