"""Productivity: among the other words with this side, how often the rest stands by itself.

free: the rest is a word.   bound: it is a word, or goes on in another way in some other word.
Each is set against what chance gives at the rests' lengths, so no stem need be a word.
"""

import numpy as np

from learner.arrays import Floats
from learner.protocols import WHOLE, Cues, CutView

from ._shared import Opposite, branches, branches_by_chance, word_by_chance
from .known_words import rest_is_word

_KINDS = {
    "free": (rest_is_word, Opposite(word_by_chance)),
    "bound": (Opposite(branches), Opposite(branches_by_chance)),
}


def _hits_and_chance(cuts: CutView, far: int) -> Floats:
    """Each of the two has one array for each kind."""
    by_kind = zip(*_KINDS.values(), strict=True)
    return np.array([[cuts.others(WHOLE, far, value) for value in values] for values in by_kind])


def _gain(hits: Floats, chance: Floats, words: Floats) -> Floats:
    """The share of the words that chance leaves over, whose rests stand by themselves."""
    return (hits - chance) / (words - chance + 4)


def _as_affix(cuts: CutView) -> Floats:
    words = cuts.others(WHOLE)
    free, bound = (
        _gain(cuts.others(WHOLE, 0, hit), cuts.others(WHOLE, 0, chance), words)
        for hit, chance in _KINDS.values()
    )
    values: Floats = (free + bound) * words / (words + 10) * cuts.inside
    return values


class Productivity:
    """Cuts off beginnings and ends that attach to many stems."""

    def cues(self, cuts: CutView) -> Cues:
        near, across = cuts.best_within(_as_affix)
        words, counts, close = cuts.others(WHOLE), *(_hits_and_chance(cuts, f) for f in (0, 1))
        hits, chance = np.maximum(counts, 0)
        by_kind = {
            "share": 2 * (hits + 0.3) / (words + 2),
            "gain": 3 * _gain(counts[0], counts[1], words),
            "in_context": 3 * _gain(close[0], close[1], cuts.others(WHOLE, 1)),
            "lift": np.log((hits + 1) / (chance + 1)),
            "stems": 3 * np.log1p(np.maximum(hits - chance, 0)) / cuts.scale,
        }
        return {"affix_within": 3 * near, "affix_across": 3 * across} | {
            f"{kind}_{name}": values[place]
            for place, kind in enumerate(_KINDS)
            for name, values in by_kind.items()
        }
