"""Quantities that several cut voters use, all from the public view.

numpy takes as long for one word as for fifty, so voters stack arrays that share a formula.
Quantities with parameters are frozen dataclasses, so that their tables can be pickled.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np

from learner.arrays import Flags, Floats, Ints
from learner.protocols import WHOLE, CutView, Value

_BANDS, _BANDS_PER_SCALE = 40, 10
_FIRST_BANDS = np.array([[1], [_BANDS + 1]], np.int8)
# From a slot, away from each side.
ACROSS = np.array([[1], [-1]])


def inside(cuts: CutView) -> Flags:
    return cuts.inside


def size(cuts: CutView) -> Floats:
    """A side's length in information. At 1, one string of that length is in the lexicon by luck."""
    return cuts.information / np.float32(cuts.scale)


def is_word(cuts: CutView) -> Flags:
    return (cuts.frequency > 0) & cuts.inside


def branches(cuts: CutView) -> Flags:
    """Whether the side is a word, or goes on in another way in some other word."""
    return (cuts.others(WHOLE) > cuts.others(WHOLE, 1)) & cuts.inside


def _band(cuts: CutView) -> Ints:
    band = np.minimum(_BANDS_PER_SCALE * cuts.once(size), _BANDS - 1).astype(np.int8)
    numbers: Ints = band + _FIRST_BANDS
    return numbers


@dataclass(frozen=True)
class ByChance:
    """The mean that a value has in the lexicon on the same side, and at about the same length."""

    value: Value

    def __call__(self, cuts: CutView) -> Floats:
        values: Floats = self.by_band(cuts).take(cuts.once(_band)) * cuts.inside
        return values

    def by_band(self, cuts: CutView) -> Floats:
        return cuts.table(_MeansByBand(self.value))


@dataclass(frozen=True)
class _MeansByBand:
    value: Value

    def __call__(self, lexicon: CutView) -> Floats:
        bands = (lexicon.once(_band) * lexicon.inside).ravel()
        sums = np.bincount(bands, self.value(lexicon).ravel(), 2 * _BANDS + 1)
        return (sums / (np.bincount(bands, None, len(sums)) + 3)).astype(np.float32)


@dataclass(frozen=True)
class Opposite:
    """A value of the other side."""

    value: Value

    def __call__(self, cuts: CutView) -> Floats:
        values: Floats = cuts.once(self.value)[::-1]
        return values


def entropy_after(cuts: CutView, widths: Sequence[int]) -> Floats:
    """For each width, the entropy of the letter across the cut, given so many on this side.

    It is in nats. A word's edge is a letter, and the word itself counts, whether or not the
    lexicon has it.
    """
    total = np.array([cuts.others(near) for near in widths]) + 1
    spread = np.array([cuts.total(near, 0, _log_alike(near)) for near in widths])
    if not cuts.known.all():
        alike = np.array([cuts.total(near, 1) for near in widths])
        # What n ln n gains when the word is added to those that go on as it does.
        spread += ~cuts.known * (_n_log_n(alike + 1) - _n_log_n(alike))
    entropy: Floats = np.log(total) - spread / total
    return entropy


@dataclass(frozen=True)
class _LogAlike:
    near: int

    def __call__(self, cuts: CutView) -> Floats:
        return np.log(np.maximum(cuts.total(self.near, 1), 1))


def _n_log_n(counts: Floats) -> Floats:
    return counts * np.log(np.maximum(counts, 1))


_log_alike = cache(_LogAlike)
word_by_chance = ByChance(is_word)
branches_by_chance = ByChance(branches)
