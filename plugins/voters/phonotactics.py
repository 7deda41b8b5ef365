"""The last one to three letters of a side, wherever they stand in other words.

variety:  the entropy of the letter that comes next, as a z-score within the language.
surprise: −ln of the probability of the letter that does, likewise.
at_edge:  ln of how much likelier than usual those letters are to be a word's last.
Vowels are found in the data, as the class of letters that alternates with the rest.
"""

from collections.abc import Sequence

import numpy as np

from learner.arrays import Flags, Floats
from learner.grammar.letters import Letters
from learner.protocols import Cues, CutView

from ._shared import entropy_after

_WIDTHS = (1, 2, 3)


def _surprise_after(cuts: CutView, widths: Sequence[int]) -> Floats:
    words, alike = np.array([[cuts.others(near, far) for near in widths] for far in (0, 1)])
    surprise: Floats = np.log((words + 2) / (alike + 0.5))
    return surprise


_SCORED = (entropy_after, _surprise_after)


def _moments(lexicon: CutView) -> Floats:
    """The means, then the deviations, among the lexicon's cuts: by value, width and side."""
    size = max(int(lexicon.inside.sum()), 1)

    def of(values: Floats) -> tuple[Floats, Floats]:
        values *= lexicon.inside
        mean = values.sum(1, keepdims=True) / size
        variance = np.einsum("ij,ij->i", values, values)[:, None] / size - mean**2
        return mean, np.sqrt(np.maximum(variance, 0) + np.float32(0.02))

    found = [[of(value(lexicon, [near])[0]) for near in _WIDTHS] for value in _SCORED]
    return np.moveaxis(np.array(found), 2, 0).copy()


def _at_edge(cuts: CutView) -> Flags:
    flags: Flags = cuts.length[::-1] == 0
    return flags


def _edge_share(lexicon: CutView) -> float:
    return (lexicon.lexicon_size + 1) / (len(lexicon) - lexicon.lexicon_size + 6)


def _letters(lexicon: CutView) -> Letters:
    return Letters(lexicon.letter(1)[1])


class Phonotactics:
    """Cuts where the next letter is hard to foresee, or where a word could end or start."""

    def cues(self, cuts: CutView) -> Cues:
        letters, usual = cuts.table(_letters), cuts.table(_edge_share)
        mean, deviation = cuts.table(_moments)
        variety, surprise = (np.array([f(cuts, _WIDTHS) for f in _SCORED]) - mean) / deviation
        edges, words = np.array([[cuts.others(n, 0, f) for n in _WIDTHS] for f in (_at_edge, None)])
        at_edge = np.log((edges + 0.3) / (usual * words + 0.3)) / 1.5
        cues = {"vowel": letters.vowelness[letters.numbers(cuts.letter(1))]}
        for place, near in enumerate(_WIDTHS):
            cues[f"variety_{near}"] = variety[place]
            cues[f"surprise_{near}"] = surprise[place]
            cues[f"at_edge_{near}"] = at_edge[place]
        return cues
