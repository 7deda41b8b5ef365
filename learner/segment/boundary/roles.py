"""Which of a word's morphs are prefixes, stems and suffixes, once its cuts are chosen.

A word is prefixes, one main stem, and suffixes. The stem is first taken to be the morph that is
rarest for its length; then each morph's counts in the three roles are refined by EM over the
lexicon. A long morph that is often a stem elsewhere is a second stem, as in a compound.
"""

from __future__ import annotations

import numpy as np

from learner.arrays import Floats, Ints
from learner.kernels import trie
from learner.kernels.roles import Roles
from learner.view.cut_view import CutView

_LIKELY, _STEPS = 0.4, 4
# A nat of length makes a morph as stem-like as being this much rarer, in log-odds.
_PER_NAT = 0.25
# A second stem has this many nats, and is a stem for this share of its uses as an affix.
_LONG, _OFTEN = 6.5, 0.2


class _Morphs:
    """The morphs of some words, in order."""

    def __init__(self, cuts: CutView, chosen: Ints) -> None:
        is_start = cuts.length[0] == 0
        is_start[chosen] = True
        self.starts = starts = np.flatnonzero(is_start).astype(np.int32)
        self.word = cuts.word[starts]
        self.firsts = np.flatnonzero(cuts.length[0, starts] == 0)
        ends = np.minimum(np.append(starts[1:], len(cuts)), starts + cuts.length[1, starts])
        self.information = cuts.information[0, ends] - cuts.information[0, starts]
        self.spellings, self.number = trie.Edges(), np.empty(len(starts), np.int32)
        text = cuts.letter(1)[1]
        trie.number_pieces(self.spellings, text.data, starts.data, self.number.data)

    def before(self, values: Floats) -> Floats:
        """The sum over the earlier morphs of the same word, in steps that add up exactly."""
        steps = np.rint(values * 1024)
        so_far = np.cumsum(steps) - steps
        sums: Floats = (so_far - so_far[self.firsts][self.word]) / 1024
        return sums

    def merit(self, counts: Floats) -> Floats:
        """Of each morph as its word's main stem, given each one's counts in the three roles."""
        own, onward = _merits(counts)
        values: Floats = _PER_NAT / 2 * self.information + own + self.before(onward)
        return values

    def shares(self, merit: Floats) -> Floats:
        """Each morph's probability in each role."""
        odds = np.exp(merit - np.maximum.reduceat(merit, self.firsts)[self.word])
        stem = odds / np.add.reduceat(odds, self.firsts)[self.word]
        suffix = self.before(stem)
        return np.array([1 - stem - suffix, stem, suffix]).clip(0, 1)


def _merits(counts: Floats) -> tuple[Floats, Floats]:
    """What a morph's counts give to its own merit, and to that of each morph after it."""
    prefix, stem, suffix = np.log(counts + np.array([[0.1], [0.5], [0.1]]))
    return stem - suffix - np.log(counts.sum(0) + 1) / 2, prefix - suffix


def _roles(lexicon: CutView) -> Roles:
    morphs = _Morphs(lexicon, np.flatnonzero(lexicon.belief > _LIKELY))
    number, size = morphs.number, morphs.spellings.size
    counts = np.zeros((3, size), np.float32)
    if len(number):
        merit = 2 * (_PER_NAT * morphs.information - np.log(np.bincount(number)[number]))
        for _ in range(_STEPS):
            shares = morphs.shares(merit)
            counts[:] = [np.bincount(number, share, size) for share in shares]
            merit = morphs.merit(np.maximum(counts[:, number] - shares, 0))
    table = np.stack([*counts, *_merits(counts)], 1, dtype=np.float32)
    return Roles(morphs.spellings, table.data, _PER_NAT / 2, _LONG, _OFTEN)


def choose_roles(cuts: CutView, chosen: Ints) -> Ints:
    """Marks, by slot, for words that are cut at the chosen slots."""
    role_codes, rows = np.zeros(len(cuts), np.uint8), np.empty(len(cuts), np.int32)
    role_codes[chosen] = 1
    text, information = cuts.letter(1)[1], cuts.information[0]
    cuts.belief_table(_roles).choose(text.data, information.data, role_codes.data, rows.data)
    return role_codes
