"""Describes the possible word boundaries and words of the current utterance of a `Substrings`.

The utterance itself must not be among the counts. A feature is a whole number of sixteenths,
within ±127. Lengths are in information, so that a syllable sign weighs as much as its sounds.
Changing a feature, or the order of two, calls for new weights.
"""

from __future__ import annotations

from typing import Any

import numpy as np

from learner.kernels.substrings import Substrings

try:
    import cython
except ImportError:
    from learner.kernels import uncompiled as cython

if not cython.compiled:
    from math import log

    from learner.kernels.substrings import (
        AFTER,
        ALONE,
        BEFORE,
        COLUMNS,
        CONTEXT,
        COUNT,
        DEPTH,
        EDGE,
        ENDS_TYPES,
        ENTRY,
        FINAL,
        IN_TYPES,
        INITIAL,
        LONGEST_WORD,
        ONE,
        STARTS_TYPES,
        VOWEL,
        WORD,
        WORD_FINAL,
        WORD_INITIAL,
        rounded,
    )

# Features of a boundary in the first stage and in later ones, and of a word.
FIRST_FEATURES, BOUNDARY_FEATURES, WORD_FEATURES = 75, 133, 28
# A later stage considers no boundary below this belief, and no word across one above that.
DOUBTED, CERTAIN = -30, 44


