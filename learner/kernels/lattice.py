"""Every reading of a word as a graph: its best path, and the probability of each cut.

Each offset has 16 nodes. 0 and 1 are the points before a prefix and before a stem, 2 and 3 the
ends of a prefix and of a stem, and 3 + n the end of a suffix of n letters. Arcs are made in an
order in which all those into a node come before any out of it.
"""

from __future__ import annotations

from typing import Any

import numpy as np

from learner.kernels.morph_code import MorphCode


class Lattice:
    def __init__(self, code: MorphCode, longest_word: int) -> None:
        self.code = code
        self.longest_affix = 12
        nodes = 16 * (longest_word + 2)
        arcs = (longest_word + 1) * (longest_word + 16 * 16)
        self.source = np.zeros(arcs, np.int32).data
        self.target = np.zeros(arcs, np.int32).data
        self.weight: memoryview[Any] = np.zeros(arcs).data
        self.forward: memoryview[Any] = np.zeros(nodes).data
        self.backward: memoryview[Any] = np.zeros(nodes).data
        self.previous = np.zeros(nodes, np.int32).data
        self.suffix_at = np.zeros(nodes, np.int32).data
        self.arcs = 0

    def decode(
        self,
        text: memoryview,
        own: memoryview,
        odds: memoryview[Any],
        spelling: memoryview[Any],
        forced: bool,
        marks: memoryview,
        shares: memoryview[Any],
    ) -> None:
        """Read each word, leaving its `own` analysis out of the counts.

        `odds` weighs a cut at each slot; if `forced`, the cuts are exactly those with odds above
        0. `spelling` has three probabilities a slot: of its letter starting a stem, following
        the letter before, and ending a stem. Fills `marks` or `shares`, whichever is not empty.
        """
        start = 0
        for end in range(len(text)):
            if text[end]:
                continue
            if own[start]:
                self.code.count(text, own, start, -1)
            self._build(text, odds, spelling, forced, start, end - start)
            if own[start]:
                self.code.count(text, own, start, 1)
            if len(marks):
                self._best_path(marks, start, end - start)
            if len(shares):
                self._cut_shares(shares, start, end - start)
            start = end + 1

    def _arc(self, source: int, target: int, weight: float) -> None:
        self.source[self.arcs] = source
        self.target[self.arcs] = target
        self.weight[self.arcs] = weight
        self.arcs += 1

    def _build(
        self,
        text: memoryview,
        odds: memoryview[Any],
        spelling: memoryview[Any],
        forced: bool,
        start: int,
        length: int,
    ) -> None:
        self.arcs = 0
        for node in range(16 * (length + 2)):
            self.suffix_at[node] = -1
        for left in range(length):
            if left and odds[start + left] == 0:
                continue
            self._moves(left, length)
            morph = 1
            spelled = spelling[3 * (start + left)]
            # Every path gets the same factor for each letter, which keeps long words in range.
            scale = 1.0
            for right in range(left + 1, length + 1):
                slot = start + right - 1
                morph = self.code.morphs.get(morph, text[slot])
                if right > left + 1:
                    spelled *= spelling[3 * slot + 1]
                scale *= 12
                gain = scale * odds[slot + 1] if right < length else scale
                if gain == 0:
                    continue
                whole = spelled * spelling[3 * slot + 2]
                if forced or right - left > 1 or length == 1:
                    self._arc(16 * left + 1, 16 * right + 3, gain * self.code.stem(morph, whole))
                if right - left <= self.longest_affix and (morph or forced):
                    self._affixes(left, right, morph, gain, 0.1 * whole if forced else 0.0)
                if forced:
                    break
        self._moves(length, length)

    def _moves(self, offset: int, length: int) -> None:
        """Arcs from the morphs that end here to a prefix, a stem or the end of the word."""
        here = 16 * offset
        if offset < length:
            before = 1 if offset else 0
            self._arc(here + 2, here, self.code.move(before, 0, 1))
            self._arc(here + 2, here + 1, self.code.move(before, 0, 2))
        role = 2 if offset < length else 0
        target = here + 1 if offset < length else here + 16
        if offset:
            self._arc(here + 3, target, self.code.move(2, 0, role))
        for node in range(here + 4, here + 16):
            if self.suffix_at[node] >= 0:
                self._arc(node, target, self.code.move(3, self.suffix_at[node], role))

    def _affixes(self, left: int, right: int, morph: int, gain: float, floor: float) -> None:
        prefix = self.code.affix(morph, 1) + floor
        if prefix > 0:
            self._arc(16 * left, 16 * right + 2, gain * prefix)
        alone = self.code.affix(morph, 3) + floor
        if alone == 0 or left == 0:
            return
        target = 16 * right + 3 + right - left
        self.suffix_at[target] = morph
        weight = self.code.move(2, 0, 3) * self.code.suffix(1, morph, alone)
        self._arc(16 * left + 3, target, gain * weight)
        for node in range(16 * left + 4, 16 * left + 16):
            context = self.suffix_at[node]
            if context >= 0:
                weight = self.code.move(3, context, 3) * self.code.suffix(context, morph, alone)
                self._arc(node, target, gain * weight)

    def _clear(self, length: int) -> None:
        for node in range(16 * (length + 2)):
            self.forward[node] = 0.0
            self.backward[node] = 0.0
        self.forward[2] = 1.0

    def _best_path(self, marks: memoryview, start: int, length: int) -> None:
        self._clear(length)
        for arc in range(self.arcs):
            score = self.forward[self.source[arc]] * self.weight[arc]
            if score > self.forward[self.target[arc]]:
                self.forward[self.target[arc]] = score
                self.previous[self.target[arc]] = self.source[arc]
        node = 16 * (length + 1)
        if self.forward[node] == 0:
            marks[start] = 2
            return
        while node != 2:
            kind = node & 15
            node = self.previous[node]
            if kind >= 2:
                marks[start + (node >> 4)] = min(kind - 1, 3)

    def _cut_shares(self, shares: memoryview[Any], start: int, length: int) -> None:
        """Three probabilities a slot: of a cut, of one before a stem, of one after a suffix."""
        self._clear(length)
        for arc in range(self.arcs):
            self.forward[self.target[arc]] += self.forward[self.source[arc]] * self.weight[arc]
        total = self.forward[16 * (length + 1)]
        if not 1e-300 < total < 1e300:
            return
        self.backward[16 * (length + 1)] = 1 / total
        for arc in range(self.arcs - 1, -1, -1):
            self.backward[self.source[arc]] += self.backward[self.target[arc]] * self.weight[arc]
        for node in range(16, 16 * length):
            share = self.forward[node] * self.backward[node]
            slot = 3 * (start + (node >> 4))
            if node & 15 >= 2:
                shares[slot] += share
            if node & 15 == 1:
                shares[slot + 1] += share
            if node & 15 >= 4:
                shares[slot + 2] += share
