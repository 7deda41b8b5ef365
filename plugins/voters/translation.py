"""How well a parse goes with its sentence's translation, for glossing.

Its features are whether a root's gloss is a word of the translation that no other gloss accounts
for, and how often each gloss was taught with the translation's words.
"""

from collections.abc import Sequence

from learner.protocols import Context, Features, Hypothesis


class Translation:
    """Favours the glosses that the translation bears out."""

    def features(self, hypotheses: Sequence[Hypothesis], context: Context) -> Features:
        # Imported here, as only glossing needs it and it slows the start of every command.
        from learner.morphology.glossing.evidence import of_translation

        assert context.occurrence
        return of_translation([h.parse for h in hypotheses if h.parse], context.occurrence)
