"""How well a parse goes with the other words of its sentence, for glossing.

Its features are log P(neighbour | gloss) / P(neighbour) for the words and marks on either side, and
the odds of each gloss under a log-linear model of the whole sentence.
"""

from collections.abc import Sequence

from learner.protocols import Context, Features, Hypothesis


class Neighbours:
    """Favours the glosses that were taught beside such words."""

    def features(self, hypotheses: Sequence[Hypothesis], context: Context) -> Features:
        # Imported here, as only glossing needs it and it slows the start of every command.
        from learner.morphology.glossing.evidence import of_neighbours

        assert context.occurrence
        return of_neighbours([h.parse for h in hypotheses if h.parse], context.occurrence)
