"""The last one to three letters of a side, wherever they stand in other words.

variety:  the entropy of the letter that comes next, as a z-score within the language.
surprise: −ln of the probability of the letter that does, likewise.
at_edge:  ln of how much likelier than usual those letters are to be a word's last.
Vowels are found in the data, as the class of letters that alternates with the rest.
"""

from dataclasses import dataclass

import numpy as np

from learner.arrays import Flags, Floats
from learner.grammar.letters import Letters
from learner.protocols import Cues, CutView

from ._shared import EntropyAfter, sides, z_score

_WIDTHS = (1, 2, 3)


@dataclass(frozen=True)
class _SurpriseAfter:
    near: int

    def __call__(self, cuts: CutView) -> Floats:
        return np.log((cuts.others(self.near) + 2) / (cuts.others(self.near, 1) + 0.5))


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
        cues = {"vowel": letters.vowelness[letters.numbers(cuts.letter(1))]}
        for near in _WIDTHS:
            edges = cuts.others(near, 0, _at_edge) + 0.3
            cues |= {
                f"variety_{near}": z_score(cuts, EntropyAfter(near)),
                f"surprise_{near}": z_score(cuts, _SurpriseAfter(near)),
                f"at_edge_{near}": np.log(edges / (usual * cuts.others(near) + 0.3)) / 1.5,
            }
        return cues

    def explain(self, cuts: CutView, slot: int) -> str | None:
        left, right = sides(cuts, slot)
        share = (cuts.others(2, 1)[0, slot] + 1) / (cuts.others(2)[0, slot] + 1)
        return f"{left[-2:]} is followed by {right[0]} in {share:.0%} of its places in words"