class WordFeatures:
    def __init__(self, table: Substrings, longest: int) -> None:
        self.table = table
        most_words = longest * LONGEST_WORD
        self.first: memoryview[Any] = np.zeros((longest, FIRST_FEATURES), np.float32).data
        self.boundaries: memoryview[Any] = np.zeros((longest, BOUNDARY_FEATURES), np.float32).data
        self.words: memoryview[Any] = np.zeros((most_words, WORD_FEATURES), np.float32).data
        # The lattice: each node's offset, and each word's first and last node.
        self.offsets = np.zeros(longest + 1, np.int32).data
        self.arcs: memoryview[Any] = np.zeros((most_words, 2), np.int32).data
        # Sums over the letters before each offset.
        self.information: memoryview[Any] = np.zeros(longest + 1).data
        self.vowels: memoryview[Any] = np.zeros(longest + 1).data
        self.spelling: memoryview[Any] = np.zeros(longest + 1).data
        self.values: memoryview[Any] = np.zeros(BOUNDARY_FEATURES, np.float32).data
        self.filled = self.column = 0

    def describe_letters(self) -> None:
        """Fill `first`, from the counts that need no beliefs. Row n is for offset n + 1."""
        length = self.table.length
        letters = self._count(1, COUNT) + 30
        for at in range(length):
            surprisal = log(letters / (self._count(self._node(at, 1), COUNT) + 1))
            self.information[at + 1] = self.information[at] + surprisal / 3
            self.vowels[at + 1] = self.vowels[at] + max(self._vowelness(at), 0.0)
        for offset in range(1, length):
            self.filled = 0
            self._side(offset, -1)
            self._side(offset, 1)
            self._across(offset)
            self._put(log(letters) / 2 - 5)
            self._put(2 * self.information[length] / length - 2)
            for feature in range(self.filled):
                self.first[offset - 1, feature] = self.values[feature]

    def describe_lattice(self, stage: int, beliefs: memoryview) -> tuple[int, int]:
        """Fill the rest from what `stage` believes. Gives the numbers of nodes and of arcs."""
        self.column = stage * COLUMNS
        length, nodes, arcs = self.table.length, 0, 0
        for offset in range(1, length + 1):
            self.spelling[offset] = self.spelling[offset - 1] + self._next_letter(offset - 1)
            if beliefs[offset] > DOUBTED or offset - self.offsets[nodes] == LONGEST_WORD:
                nodes += 1
                self.offsets[nodes] = offset
        for node in range(1, nodes):
            offset = self.offsets[node]
            self.filled = 0
            self._believed_boundary(offset, beliefs)
            for feature in range(self.filled):
                self.boundaries[node - 1, feature] = self.values[feature]
            for feature in range(self.first.shape[1]):  # type: ignore[index]
                self.boundaries[node - 1, self.filled + feature] = self.first[offset - 1, feature]
        for node in range(nodes):
            start, strongest, unbroken = self.offsets[node], -64, 1.0
            for last in range(node + 1, nodes + 1):
                end = self.offsets[last]
                if end - start > LONGEST_WORD or strongest > CERTAIN or unbroken < 1e-4:
                    break
                self.filled = 0
                self._word(start, end)
                self._put(min(beliefs[start], 64) / 16.0)
                self._put(min(beliefs[end], 64) / 16.0)
                self._put(strongest / 16.0)
                self._put(log(unbroken) / 2)
                for feature in range(self.filled):
                    self.words[arcs, feature] = self.values[feature]
                self.arcs[arcs, 0], self.arcs[arcs, 1] = node, last
                arcs += 1
                strongest = max(strongest, beliefs[end])
                unbroken *= 1 - self.table.chances[beliefs[end] + 128]
        return nodes, arcs

    def believe(self, chances: memoryview[Any], beliefs: memoryview) -> None:
        """Set the beliefs at the inner nodes of the lattice from their probabilities."""
        for node in range(1, len(chances)):
            chance = chances[node - 1]
            odds = (chance + 1e-5) / (1 + 1e-5 - chance)
            beliefs[self.offsets[node]] = rounded(8 * log(odds) + 128) - 128

    def _side(self, offset: int, way: int) -> None:
        """How the strings that end here go on (way -1), or what those that start here follow."""
        room = offset if way < 0 else self.table.length - offset
        edge, onward = (FINAL, AFTER) if way < 0 else (INITIAL, BEFORE)
        usual = (self._count(1, edge) + 1) / (self._count(1, COUNT) + 10)
        at_edge, foreseen = usual, 0.05
        for step in range(5):
            size = step + 1 if step < 4 else 6
            node = self._beside(offset, way, size)
            count = self._count(node, COUNT)
            longer = self._count(self._beside(offset - way, way, size + 1), COUNT)
            at_edge = (self._count(node, edge) + 2 * at_edge) / (count + 2)
            foreseen = (longer + 2 * foreseen) / (count + 2)
            self._put(log(at_edge / usual + 0.01))
            self._put(log(foreseen + 0.001) + 2)
            self._put(self._entropy(node, onward))
            self._put(log(count + 1) / 2)
        seen = edged = alone = common = 0
        most_alone = 0.0
        for size in range(1, min(room, LONGEST_WORD) + 1):
            node = self._beside(offset, way, size)
            seen = size if self._count(node, COUNT) else seen
            common = size if self._count(node, COUNT) > 2 else common
            edged = size if self._count(node, edge) else edged
            if self._count(node, ALONE):
                alone = size
                most_alone = max(most_alone, self._count(node, ALONE) * (size > 1))
        self._put(self._extent(offset, way, seen))
        self._put(self._extent(offset, way, common))
        self._put(self._extent(offset, way, edged))
        self._put(self._extent(offset, way, alone))
        self._put(self._extent(offset, way, min(room, 12)))
        self._put(log(most_alone + 1) / 2)
        self._put(self._entropy(self._beside(offset, way, common), onward))
        self._put(log(self._count(self._beside(offset, way, room), ALONE) + 1))
        self._put(min(abs(self.vowels[offset + way * room] - self.vowels[offset]), 3.0))
        for step in range(3):
            self._put(self._vowelness(offset - 1 - step if way < 0 else offset + step))

    def _across(self, offset: int) -> None:
        """How the two sides go together."""
        letters = self._count(1, COUNT) + 1
        for size in range(1, 4):
            left = self._count(self._node(offset - size, size), COUNT)
            right = self._count(self._node(offset, size), COUNT)
            both = self._count(self._node(offset - size, 2 * size), COUNT)
            self._put(log((both + 0.5) / (left * right / letters + 0.5)))
        reach = repeated = 0
        for size in range(1, min(offset, self.table.length - offset, DEPTH // 2) + 1):
            reach = size if self._count(self._node(offset - size, 2 * size), COUNT) else reach
            repeated = size if self._is_repeated(offset - size, size) else repeated
        self._put(self._extent(offset, 1, reach))
        self._put(self._extent(offset, 1, repeated))
        self._put(self._is_repeated(offset - 1, 1))
        before, after = offset - 1, offset
        while before > 0 and self._vowelness(before) <= 0:
            before -= 1
        while after < self.table.length - 1 and self._vowelness(after) <= 0:
            after += 1
        # Vowel harmony: whether the nearest vowels follow each other more often than by chance.
        expected = self._count(self._node(before, 1), COUNT)
        expected *= self._count(self._node(after, 1), COUNT)
        expected /= self._count(self.table.vowel_root, COUNT) + self._count(1, INITIAL) + 1
        pairs = self._count(self.table.vowel_pairs[offset], COUNT)
        self._put(2 * log((pairs + 2) / (expected + 2)) if pairs else 0.0)
        self._put(min(after - before, 5) / 2.0)
        self._put(self.table.letters[before] == self.table.letters[after])

    def _believed_boundary(self, offset: int, beliefs: memoryview) -> None:
        length = self.table.length
        for near in range(offset - 2, offset + 3):
            self._put(max(min(beliefs[near], 64), -64) / 16.0 if 0 <= near <= length else 0.0)
        # How often the same surroundings hold a boundary elsewhere.
        usual = (self._believed(1, 0) / ONE + 1) / (self._count(1, COUNT) + 4)
        for left in range(CONTEXT + 1):
            for right in range(CONTEXT - left + 1):
                if left + right:
                    node = self._node(offset - left, left + right)
                    self._rate(self._believed(node, left) / ONE, self._count(node, COUNT), usual)
        node = self.table.vowel_pairs[offset]
        self._rate(self._believed(node, 0) / ONE, self._count(node, COUNT), 0.5)
        # The same among word types, where a common phrase counts for little.
        usual = (self._believed(1, STARTS_TYPES) + 1) / (self._believed(1, IN_TYPES) + 5)
        for size in range(1, 4):
            node = self._node(offset - size, size)
            self._rate(self._believed(node, ENDS_TYPES), self._believed(node, IN_TYPES), usual)
            node = self._node(offset, size)
            self._rate(self._believed(node, STARTS_TYPES), self._believed(node, IN_TYPES), usual)
        self._put(self.spelling[offset + 1] - self.spelling[offset])
        self._put(log(self._believed(self._node(offset - 1, 2), IN_TYPES) + 1) / 2)
        self._put(log(self._believed(self._node(offset - 2, 4), IN_TYPES) + 1) / 2)
        start, end = offset - 1, offset + 1
        while beliefs[start] <= 0:
            start -= 1
        while beliefs[end] <= 0:
            end += 1
        self._piece(start, offset)
        self._piece(offset, end)
        self._piece(start, end)
        # A collocation differs from a word in that each part has a life of its own.
        together = self._count(self._node(start, end - start), COUNT)
        self._put(log(together + 1) / 2)
        self._apart(self._node(start, offset - start), together)
        self._apart(self._node(offset, end - offset), together)
        chance = (self._believed(self._node(start, offset - start), WORD) / ONE + 0.2) * ONE
        chance *= self._believed(self._node(offset, end - offset), WORD) / ONE + 0.2
        chance /= self._believed(1, WORD) + ONE
        self._put(log((together + 0.1) / (chance + 0.1)) / 2)
        before = self.vowels[offset] - self.vowels[start]
        self._put(2 * min(before, self.vowels[end] - self.vowels[offset], 1.0))
        self._put(log(self._believed(self._node(offset, end - offset), ENDS_TYPES) + 1) / 2)

    def _apart(self, node: int, together: float) -> None:
        count = self._count(node, COUNT)
        self._rate(together, max(count, together), 0.2)
        self._rate(self._believed(node, WORD) / ONE, count, 0.3)
        self._put(self._entropy(node, BEFORE))
        self._put(self._entropy(node, AFTER))
        self._put(log(self._believed(node, STARTS_TYPES) + 1) / 2)

    def _piece(self, start: int, end: int) -> None:
        """How often a string is a word, and as one starts, ends or is an utterance."""
        node = self._node(start, end - start)
        words = self._believed(node, WORD) / ONE
        self._put(log(words + 0.2) / 2)
        self._rate(self._believed(node, WORD_INITIAL) / ONE, words, 0.25)
        self._rate(self._believed(node, WORD_FINAL) / ONE, words, 0.25)
        self._put(log(self._count(node, ALONE) + 0.5) / 2)
        self._put(self._extent(start, 1, end - start))

    def _word(self, start: int, end: int) -> None:
        size = end - start
        node = self._node(start, size)
        count, words = self._count(node, COUNT), self._believed(node, WORD) / ONE
        self._piece(start, end)
        self._put(log((words + 0.2) / (self._believed(1, WORD) / ONE + 10)) / 2 + 4)
        self._put(log(count + 0.5) / 2)
        self._rate(words, max(count, words), 0.3)
        self._rate(self._count(node, INITIAL), count, 0.1)
        self._rate(self._count(node, FINAL), count, 0.1)
        self._put(self._entropy(node, BEFORE))
        self._put(self._entropy(node, AFTER))
        self._put(log(self._believed(node, STARTS_TYPES) + 1) / 2 if size <= EDGE else 0.0)
        self._put(log(self._believed(node, ENDS_TYPES) + 1) / 2 if size <= EDGE else 0.0)
        vowels = self.vowels[end] - self.vowels[start]
        self._put(2 * min(vowels, 1.0))
        self._put(vowels / 2)
        self._put(log(size))
        self._put((self.spelling[end] - self.spelling[start]) / 6)
        self._put(start == 0)
        self._put(end == self.table.length)
        self._put(self._is_repeated(start, size) or self._is_repeated(start - size, size))
        self._put(size % 2 == 0 and self._is_repeated(start, size // 2))
        self._put(self._vowelness(start))
        self._put(self._vowelness(end - 1))

    def _next_letter(self, at: int) -> float:
        """The log-probability of a letter inside a word type, given the two before it."""
        chance = self._believed(self._node(at, 1), IN_TYPES) + 1
        chance /= self._believed(1, IN_TYPES) + 30
        for size in range(1, 3):
            context = self._believed(self._node(at - size, size), IN_TYPES)
            seen = self._believed(self._node(at - size, size + 1), IN_TYPES)
            chance = (seen + 5 * chance) / (context + 5)
        return log(chance)

    def _is_repeated(self, start: int, size: int) -> bool:
        if start < 0 or start + 2 * size > self.table.length:
            return False
        at = start
        while at < start + size and self.table.letters[at] == self.table.letters[at + size]:
            at += 1
        return at == start + size

    def _entropy(self, node: int, onward: int) -> float:
        """Of the next letter. Each edge of an utterance counts as a letter never seen before."""
        count = self._count(node, COUNT)
        return log(count) - self._count(node, onward) / (16 * count) if count > 1 else 0.0

    def _extent(self, offset: int, way: int, size: int) -> float:
        return 1.5 * log(1 + abs(self.information[offset + way * size] - self.information[offset]))

    def _vowelness(self, at: int) -> float:
        return self._count(self._node(at, 1), VOWEL) / ONE

    def _beside(self, offset: int, way: int, size: int) -> int:
        return self._node(offset - size if way < 0 else offset, size)

    def _node(self, start: int, size: int) -> int:
        fits = start >= 0 and 0 < size <= LONGEST_WORD and start + size <= self.table.length
        return self.table.nodes[start, size] if fits else 0

    def _count(self, node: int, column: int) -> float:
        return self.table.counts[node, column]  # type: ignore[no-any-return]

    def _believed(self, node: int, column: int) -> float:
        entry = self.table.counts[node, ENTRY]
        return self.table.believed[entry, self.column + column]  # type: ignore[no-any-return]

    def _rate(self, part: float, whole: float, usual: float) -> None:
        self._put(log((part + usual) / (max(whole - part, 0.0) + 1.01 - min(usual, 1.0))) / 2)

    def _put(self, value: float) -> None:
        steps = int(16 * min(max(value, -7.9), 7.9) + 128.5)
        self.values[self.filled] = steps - 128
        self.filled += 1
