"""Gives each morph of some words its role. `learner.model.roles` has the model.

A row of `table` is for one spelling: its counts as a prefix, a stem and a suffix; its merit as the
main stem; and what it adds to the merit of the morphs after it.
"""

from __future__ import annotations

from typing import Any

from learner.kernels.trie import Edges

try:
    import cython
except ImportError:
    from learner.kernels import uncompiled as cython


class Roles:
    def __init__(
        self, spellings: Edges, table: memoryview[Any], per_nat: float, least: float, often: float
    ) -> None:
        self.spellings = spellings
        self.table = table
        self.per_nat, self.least, self.often = per_nat, least, often

    def choose(
        self, text: memoryview, information: memoryview[Any], marks: memoryview, rows: memoryview
    ) -> None:
        """`marks` is not 0 at the cuts, and gets 1, 2 or 3 where each morph starts.

        `information` is that of the letters before each slot; `rows` is room to work in.
        """
        start = 0
        with cython.nogil:
            for end in range(len(text)):
                if text[end] == 0:
                    main = self._main_stem(text, information, marks, rows, start, end)
                    self._mark(information, marks, rows, start, end, main)
                    start = end + 1

    def _main_stem(
        self,
        text: memoryview,
        information: memoryview[Any],
        marks: memoryview,
        rows: memoryview,
        start: int,
        end: int,
    ) -> int:
        main = left = start
        best = earlier = 0.0
        after_stem = False
        for right in range(start + 1, end + 1):
            if right < end and not marks[right]:
                continue
            own = row = self._row(text, left, right)
            if after_stem and text[left] == text[left - 1] and right > left + 1:
                # `ped` in `stop ped` has the counts of `ed`.
                rest = self._row(text, left + 1, right)
                uses = self.table[own, 0] + self.table[own, 1] + self.table[own, 2]
                if self.table[rest, 2] > 2 * (uses + self.table[rest, 1]):
                    row = rest
            after_stem = self.table[own, 1] > self.table[own, 0]
            merit = self.per_nat * (information[right] - information[left])
            merit += self.table[row, 3] + earlier
            if left == start or merit > best:
                main, best = left, merit
            earlier += self.table[row, 4]
            rows[left], left = row, right
        return main

    def _mark(
        self,
        information: memoryview[Any],
        marks: memoryview,
        rows: memoryview,
        start: int,
        end: int,
        main: int,
    ) -> None:
        left, as_affix = start, 1
        for right in range(start + 1, end + 1):
            if right < end and not marks[right]:
                continue
            affix_uses = self.table[rows[left], 0 if left < main else 2]
            is_long = information[right] - information[left] >= self.least
            is_often = self.table[rows[left], 1] + 0.1 >= self.often * affix_uses
            if left == main or (is_long and is_often):
                marks[left], as_affix = 2, 3
            else:
                marks[left] = as_affix
            left = right

    def _row(self, text: memoryview, left: int, right: int) -> int:
        node = 1
        for slot in range(left, right):
            node = self.spellings.get(node, text[slot])
        return node
