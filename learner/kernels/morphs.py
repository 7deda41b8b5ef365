"""Expected counts of morphs, from beliefs about cuts; and what they say about each cut.

A morph's place is 0 inside a word, 1 first, 2 last or 3 the whole word. Its share of a word is
the belief in its two edges, times the disbelief in every cut between. Shares are counted in
256ths, so that sums are exact in any order.
"""

from __future__ import annotations

from typing import Any

import numpy as np

from learner.kernels.trie import Edges

try:
    import cython
except ImportError:
    from learner.kernels import uncompiled as cython

# Rows of the results: for the morph before a slot, and again for the one after it...
IN_PLACE, COMMON, ANYWHERE, AS_WORD, FAMILIAR, LENGTH = range(6)
# ...then these.
SPANNING, POSTERIOR, POSTERIOR_ALONE = range(12, 15)
RESULTS = 15


class Morphs:
    """`text` holds the words with a 0 after each, and `beliefs` is 1 at their edges."""

    def __init__(self, text: memoryview, beliefs: memoryview[Any], words: int) -> None:
        self.trie = Edges()
        self.many = 3.0 + 0.01 * words
        self.counts = np.zeros(4096, np.int32).data
        self.totals: memoryview[Any] = np.zeros(4).data
        self.spare: memoryview[Any] = np.zeros(4).data
        self._count(text, beliefs)
        counts = np.asarray(self.counts)[: 4 * self.trie.size].reshape(-1, 4)
        self.totals = (counts.sum(0) / 256 + 1).data
        # Each morph gives up to half a count to those not yet seen in that place.
        self.spare = (np.minimum(counts, 128).sum(0) / 256 + 1).data
        self.all_spare = sum(self.spare)

    def _count(self, text: memoryview, beliefs: memoryview[Any]) -> None:
        for left in range(len(text)):
            first = 1 if left == 0 or text[left - 1] == 0 else 0
            unbroken = beliefs[left]
            node = 1
            spelled = right = left
            while text[right] and unbroken > 0.03:
                right += 1
                share = unbroken * beliefs[right]
                unbroken -= share
                if share <= 0.03:
                    continue
                while spelled < right:
                    node = self.trie.put(node, text[spelled])
                    spelled += 1
                if 4 * node + 4 > len(self.counts):
                    self.counts = np.pad(self.counts, (0, len(self.counts))).data
                self.counts[4 * node + first + (0 if text[right] else 2)] += int(256 * share)

    def read(
        self,
        text: memoryview,
        beliefs: memoryview[Any],
        counted: memoryview,
        letters: memoryview[Any],
        results: memoryview[Any],
        work: memoryview[Any],
    ) -> None:
        """Fill `results` for each word, leaving out its own shares if it was `counted`.

        `letters` has two rows: each letter's probability alone, and given the one before it.
        `work` has room for (n + 4) × (n + 1) numbers, for the longest word's n letters.
        """
        start = 0
        with cython.nogil:
            for end in range(len(text)):
                if text[end] == 0:
                    self._weigh(text, beliefs, counted[start], letters, results, work, start, end)
                    self._sum_readings(beliefs, results, work, start, end - start, 1)
                    self._sum_readings(beliefs, results, work, start, end - start, 0)
                    start = end + 1

    def _weigh(
        self,
        text: memoryview,
        beliefs: memoryview[Any],
        counted: int,
        letters: memoryview[Any],
        results: memoryview[Any],
        work: memoryview[Any],
        start: int,
        end: int,
    ) -> None:
        """Each possible morph's probability, over that of its letters alone, goes into `work`."""
        width = end - start + 1
        for left in range(start, end):
            node = 1
            alone = spelling = unbroken = 1.0
            for right in range(left + 1, end + 1):
                node = self.trie.get(node, text[right - 1])
                alone *= letters[0, right - 1]
                spelling *= letters[1, right - 1] / letters[0, right - 1] * 0.8
                if right == left + 1:
                    spelling = 0.2
                place = (1 if left == start else 0) + (2 if right == end else 0)
                share = beliefs[left] * unbroken * beliefs[right]
                here = anywhere = as_word = kinds = 0.0
                if node:
                    own = int(256 * share) if counted and share > 0.03 else 0
                    for other in range(4):
                        count = self.counts[4 * node + other] - (own if other == place else 0)
                        seen = max(count, 0) / 256.0
                        anywhere += seen
                        kinds += min(seen, 0.5)
                        here = seen if other == place else here
                        as_word = seen
                novel = 0.6 * spelling * self.spare[place]
                known = 0.4 * kinds / self.all_spare * self.spare[place] + max(here - 0.5, 0.0)
                known = known / alone if known else 0.0
                weight = (known + novel) / self.totals[place]
                if place & 1:
                    weight *= self.totals[place] / (self.totals[1] + self.totals[3])
                else:
                    weight *= self.totals[place] / (self.totals[0] + self.totals[2])
                work[(left - start) * width + right - start] = weight
                for side in range(2):
                    slot = left if side else right
                    given = unbroken * beliefs[right if side else left]
                    if given < 0.004:
                        continue
                    results[10 + side, slot] += given * (right - left)
                    if anywhere:
                        results[side, slot] += given * here / (here + 2)
                        results[2 + side, slot] += given * here / (here + self.many)
                        results[4 + side, slot] += given * anywhere / (anywhere + 2)
                        results[6 + side, slot] += given * min(as_word, 1.0)
                        results[8 + side, slot] += given * known / (known + 10 * novel)
                if anywhere and share > 0.0005:
                    for slot in range(left + 1, right):
                        results[12, slot] += share / (1 - beliefs[slot]) * anywhere / (anywhere + 2)
                unbroken *= 1 - beliefs[right]

    def _sum_readings(
        self,
        beliefs: memoryview[Any],
        results: memoryview[Any],
        work: memoryview[Any],
        start: int,
        length: int,
        with_beliefs: int,
    ) -> None:
        """The probability of each cut over all readings, by forward-backward."""
        width = length + 1
        forward, backward, odds = width * width, width * (width + 1), width * (width + 2)
        for offset in range(width):
            belief = beliefs[start + offset]
            inner = with_beliefs and 0 < offset < length
            work[odds + offset] = 3 * belief / (1.01 - belief) if inner else 1.0
        work[forward] = work[backward + length] = 1.0
        for right in range(1, width):
            total = 0.0
            for left in range(right):
                total += work[forward + left] * work[left * width + right]
            work[forward + right] = total * work[odds + right]
        whole = work[forward + length]
        if not 1e-300 < whole < 1e300:
            return
        for left in range(length - 1, 0, -1):
            total = 0.0
            for right in range(left + 1, width):
                total += work[left * width + right] * work[backward + right]
            work[backward + left] = total * work[odds + left]
            results[14 - with_beliefs, start + left] = work[forward + left] * total / whole
