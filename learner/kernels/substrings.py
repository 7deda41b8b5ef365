"""Counts of the substrings of utterances, and of the words that are believed to be among them.

`locate` makes one utterance the current one, and the other methods work on that. Every count is
a whole number and a sum over utterances, so an utterance can be taken out again without a trace.
A belief is the log-odds of a word boundary in eighths, one for each offset of the utterance.
"""

from __future__ import annotations

from typing import Any

import numpy as np

from learner.kernels.trie import Edges

try:
    import cython
except ImportError:
    from learner.kernels import uncompiled as cython

if not cython.compiled:
    from math import log

# In letters: a word, a substring that is counted, a boundary's context, and a word's edge.
LONGEST_WORD, DEPTH, CONTEXT, EDGE = 24, 12, 4, 8
# Expected counts are in these parts of an occurrence.
ONE = 64

# Columns of `counts`. ALONE counts tokens, the others distinct utterances. BEFORE and AFTER are
# the sum of n ln n over the neighbouring letters' counts. ENTRY is a row of `believed`.
COUNT, INITIAL, FINAL, ALONE, BEFORE, AFTER, VOWEL, ENTRY = 0, 1, 2, 3, 4, 5, 6, 7
# Columns of `believed`, for each stage. The first five count boundaries at offsets 0 to 4.
WORD, WORD_INITIAL, WORD_FINAL, IN_TYPES, STARTS_TYPES, ENDS_TYPES, COLUMNS = 5, 6, 7, 8, 9, 10, 11


