"""Which of a word's morphs are prefixes, stems and suffixes, once its cuts are chosen.

A word is prefixes, one main stem, and suffixes. The stem is first taken to be the morph that is
rarest for its length; then each morph's counts in the three roles are refined by EM over the
lexicon. A long morph that is often a stem elsewhere is a second stem, as in a compound.
"""

from __future__ import annotations

import numpy as np

from learner.arrays import Floats, Ints
from learner.grammar.hypothesis import PREFIX, STEM, SUFFIX
from learner.kernels import trie
from learner.view.cut_view import CutView

_LIKELY, _STEPS = 0.4, 4
# A nat of length makes a morph as stem-like as being this much rarer, in log-odds.
_PER_NAT = 0.25
# A second stem has this many nats, and is a stem for this share of its uses as an affix.
_LONG, _OFTEN = 6.5, 0.2


class _Morphs:
    """The morphs of some words, in order. `table` lays them out with one row for each word."""

    def __init__(self, cuts: CutView, chosen: Ints, spellings: trie.Edges, grow: bool) -> None:
        is_start = cuts.length[0] == 0
        is_start[chosen] = True
        self.starts = starts = np.flatnonzero(is_start).astype(np.int32)
        self.word = cuts.word[starts]
        self.firsts = np.flatnonzero(cuts.length[0, starts] == 0)
        ends = np.minimum(np.append(starts[1:], len(cuts)), starts + cuts.length[1, starts])
        self.information = cuts.information[0, ends] - cuts.information[0, starts]
        self.number = np.empty(len(starts), np.int32)
        text = cuts.letter(1)[1]
        trie.number_pieces(spellings, text.data, starts.data, self.number.data, grow)

    def before(self, values: Floats) -> Floats:
        """The sum over the earlier morphs of the same word, in steps that add up exactly."""
        steps = np.rint(values * 1024)
        so_far = np.cumsum(steps) - steps
        sums: Floats = (so_far - so_far[self.firsts][self.word]) / 1024
        return sums

    def merit(self, counts: Floats) -> Floats:
        """Of each morph as its word's main stem, given each one's counts in the three roles."""
        rarity = _PER_NAT * self.information - np.log(counts.sum(0) + 1)
        prefix, stem, suffix = np.log(counts + np.array([[0.1], [0.5], [0.1]]))
        values: Floats = 0.5 * rarity + stem - suffix + self.before(prefix - suffix)
        return values

    def shares(self, merit: Floats) -> Floats:
        """Each morph's probability in each role."""
        odds = np.exp(merit - np.maximum.reduceat(merit, self.firsts)[self.word])
        stem = odds / np.add.reduceat(odds, self.firsts)[self.word]
        suffix = self.before(stem)
        return np.array([1 - stem - suffix, stem, suffix]).clip(0, 1)


class _RoleCounts:
    def __init__(self, lexicon: CutView) -> None:
        self.spellings = trie.Edges()
        morphs = _Morphs(lexicon, np.flatnonzero(lexicon.belief > _LIKELY), self.spellings, True)
        number, size = morphs.number, self.spellings.size
        self.counts = np.zeros((3, size), np.float32)
        if not len(number):
            return
        merit = 2 * (_PER_NAT * morphs.information - np.log(np.bincount(number)[number]))
        for _ in range(_STEPS):
            shares = morphs.shares(merit)
            self.counts[:] = [np.bincount(number, share, size) for share in shares]
            merit = morphs.merit(np.maximum(self.counts[:, number] - shares, 0))


def _counts(cuts: CutView, morphs: _Morphs, known: _RoleCounts) -> Floats:
    """Each morph's counts in the three roles. `ped` in `stop ped` has those of `ed`."""
    text, starts = cuts.letter(1)[1], morphs.starts
    counts: Floats = known.counts[:, morphs.number].astype(float)
    after_stem = (cuts.length[0, starts] > 0) & np.roll(counts[1] > counts[0], 1)
    doubles = after_stem & (text[starts] == text[starts - 1]) & (cuts.length[1, starts] > 1)
    doubles &= np.append(np.diff(starts) > 1, True)[: len(starts)]
    rests, shifted = np.empty(len(starts), np.int32), (starts + doubles).astype(np.int32)
    trie.number_pieces(known.spellings, text.data, shifted.data, rests.data, False)
    rest = known.counts[:, rests]
    return np.where(doubles & (rest[2] > 2 * (counts.sum(0) + rest[1])), rest, counts)


def choose_roles(cuts: CutView, chosen: Ints) -> Ints:
    """Marks, by slot, for words that are cut at the chosen slots."""
    known = cuts.belief_table(_RoleCounts)
    morphs = _Morphs(cuts, chosen, known.spellings, False)
    counts = _counts(cuts, morphs, known)
    order = np.lexsort((-morphs.merit(counts), morphs.word))
    main, place = order[morphs.firsts][morphs.word], np.arange(len(morphs.starts))
    as_affix = np.where(place < main, counts[0], counts[2])
    is_stem = (morphs.information >= _LONG) & (counts[1] + 0.1 >= _OFTEN * as_affix)
    is_stem |= place == main
    marks = np.zeros(len(cuts), np.uint8)
    marks[morphs.starts] = np.where(is_stem, STEM, np.where(morphs.before(is_stem), SUFFIX, PREFIX))
    return marks
