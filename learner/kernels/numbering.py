"""Small numbers for large keys, from a hash table."""

from __future__ import annotations

from typing import Any

import numpy as np

try:
    import cython
except ImportError:
    from learner.kernels import uncompiled as cython


class Numbering:
    """Numbers each key on first sight, from 1. A key that it lacks has the number 0."""

    def __init__(self) -> None:
        self.size = 1
        self.mask = 255
        self.keys = np.zeros(256, np.int64).data
        self.numbers = np.zeros(256, np.int32).data

    def _place(self, key: int) -> int:
        mixed = (key & 0x1FFFFF) * 1654435769 + (key >> 21 & 0x1FFFFF) * 1246822519
        place = (mixed + (key >> 42) * 2066489917) >> 13 & self.mask
        while self.numbers[place] and self.keys[place] != key:
            place = (place + 1) & self.mask
        return place

    def add(self, keys: memoryview) -> None:
        done = 0
        while done < len(keys):
            with cython.nogil:
                while done < len(keys) and 2 * self.size < self.mask:
                    place = self._place(keys[done])
                    if self.numbers[place] == 0:
                        self.keys[place] = keys[done]
                        self.numbers[place] = self.size
                        self.size += 1
                    done += 1
            if done < len(keys):
                self._grow()

    def look_up(self, keys: memoryview, numbers: memoryview) -> None:
        with cython.nogil:
            for entry in range(len(keys)):
                numbers[entry] = self.numbers[self._place(keys[entry])]

    def number_contexts(
        self, letters: memoryview, near: int, far: int, numbers: memoryview, grow: bool
    ) -> None:
        """For each side of each slot: its nearest letters, together with the `far` ones across.

        `letters` holds 12-bit numbers, with a 0 after each word. If `grow`, contexts are added.
        """
        for side in range(2):
            slot = 0
            while slot < len(letters):
                with cython.nogil:
                    while slot < len(letters) and 2 * self.size < self.mask:
                        key = _with_letters(side, letters, slot, side, near)
                        key = _with_letters(key, letters, slot, 1 - side, far)
                        place = self._place(key)
                        if grow and self.numbers[place] == 0:
                            self.keys[place] = key
                            self.numbers[place] = self.size
                            self.size += 1
                        numbers[side, slot] = self.numbers[place]
                        slot += 1
                if 2 * self.size >= self.mask:
                    self._grow()

    def _grow(self) -> None:
        keys, numbers = self.keys, self.numbers
        self.mask = 2 * self.mask + 1
        self.keys = np.zeros(self.mask + 1, np.int64).data
        self.numbers = np.zeros(self.mask + 1, np.int32).data
        for old in range(len(keys)):
            if numbers[old]:
                place = self._place(keys[old])
                self.keys[place] = keys[old]
                self.numbers[place] = numbers[old]


def _with_letters(key: int, letters: memoryview, slot: int, side: int, count: int) -> int:
    letter = 1
    for step in range(count):
        at = slot + step if side else slot - 1 - step
        letter = letters[at] if letter and at >= 0 else 0
        key = key << 12 | letter
    return key


def add_up(numbers: memoryview, values: memoryview[Any], sums: memoryview[Any]) -> None:
    """As `numpy.bincount`, which would copy both arrays to wider types and hold the GIL."""
    with cython.nogil:
        for entry in range(len(numbers)):
            sums[numbers[entry]] += values[entry]


def gather(table: memoryview[Any], numbers: memoryview, found: memoryview[Any]) -> None:
    """As `numpy.take`, which would first copy the numbers to a wider type."""
    with cython.nogil:
        for entry in range(len(numbers)):
            found[entry] = table[numbers[entry]]


def count_windows(
    columns: memoryview,
    places: memoryview,
    bounds: memoryview,
    most: int,
    width: int,
    counts: memoryview[Any],
) -> None:
    """Count the `width` columns before and after some places; `columns` is padded so.

    A row of `counts` is for the places between two `bounds`, or for `most` that are evenly spread.
    """
    with cython.nogil:
        for row in range(len(bounds) - 1):
            entry, size = bounds[row], bounds[row + 1] - bounds[row]
            step = (size + most - 1) // most
            while entry < bounds[row + 1]:
                place = places[entry]
                for offset in range(width):
                    counts[row, 0, columns[place + offset]] += 1
                    counts[row, 1, columns[place + width + 1 + offset]] += 1
                entry += step
