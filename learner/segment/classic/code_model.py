"""The code length of a word under a set of analyses, and what it says about each cut."""

import numpy as np

from learner.arrays import Floats, Ints
from learner.corpus.words import MAX_WORD_LENGTH
from learner.grammar.hypothesis import PREFIX, STEM, SUFFIX
from learner.grammar.layout import Layout, number_morphs
from learner.kernels.lattice import Lattice
from learner.kernels.morph_code import MorphCode
from learner.segment.classic.word_statistics import WordStatistics

# Leaving out cuts with lower log-odds than this makes the lattice far smaller.
_HOPELESS = -4.5


class CodeModel:
    """Counted from the `marks` at each slot of the statistics' words."""

    def __init__(self, statistics: WordStatistics, marks: Ints) -> None:
        layout = statistics.layout
        self._letters = statistics.letters
        self.marks = marks
        self._lattice = Lattice(MorphCode(layout.text.data, marks.data), MAX_WORD_LENGTH)
        self._count_spelling(layout, marks)

    def _count_spelling(self, layout: Layout, marks: Ints) -> None:
        """A letter bigram model of the stems."""
        letters = self._letters.numbers(layout.text)
        edge = (marks > 0) | (layout.text == 0)
        role = marks[np.flatnonzero(edge)[np.cumsum(edge) - 1]]
        slots = np.flatnonzero(role == STEM)
        counts = self._letters.count_pairs(
            np.where(edge[slots], 0, letters[slots - 1]), letters[slots]
        )
        counts[:, 0] = np.bincount(letters[slots[edge[slots + 1]]], minlength=len(counts))
        alone = (counts.sum(0) + 1) / (counts.sum() + len(counts))
        self._bigram = (counts + 20 * alone) / (counts.sum(1, keepdims=True) + 20)

    def best_marks(self, layout: Layout, own: Ints, odds: Floats) -> Ints:
        """The shortest reading of each word, with its `own` marks left out of the counts."""
        return self._decode(layout, own, odds, forced=False, path=True)[0]

    def roles(self, layout: Layout, own: Ints, chosen: Ints) -> Ints:
        """The shortest reading that cuts at exactly the chosen slots."""
        odds = np.zeros(len(layout.text))
        odds[chosen] = 1
        return self._decode(layout, own, odds, forced=True, path=True)[0]

    def cut_shares(self, layout: Layout, own: Ints, odds: Floats) -> Floats:
        """By slot, the probabilities of a cut, one before a stem, and one after a suffix."""
        return self._decode(layout, own, odds, forced=False, path=False)[1].reshape(-1, 3)

    def _decode(
        self, layout: Layout, own: Ints, odds: Floats, *, forced: bool, path: bool
    ) -> tuple[Ints, Floats]:
        slots = len(layout.text)
        if layout.lengths.max(initial=0) > MAX_WORD_LENGTH:
            raise ValueError("a word is too long for the lattice")
        letters = self._letters.numbers(layout.text)
        spelling = np.zeros((slots, 3))
        spelling[:, 0] = self._bigram[0, letters]
        spelling[1:, 1] = self._bigram[letters[:-1], letters[1:]]
        spelling[:, 2] = self._bigram[letters, 0]
        marks = np.zeros(slots if path else 0, np.uint8)
        shares = np.zeros(0 if path else 3 * slots)
        self._lattice.decode(
            layout.text.data,
            own.data,
            odds.data,
            spelling.ravel().data,
            forced,
            marks.data,
            shares.data,
        )
        return marks, shares


def cut_odds(layout: Layout, seed: Floats) -> Floats:
    """By slot, the factor that a first guess in log-odds gives to a reading with that cut."""
    odds = np.zeros(len(layout.text))
    odds[layout.cuts] = np.exp(np.minimum(seed + 0.5, 6)) * (seed > _HOPELESS)
    return odds


def first_marks(layout: Layout, chosen: Ints) -> Ints:
    """Roles for cuts when there is no code yet: the stem is the morph rarest for its length."""
    starts = np.sort(np.concatenate([layout.starts, chosen]))
    word = layout.word_at[starts]
    ends = np.minimum(np.append(starts[1:], len(layout.text)), layout.ends[word])
    morph = number_morphs(layout.text, starts)
    rarity = 0.7 * (ends - starts) - np.log(np.bincount(morph)[morph])
    order = np.lexsort((-rarity, word))
    stem = order[np.searchsorted(word[order], np.arange(len(layout.words)))][word]
    number = np.arange(len(starts))
    marks = np.zeros(len(layout.text), np.uint8)
    marks[starts] = np.where(number < stem, PREFIX, np.where(number == stem, STEM, SUFFIX))
    return marks
