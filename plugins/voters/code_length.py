"""Code length: how briefly a word can be written with the morphs of the other words.

Morphs are counted by place (first, inner, last or whole) from the beliefs of the stage before.
posterior = Σ 2^−length over the readings with the cut ÷ the same over all readings, where a
cut's belief shortens or lengthens a reading; `posterior_alone` leaves the beliefs out.
The two-sided cues describe the morph that would end, or start, at the cut.
"""

import numpy as np

from learner.arrays import Floats, logit
from learner.kernels import morphs
from learner.protocols import Cues, CutView


def _edges(cuts: CutView) -> Floats:
    """The belief that a morph starts or ends at each slot: never quite sure inside a word."""
    return np.where(cuts.inside, cuts.belief.astype(float).clip(0.002, 0.998), 1.0)


def count_morphs(lexicon: CutView) -> morphs.Morphs:
    return morphs.Morphs(lexicon.letter(1)[1].data, _edges(lexicon).data, lexicon.lexicon_size)


def _letter_probabilities(cuts: CutView) -> Floats:
    """Of the letter after each slot: alone, and given the letter before."""
    alone = np.exp(cuts.information[0] - cuts.longer(cuts.information)[0], dtype=float)
    given = (cuts.others(1, 1)[0] + 10 * alone) / (cuts.others(1)[0] + 10)
    return np.array([alone, given])


class CodeLength:
    """Cuts where the word is then shorter to write down with the morphs of the other words."""

    turn = "second"

    def cues(self, cuts: CutView) -> Cues:
        found, longest = np.zeros((morphs.RESULTS, len(cuts))), int(cuts.length.max(initial=0))
        cuts.belief_table(count_morphs).read(
            cuts.letter(1)[1].data,
            _edges(cuts).data,
            cuts.known.view(np.uint8).data,
            cuts.once(_letter_probabilities).data,
            found.data,
            np.empty((longest + 4) * (longest + 1)).data,
        )
        results, belief = found.astype(np.float32), cuts.belief
        morph = results[: morphs.SPANNING].reshape(-1, 2, len(cuts))
        per_letter = cuts.information.sum(0) / cuts.length.sum(0)
        # In whole numbers, so that the sums do not depend on the other words in view.
        so_far = np.rint(255 * belief).cumsum(dtype=np.int64)
        slots = np.arange(len(cuts))
        before = so_far - so_far[slots - cuts.length[0]]
        after = so_far[slots + cuts.length[1]] - so_far
        posterior, alone = logit(results[morphs.POSTERIOR :].clip(0, 1), 0.002) / 2
        return {
            "belief": logit(belief, 0.005) / 2,
            "posterior": posterior,
            "posterior_alone": alone,
            "spanning": 2 * results[morphs.SPANNING],
            "in_place": 2 * morph[morphs.IN_PLACE],
            "common": 2 * np.sqrt(morph[morphs.COMMON]),
            "anywhere": 2 * morph[morphs.ANYWHERE],
            "as_word": 2 * morph[morphs.AS_WORD],
            "familiar": 2 * morph[morphs.FAMILIAR],
            "morph_size": np.log(morph[morphs.LENGTH] * per_letter / 8 + 0.1),
            "other_cuts": np.sqrt(np.maximum([before / 255 - belief, after / 255], 0)),
        }