class Substrings:
    """The root's row holds totals. Pairs of successive vowels hang below a node of their own."""

    def __init__(self, longest_utterance: int, stages: int) -> None:
        self.trie = Edges()
        self.vowel_root = self.trie.put(1, 1)
        self.counts: memoryview[Any] = np.zeros((1024, 8), np.int32).data
        self.believed: memoryview[Any] = np.zeros((1024, stages * COLUMNS), np.int32).data
        self.entries = 1
        self.length = 0
        self.letters = np.zeros(longest_utterance, np.int32).data
        # By offset and length; 0 for a string that was never counted.
        self.nodes: memoryview[Any] = np.zeros(
            (longest_utterance + 1, LONGEST_WORD + 1), np.int32
        ).data
        # For each offset, the node of the vowel before it together with the vowel after it.
        self.vowel_pairs = np.zeros(longest_utterance + 1, np.int32).data
        self.chances: memoryview[Any] = (1 / (1 + np.exp(np.arange(128, -128, -1) / 8))).data

    def set_vowelness(self, letter: int, vowelness: int) -> None:
        """From -ONE to ONE. Call it before any utterance is counted."""
        node = self._child(1, letter, True)
        self.counts[node, VOWEL] = vowelness

    def locate(self, letters: memoryview, grow: bool) -> None:
        self.length = len(letters)
        for start in range(self.length):
            self.letters[start] = letters[start]
            self.nodes[start, 0] = 1
        # With the length outermost, one look-up need not wait for the one before it.
        for size in range(1, min(LONGEST_WORD, self.length) + 1):
            for start in range(self.length - size + 1):
                node = self.nodes[start, size - 1]
                if node:
                    node = self._child(node, letters[start + size - 1], grow and size <= DEPTH)
                self.nodes[start, size] = node
        last = -1
        for offset in range(self.length + 1):
            self.vowel_pairs[offset] = 0
            if offset < self.length and self.counts[self.nodes[offset, 1], VOWEL] > 0:
                if last >= 0:
                    node = self._child(self.vowel_root, letters[last], grow)
                    node = self._child(node, letters[offset], grow)
                    for start in range(last + 1, offset + 1):
                        self.vowel_pairs[start] = node
                last = offset

    def count(self, sign: int) -> None:
        """Add the utterance's substrings, or with a sign of -1 take them away."""
        self.counts[1, COUNT] += sign * self.length
        self.counts[1, INITIAL] += sign
        self.counts[1, FINAL] += sign
        for start in range(self.length):
            for size in range(1, min(DEPTH, self.length - start) + 1):
                node = self.nodes[start, size]
                count = self.counts[node, COUNT]
                self.counts[node, COUNT] = count + sign
                self.counts[node, INITIAL] += sign * (start == 0)
                self.counts[node, FINAL] += sign * (start + size == self.length)
                if size > 1 and 2 * count + sign > 1:
                    change = _n_log_n(count + sign) - _n_log_n(count)
                    self.counts[self.nodes[start, size - 1], AFTER] += change
                    self.counts[self.nodes[start + 1, size - 1], BEFORE] += change
            node = self.vowel_pairs[start]
            if node and self.counts[self.nodes[start, 1], VOWEL] > 0:
                self.counts[node, COUNT] += sign
                self.counts[self.vowel_root, COUNT] += sign

    def count_alone(self, times: int) -> None:
        if self.length <= LONGEST_WORD:
            node = self._node(0, self.length)
            self.counts[node, ALONE] += times

    def count_words(self, stage: int, beliefs: memoryview, weight: int, sign: int) -> None:
        """Add what a stage believes of the utterance, `weight` times over; or take it away."""
        column = stage * COLUMNS
        for offset in range(self.length + 1):
            chance = self.chances[beliefs[offset] + 128]
            share = sign * rounded(ONE * chance)
            if share == 0:
                continue
            self._add(1, column, share)
            if self.vowel_pairs[offset]:
                self._add(self.vowel_pairs[offset], column, share)
            for left in range(min(CONTEXT, offset) + 1):
                for right in range(min(CONTEXT - left, self.length - offset) + 1):
                    if left + right:
                        self._add(self.nodes[offset - left, left + right], column + left, share)
            for size in range(1, min(LONGEST_WORD, self.length - offset) + 1):
                ending = chance * self.chances[beliefs[offset + size] + 128]
                if ending > 0.05:
                    self._count_word(column, offset, size, sign * weight * rounded(ONE * ending))
                chance -= ending
                if chance <= 0.05:
                    break

    def _count_word(self, column: int, start: int, size: int, share: int) -> None:
        node = self._node(start, size)
        self._add(1, column + WORD, share)
        self._add(node, column + WORD_INITIAL, share * (start == 0))
        self._add(node, column + WORD_FINAL, share * (start + size == self.length))
        count = self._add(node, column + WORD, share)
        # A string is a word type once it has half an occurrence.
        change = (2 * count >= ONE) - (2 * (count - share) >= ONE)
        if change == 0:
            return
        self._add(1, column + STARTS_TYPES, change)
        self._add(1, column + IN_TYPES, change * size)
        for part in range(1, min(EDGE, size) + 1):
            self._add(self.nodes[start, part], column + STARTS_TYPES, change)
            self._add(self.nodes[start + size - part, part], column + ENDS_TYPES, change)
            if part <= CONTEXT:
                for inner in range(start, start + size - part + 1):
                    self._add(self.nodes[inner, part], column + IN_TYPES, change)

    def _add(self, node: int, column: int, amount: int) -> int:
        entry = self.counts[node, ENTRY]
        if entry == 0:
            entry = self.entries
            self.entries += 1
            self.counts[node, ENTRY] = entry
            if entry == len(self.believed):
                self.believed = np.pad(self.believed, ((0, entry // 2), (0, 0))).data
        self.believed[entry, column] += amount
        return self.believed[entry, column]  # type: ignore[no-any-return]

    def _node(self, start: int, size: int) -> int:
        """Strings beyond DEPTH get a node only when there is something to count."""
        for part in range(DEPTH + 1, size + 1):
            node = self._child(self.nodes[start, part - 1], self.letters[start + part - 1], True)
            self.nodes[start, part] = node
        return self.nodes[start, size]  # type: ignore[no-any-return]

    def _child(self, node: int, letter: int, grow: bool) -> int:
        if not grow:
            return self.trie.get(node, letter)
        child = self.trie.put(node, letter)
        if child == len(self.counts):
            self.counts = np.pad(self.counts, ((0, child // 2), (0, 0))).data
        return child


def _n_log_n(count: int) -> int:
    return rounded(16 * count * log(count)) if count > 1 else 0


def rounded(value: float) -> int:
    """Of a number that is not negative. Compiled, `int` is a cast only where it stands alone."""
    return int(value + 0.5)
