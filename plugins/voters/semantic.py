"""The semantic check of Schone and Jurafsky (2000): is a side that is a word like the whole?

Their normalised cosine score is near 0 for words that meet by chance (`corn er`), and 3 or more
for most true forms (`car s`). A word heard fewer than ten times has none.
`sister` is from the best other word with the same side (`mov ing`, `mov e`). `analogy` is
high if the two stand where another pair with the affix does (`go es`, `reach es`).
"""

import numpy as np

from learner.protocols import Cues, CutView

_RELATED = 2
_CUES = ("related", "unrelated", "sister", "analogy")


class Semantic:
    """Cuts that leave a word of like meaning; abstains on rare words."""

    def cues(self, cuts: CutView) -> Cues:
        if not cuts.known.any():
            return dict.fromkeys(_CUES, np.zeros((2, len(cuts))))
        judged = ~np.isnan(cuts.meaning)
        score = np.where(judged, cuts.meaning, 0)
        sister, analogy = cuts.sister_meaning, cuts.analogy
        return {
            "related": np.clip(score / 2 - 0.5, 0, 2),
            "unrelated": judged * np.clip(1.5 - score / 2, 0, 2),
            "sister": np.where(np.isnan(sister), 0, 3 * sister - 1),
            "analogy": np.where(np.isnan(analogy), 0, 5 * analogy - 1.5),
        }
