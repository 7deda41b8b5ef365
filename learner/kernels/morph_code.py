"""The code of a word as prefixes, stems and suffixes, with counts over word types."""

from __future__ import annotations

import numpy as np

from learner.kernels.trie import Edges


class MorphCode:
    """Counts of morphs by role. Roles are 1 prefix, 2 stem, 3 suffix, and 0 a word's edge.

    A morph is a node of `morphs`. What a suffix follows is its context: another suffix's node,
    or 1 for any stem.
    """

    def __init__(self, text: memoryview, marks: memoryview) -> None:
        self.morphs = Edges()
        self.pairs = Edges()
        self.stem_types = 0
        self._index(text, marks)
        self.counts = np.zeros(4 * self.morphs.size, np.int32).data
        self.after_suffix = np.zeros(4 * self.morphs.size, np.int32).data
        self.pair_counts = np.zeros(self.pairs.size, np.int32).data
        self.totals = np.zeros(4, np.int32).data
        self.moves = np.zeros(16, np.int32).data
        self._count_all(text, marks)

    def _count_all(self, text: memoryview, marks: memoryview) -> None:
        start = 0
        for slot in range(len(text)):
            if text[slot] == 0:
                self.count(text, marks, start, 1)
                start = slot + 1

    def _index(self, text: memoryview, marks: memoryview) -> None:
        node = context = 1
        role = 0
        for slot in range(len(text)):
            if marks[slot] or text[slot] == 0:
                if role == 3:
                    self.pairs.put(self.pairs.put(1, context), node)
                context = node if role == 3 else 1
                node = 1
                role = marks[slot]
            if text[slot]:
                node = self.morphs.put(node, text[slot])

    def count(self, text: memoryview, marks: memoryview, slot: int, step: int) -> None:
        """Count in or out the analysis of the word that starts at `slot`."""
        before = 0
        context = 1
        while True:
            role = marks[slot]
            self.moves[4 * before + role] += step
            self.totals[before] += step
            if before == 3:
                self.after_suffix[4 * context + role] += step
            if role == 0:
                return
            node = self.morphs.get(1, text[slot])
            slot += 1
            while text[slot] and not marks[slot]:
                node = self.morphs.get(node, text[slot])
                slot += 1
            if role == 2 and self.counts[4 * node + 2] == (0 if step > 0 else 1):
                self.stem_types += step
            self.counts[4 * node + role] += step
            if role == 3:
                self.pair_counts[self._pair(context, node)] += step
            context = node if role == 3 else 1
            before = role

    def _pair(self, context: int, node: int) -> int:
        return self.pairs.get(self.pairs.get(1, context), node)

    def move(self, before: int, context: int, role: int) -> float:
        """The probability of the next role, given the last one and, for a suffix, which."""
        general = (self.moves[4 * before + role] + 0.5) / (self.totals[before] + 2.0)
        if before != 3:
            return general
        seen = self.after_suffix[4 * context + role]
        return (seen + 5 * general) / (self.counts[4 * context + 3] + 5.0)

    def stem(self, node: int, spelling: float) -> float:
        seen = max(self.counts[4 * node + 2] - 0.5, 0.0)
        return (seen + 0.5 * (self.stem_types + 1) * spelling) / (self.totals[2] + 1.0)

    def affix(self, node: int, role: int) -> float:
        """An affix needs two other words."""
        return max(self.counts[4 * node + role] - 1.0, 0.0) / (self.totals[role] + 1.0)

    def suffix(self, context: int, node: int, alone: float) -> float:
        """A suffix given the one before it, backed off to its probability alone."""
        seen = max(self.pair_counts[self._pair(context, node)] - 0.5, 0.0)
        total = self.moves[4 * 2 + 3] if context == 1 else self.after_suffix[4 * context + 3]
        return (seen + 50 * alone) / (total + 50.0)
