"""Productivity: among the other words with this side, how often the rest stands by itself.

free: the rest is a word.   bound: it is a word, or goes on in another way in some other word.
Each is set against what chance gives at the rests' lengths, so no stem need be a word.
"""

import numpy as np

from learner.arrays import Floats
from learner.protocols import WHOLE, Cues, CutView

from ._shared import (
    Opposite,
    as_affix,
    branches,
    branches_by_chance,
    word_by_chance,
)
from .known_words import rest_is_word

_KINDS = {
    "free": (rest_is_word, Opposite(word_by_chance)),
    "bound": (Opposite(branches), Opposite(branches_by_chance)),
}


def _gain(cuts: CutView, kind: str, far: int = 0) -> Floats:
    """The share of the words that chance leaves over, whose rests stand by themselves."""
    hits, chance = (cuts.others(WHOLE, far, value) for value in _KINDS[kind])
    return (hits - chance) / (cuts.others(WHOLE, far) - chance + 4)


def _as_affix(cuts: CutView) -> Floats:
    words = cuts.others(WHOLE)
    return (_gain(cuts, "free") + _gain(cuts, "bound")) * words / (words + 10) * cuts.inside


class Productivity:
    """Cuts off beginnings and ends that attach to many stems."""

    def cues(self, cuts: CutView) -> Cues:
        near, across = cuts.best_within(_as_affix)
        cues = {"affix_within": 3 * near, "affix_across": 3 * across}
        for kind, values in _KINDS.items():
            hits, chance = (np.maximum(cuts.others(WHOLE, 0, value), 0) for value in values)
            cues |= {
                f"{kind}_share": 2 * (hits + 0.3) / (cuts.others(WHOLE) + 2),
                f"{kind}_gain": 3 * _gain(cuts, kind),
                f"{kind}_in_context": 3 * _gain(cuts, kind, 1),
                f"{kind}_lift": np.log((hits + 1) / (chance + 1)),
                f"{kind}_stems": 3 * np.log1p(np.maximum(hits - chance, 0)) / cuts.scale,
            }
        return cues

    def explain(self, cuts: CutView, slot: int) -> str | None:
        side = int(cuts.once(_as_affix)[:, slot].argmax())
        free, bound = (int(cuts.others(WHOLE, 0, hit)[side, slot]) for hit, _ in _KINDS.values())
        return (
            f"{as_affix(cuts, slot, side)} is in {int(cuts.others(WHOLE)[side, slot]):,} other "
            f"words, and leaves a word in {free:,} of them and a stem seen elsewhere in {bound:,}"
        )
