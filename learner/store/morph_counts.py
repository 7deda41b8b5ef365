"""Morph and morph-bigram counts over word types, kept up to date one analysis at a time."""

from array import array
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import pairwise
from math import fsum, log2

import numpy as np

_FEW_NEIGHBOURS = 24


class _Neighbours:
    """The morphs on one side of a morph. Arrays, since a common affix has thousands."""

    __slots__ = ("counts", "ids", "slots")

    def __init__(self) -> None:
        self.slots: dict[int, int] = {}
        self.ids = array("q")
        self.counts = array("q")

    def change(self, neighbour: int, step: int) -> None:
        slot = self.slots.setdefault(neighbour, len(self.ids))
        if slot == len(self.ids):
            self.ids.append(neighbour)
            self.counts.append(0)
        self.counts[slot] += step


class MorphCounts:
    """`total` morphs and `bigram_total` adjacent pairs, each word type counted once."""

    def __init__(self) -> None:
        self.total = 0
        self.bigram_total = 0
        self._ids: dict[str, int] = {}
        self._counts = array("q")
        self._sides: dict[tuple[int, bool], _Neighbours] = {}
        self._morphs_with_count: Counter[int] = Counter()
        self._letters: Counter[str] = Counter()

    def count(self, morph: str) -> int:
        number = self._ids.get(morph)
        return 0 if number is None else self._counts[number]

    def bigram(self, left: str, right: str) -> int:
        side = self._sides.get((self._ids.get(left, -1), True))
        slot = side.slots.get(self._ids.get(right, -1)) if side else None
        return side.counts[slot] if side and slot is not None else 0

    def rank(self, morph: str) -> int:
        """1 for the commonest morph; equal counts share a rank."""
        own = self.count(morph)
        return 1 + sum(morphs for count, morphs in self._morphs_with_count.items() if count > own)

    def entropy(self) -> float:
        """Bits for each morph token."""
        return fsum(
            morphs * count / self.total * log2(self.total / count)
            for count, morphs in self._morphs_with_count.items()
            if count and morphs
        )

    def alphabet(self) -> set[str]:
        return set(+self._letters)

    def information(self, morph: str, *, rightward: bool) -> float:
        """Σ p(xy | x) · lg(p(xy) ÷ p(x)p(y)) over the neighbours y on one side of x."""
        own = self.count(morph)
        side = self._sides.get((self._ids[morph], rightward)) if own else None
        if side is None or not self.bigram_total:
            return 0.0
        scale = self.total**2 / (self.bigram_total * own)
        if len(side.ids) <= _FEW_NEIGHBOURS:
            pairs = zip(side.ids, side.counts, strict=True)
            return fsum(n * log2(scale * n / self._counts[y]) for y, n in pairs if n) / own
        together = np.frombuffer(side.counts, np.int64)
        apart = np.frombuffer(self._counts, np.int64)[np.frombuffer(side.ids, np.int64)]
        ratios = scale * np.maximum(together, 1) / np.maximum(apart, 1)
        return float((together * np.log2(ratios)).sum()) / own

    @contextmanager
    def counting(self, morphs: Sequence[str], step: int) -> Iterator[None]:
        """For one vote: a word is judged without itself, and with those that came just before."""
        self.change(morphs, step)
        try:
            yield
        finally:
            self.change(morphs, -step)

    def change(self, morphs: Sequence[str], step: int) -> None:
        """Count one word's analysis in (+1) or out (-1). For the store, not for plugins."""
        numbers = [self._ids.setdefault(morph, len(self._ids)) for morph in morphs]
        for number in numbers:
            if number == len(self._counts):
                self._counts.append(0)
            self._morphs_with_count[self._counts[number]] -= 1
            self._counts[number] += step
            self._morphs_with_count[self._counts[number]] += 1
        for left, right in pairwise(numbers):
            self._sides.setdefault((left, True), _Neighbours()).change(right, step)
            self._sides.setdefault((right, False), _Neighbours()).change(left, step)
        for letter in "".join(morphs):
            self._letters[letter] += step
        self.total += step * len(morphs)
        self.bigram_total += step * (len(morphs) - 1)
