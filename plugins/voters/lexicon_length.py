"""Description length under the morpheme lexicon.

A parse costs -ln P(form) for each of its morphemes. P is the form's share of all uses of forms,
where a form that is a word also has that word's frequency. A new form is spelled out.
The vote is the nats saved beside the boundary model's own analysis, within ±`limit`.
"""

from collections.abc import Sequence
from typing import Annotated

from learner.grammar.hypothesis import cut_word, cuts_of
from learner.morphology.lexicon import MorphemeLexicon
from learner.protocols import Context, Hypothesis
from learner.settings import Within

# What it costs to list a word as an exception to a stem change, as `car-ing` would be.
_EXCEPTION = 8.0


class LexiconLength:
    """Favours the parse whose morphemes the lexicon already has."""

    def __init__(self, limit: Annotated[float, Within(gt=0)] = 2.0) -> None:
        """`limit` is the most that a parse can gain by its morphemes, in nats."""
        self.limit = limit

    def concerns(
        self, words: Sequence[str], role_codes: Sequence[bytes], lexicon: MorphemeLexicon
    ) -> Sequence[int]:
        """The boundary model has weighed its own paths by their code length already."""
        return ()

    def vote(self, hypotheses: Sequence[Hypothesis], context: Context) -> list[float]:
        word, lexicon, limit = context.word, context.lexicon, self.limit
        morphs = cut_word(word, cuts_of(context.role_codes))
        usual = lexicon.code_length(word, morphs, context.frequency)
        for changes in lexicon.morphemes.changes:
            usual += _EXCEPTION * (changes.end.facing(word) in changes.lookalikes)
        saved = [
            0.0
            if h.is_boundary_path
            else usual - lexicon.code_length(word, h.forms, context.frequency)
            for h in hypotheses
        ]
        # Beyond the limit a trace of the difference is left, which parts two good parses.
        return [nats if abs(nats) < limit else _beyond(nats, limit) for nats in saved]


def _beyond(nats: float, limit: float) -> float:
    edge = limit if nats > 0 else -limit
    return edge + (nats - edge) / 100
