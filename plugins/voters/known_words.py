"""Whether the sides of a cut are words, or end in words, and how common those are.

commonness(w) = −ln(the share of words at least as frequent as w), which no corpus size changes.
The relatives go on from the side in another way: `dur ing` is far commoner than they are.
longer_words counts those built on the whole word, as `corners` is and few are on `cars`.
"""

import numpy as np

from learner.arrays import Floats
from learner.protocols import WHOLE, Cues, CutView

from ._shared import ACROSS, Opposite, is_word, size, word_by_chance

_SIDES = np.array([[0], [1]])


def _commonness_by_count(lexicon: CutView) -> tuple[Floats, Floats]:
    counts, words = np.unique(lexicon.count[lexicon.length[0] == 0], return_counts=True)
    at_least = np.append(np.cumsum(words[::-1])[::-1], 1)
    return counts, np.log(at_least[0] / at_least).astype(np.float32)


def _commonness(cuts: CutView, frequency: Floats) -> Floats:
    counts, commonness = cuts.table(_commonness_by_count)
    return commonness[counts.searchsorted(frequency)]


def _commoner(cuts: CutView) -> Floats:
    """ln of the side's frequency over the word's, squashed; 0 if the side is no word."""
    ratio = np.maximum(cuts.frequency, 1) / np.maximum(cuts.count, 1)
    values: Floats = np.tanh(np.log(ratio) / 3) * cuts.once(is_word)
    return values


def _count(cuts: CutView) -> Floats:
    return cuts.count


def _size_as_word(cuts: CutView) -> Floats:
    values: Floats = np.minimum(cuts.once(size), 2) * (cuts.frequency > 0)
    return values


_rest_commoner = Opposite(_commoner)
rest_is_word = Opposite(is_word)


class KnownWords:
    """Cuts where a side is a word, the more so if it is commoner than the whole."""

    def cues(self, cuts: CutView) -> Cues:
        word, commoner = cuts.once(is_word), cuts.once(_commoner)
        unexpected = word * (1 - cuts.once(word_by_chance))
        usual = cuts.others(WHOLE, 0, _rest_commoner) / (cuts.others(WHOLE, 0, rest_is_word) + 2)
        _, across = cuts.best_within(_size_as_word)
        relatives = np.maximum(cuts.others(WHOLE, 0, _count) - cuts.others(WHOLE, 1, _count), 1)
        own = _commonness(cuts, cuts.count)
        far_edge = np.arange(len(cuts)) + cuts.length[::-1] * ACROSS
        side = np.zeros(word.shape, np.float32)
        side[word] = _commonness(cuts, cuts.frequency[word])
        return {
            "word": word,
            "unexpected_word": unexpected,
            "commoner": 2 * commoner,
            "stems_commoner": 2 * usual,
            "commoner_than_usual": 2 * word * (commoner - usual[::-1]),
            "side_commonness": side / 2,
            "relatives_commoner": np.tanh(np.log(relatives / np.maximum(cuts.count, 1)) / 3) * 2,
            "nearest": across[::-1],
            "compound": unexpected[0] * unexpected[1],
            "commonness": own / 2,
            "longer_words": np.log1p(cuts.others(WHOLE)[_SIDES, far_edge]),
        }
