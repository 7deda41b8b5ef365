"""Code length under the current grammar, as prefixes, stems and suffixes.

p(cut) = Σ 2^−length over the readings with the cut ÷ the same over all readings,
where a cut's first guess shortens or lengthens a reading by its log-odds.
"""

import numpy as np

from learner.arrays import Floats, logit
from learner.segment.classic.cut_table import CutTable


class CodeLength:
    """Cuts where the word is then shorter to write down with the morphs of the other words."""

    turn = "second"
    cue_names = (
        *("log_odds", "probability", "before_stem", "after_suffix", "earlier", "later"),
        *("cuts_before", "cuts_after", "morph_before", "morph_after"),
    )

    def cues(self, cuts: CutTable) -> list[Floats]:
        at, layout, by_slot = cuts.at, cuts.layout, cuts.shares[:, 0]
        probability, before_stem, after_suffix = cuts.shares[at].T
        # Whole numbers add up exactly, whichever other words are in the table.
        so_far = np.cumsum(np.rint(1000 * by_slot))
        edges = np.flatnonzero((by_slot > 0.5) | (layout.before == 0) | (layout.after == 0))
        return [
            logit(probability, 0.002),
            probability,
            before_stem,
            after_suffix,
            by_slot[at - 1],
            by_slot[at + 1],
            np.minimum((so_far[at - 1] - so_far[at - layout.before[at]]) / 1000, 2),
            np.minimum((so_far[at + layout.after[at]] - so_far[at]) / 1000, 2),
            np.log(at - edges[edges.searchsorted(at) - 1]),
            np.log(edges[edges.searchsorted(at, "right")] - at),
        ]
