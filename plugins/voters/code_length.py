"""Code length under the current grammar, as prefixes, stems and suffixes.

p(cut) = Σ 2^−length over the readings with the cut ÷ the same over all readings,
where a cut's first guess shortens or lengthens a reading by its log-odds.
"""

from learner.arrays import Floats, logit
from learner.grammar.cut_table import CutTable


class CodeLength:
    """Cuts where the word is then shorter to write down with the morphs of the other words."""

    needs_rescoring = True
    cue_names = ("log_odds", "probability", "before_stem", "after_suffix", "earlier", "later")

    def cues(self, cuts: CutTable) -> list[Floats]:
        probability, before_stem, after_suffix = cuts.shares[cuts.at].T
        return [
            logit(probability, 0.002),
            probability,
            before_stem,
            after_suffix,
            cuts.shares[cuts.at - 1, 0],
            cuts.shares[cuts.at + 1, 0],
        ]
