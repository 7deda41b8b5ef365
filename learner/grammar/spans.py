"""Parts of many words as numbers, so that they are compared and counted as arrays."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from learner.arrays import Ints

# A polynomial hash modulo 2⁶⁴. Its known collisions need strings far longer than a word.
_BASE = 0x9E3779B97F4A7C15
_INVERSE = pow(_BASE, -1, 1 << 64)


class Spans:
    """Equal spellings get equal numbers. If `backward`, every word is read from its end.

    Methods take arrays of word numbers and of offsets into those words.
    """

    def __init__(self, words: Sequence[str], backward: bool = False) -> None:
        self.lengths = np.fromiter(map(len, words), np.int32, len(words))
        self.starts = np.cumsum(self.lengths + 1) - self.lengths - 1
        joined = "\0".join(words[::-1])[::-1] if backward else "\0".join(words)
        # Each word is followed by a 0.
        self.text = np.frombuffer((joined + "\0").encode("utf-32-le", "surrogatepass"), "<u4")
        longest = int(self.lengths.max(initial=0))
        self._powers, self._inverses = (
            np.cumprod(np.array([1] + [factor] * (longest + 1), np.uint64))
            for factor in (_BASE, _INVERSE)
        )
        offsets = np.arange(self.lengths.sum() + len(words), dtype=np.int32)
        offsets -= np.repeat(self.starts.astype(np.int32), self.lengths + 1)
        self._sums = np.zeros(len(offsets) + 1, np.uint64)
        np.cumsum(self._powers[offsets] * self.text[: len(offsets)], out=self._sums[1:])

    def letter(self, words: Ints, offsets: Ints) -> Ints:
        """The letter at an offset: 0 at the word's end, and just before its start."""
        letters: Ints = self.text[self.starts[words] + offsets]
        return letters

    def before(self, words: Ints, offsets: Ints) -> Ints:
        starts = self.starts[words]
        numbers: Ints = self._sums[starts + offsets] - self._sums[starts]
        return numbers

    def after(self, words: Ints, offsets: Ints) -> Ints:
        starts = self.starts[words]
        rest = self._sums[starts + self.lengths[words]] - self._sums[starts + offsets]
        numbers: Ints = rest * self._inverses[offsets]
        return numbers

    @cached_property
    def _whole(self) -> tuple[Ints, Ints]:
        numbers = self.before(np.arange(len(self.lengths)), self.lengths)
        order = np.argsort(numbers)
        return numbers[order], order

    def word(self, spellings: Ints) -> Ints:
        """The word that is spelled so, or -1."""
        numbers, order = self._whole
        places = np.searchsorted(numbers, spellings).clip(max=len(numbers) - 1)
        return np.where(numbers[places] == spellings, order[places], -1)


def group(keys: Ints) -> Ints:
    """Numbers from 0, equal for equal keys."""
    return np.unique(keys, return_inverse=True)[1]


def runs(starts: Ints, sizes: Ints) -> tuple[Ints, Ints]:
    """For ranges of these starts and sizes: the number of the range, and each value in it."""
    owner = np.repeat(np.arange(len(sizes)), sizes)
    return owner, np.arange(len(owner)) + (starts - np.cumsum(sizes) + sizes)[owner]
