"""The built-in cut voters' cues for words that the reference lexicon lacks, a slot at a time.

The voters work on arrays, whose fixed cost is most of the time that a live line takes. This is the
same arithmetic, and a test holds the two together. `plugins.voters._one_pass` names the cues.

Arrays are by side and slot. `near` is a context's place among the seven windows of letters.
"""

from __future__ import annotations

from typing import Any

from learner.kernels.morphs import Morphs

try:
    import cython
except ImportError:
    from learner.kernels import uncompiled as cython

if not cython.compiled:
    from builtins import round as rint
    from math import exp, log, log1p, sqrt, tanh

Table = Any


class Writer:
    """Writes one slot's cues in order, each in 32nds."""

    def __init__(self, cues: memoryview[Any]) -> None:
        self.cues = cues
        self.row = self.side = self.slot = 0

    def start(self, side: int, slot: int) -> None:
        self.row, self.side, self.slot = 0, side, slot

    def put(self, value: float) -> None:
        self.cues[self.row, self.side, self.slot] = max(-127.0, min(127.0, rint(32 * value)))
        self.row += 1


class FirstTurn:
    """A table whose name ends in `_on` is of the side with one more letter."""

    def __init__(self, scale: float, edge_share: float, tables: dict[str, Table]) -> None:
        self.scale, self.edge_share = scale, edge_share
        self.words, self.words_on = tables["words"], tables["words_on"]
        self.spread, self.by_chance = tables["spread"], tables["by_chance"]
        self.count, self.count_on = tables["count"], tables["count_on"]
        self.rest_commoner = tables["rest_commoner"]
        self.counts, self.commonness = tables["counts"], tables["commonness"]
        self.free, self.free_on = tables["free"], tables["free_on"]
        self.lucky_free, self.lucky_free_on = tables["lucky_free"], tables["lucky_free_on"]
        self.bound, self.bound_on = tables["bound"], tables["bound_on"]
        self.lucky_bound, self.lucky_bound_on = tables["lucky_bound"], tables["lucky_bound_on"]
        # Rows: the words, their spread and those at an edge. The windows lie end to end.
        self.windows, self.moments = tables["windows"], tables["moments"]

    def fill(
        self,
        text: memoryview,
        strings: memoryview,
        contexts: memoryview,
        given: memoryview[Any],
        support: memoryview[Any],
        cues: memoryview[Any],
    ) -> None:
        """`given` has information, frequency, three results of `best_within`, vowels and marks."""
        out, start = Writer(cues), 0
        for end in range(len(text)):
            if text[end]:
                continue
            for slot in range(start + 1, end):
                for side in range(2):
                    out.start(side, slot)
                    self._branching(out, strings, given, start, end)
                    self._known_words(out, strings, given, start, end)
                    self._paradigm(out, text, given, support, start, end)
                    self._phonotactics(out, contexts, given)
                    self._productivity(out, strings, given)
                    self._spelling(out, text, given, start, end)
            start = end + 1

    def _entropy(self, strings: memoryview, side: int, slot: int, start: int, end: int) -> float:
        string = strings[side, slot]
        on = 0 if slot == (start if side else end) else strings[side, slot + 1 - 2 * side]
        return _entropy(self.words[string], self.spread[string], self.words_on[on])

    def _chance(self, kind: int, given: memoryview[Any], side: int, slot: int) -> float:
        size = cython.cast(
            cython.float, given[0, side, slot] / cython.cast(cython.float, self.scale)
        )
        band = int(min(cython.cast(cython.float, 10 * size), 39))
        chance: float = self.by_chance[kind, band + 1 + 40 * side]
        return chance

    def _branching(
        self, out: Writer, strings: memoryview, given: memoryview[Any], start: int, end: int
    ) -> None:
        side, slot, onward = out.side, out.slot, 1 - 2 * out.side
        words, alike = self.words[strings[side, slot]], self.words_on[strings[side, slot + onward]]
        entropy = self._entropy(strings, side, slot, start, end)
        out.put(3 * log1p(words) / self.scale)
        out.put(words / (words + 2))
        out.put(entropy)
        out.put(entropy - self._chance(2, given, side, slot))
        out.put(entropy - self._entropy(strings, side, slot - onward, start, end))
        out.put(entropy - self._entropy(strings, side, slot + onward, start, end))
        out.put((log1p(words) - log1p(alike)) / 2)
        out.put(words > alike)
        out.put((words > alike) * (1 - self._chance(1, given, side, slot)))

    def _known_words(
        self, out: Writer, strings: memoryview, given: memoryview[Any], start: int, end: int
    ) -> None:
        side, slot, other = out.side, out.slot, 1 - out.side
        string, rest, frequency = strings[side, slot], strings[other, slot], given[1, side, slot]
        is_word, commoner = frequency > 0, tanh(log(max(frequency, 1)) / 3)
        unexpected = is_word * (1 - self._chance(0, given, side, slot))
        relatives = self.count[string] - self.count_on[strings[side, slot + 1 - 2 * side]]
        out.put(is_word)
        out.put(unexpected)
        out.put(2 * commoner)
        out.put(2 * self.rest_commoner[string] / (self.free[string] + 2))
        out.put(2 * is_word * (commoner - self.rest_commoner[rest] / (self.free[rest] + 2)))
        out.put(self._commonness(frequency) / 2 if is_word else 0)
        out.put(2 * tanh(log(max(relatives, 1)) / 3))
        out.put(given[2, other, slot])
        out.put(
            unexpected * (given[1, other, slot] > 0) * (1 - self._chance(0, given, other, slot))
        )
        out.put(self._commonness(0) / 2)
        out.put(log1p(self.words[strings[side, start if side else end]]))

    def _commonness(self, frequency: float) -> float:
        low, high = 0, len(self.counts)
        while low < high:
            middle = (low + high) // 2
            low, high = (middle + 1, high) if self.counts[middle] < frequency else (low, middle)
        commonness: float = self.commonness[low]
        return commonness

    def _paradigm(
        self,
        out: Writer,
        text: memoryview,
        given: memoryview[Any],
        support: memoryview[Any],
        start: int,
        end: int,
    ) -> None:
        """With the stem changes, which read the same support."""
        side, slot = out.side, out.slot
        shorter = slot - 1 + 2 * side
        out.put(log1p(2 * support[side, 0, slot]))
        out.put(2 * sqrt(support[side, 1, slot]))
        out.put(2 * sqrt(support[side, 2, slot]))
        out.put(2 * sqrt(support[side, 3, slot]) * (given[1, side, slot] == 0))
        out.put(2 * sqrt(support[side, 3, shorter]))
        out.put(_is_doubled(text, side, slot, start, end) and given[1, side, shorter] > 0)

    def _phonotactics(self, out: Writer, contexts: memoryview, given: memoryview[Any]) -> None:
        side, slot = out.side, out.slot
        out.put(given[5, side, slot])
        for near in range(3):
            context = contexts[near, side, slot]
            words, alike = self.windows[0, context], self.windows[0, contexts[near + 3, side, slot]]
            variety = _entropy(words, self.windows[1, context], alike)
            surprise = log((words + 2) / (alike + 0.5))
            out.put((variety - self.moments[0, 0, near, side]) / self.moments[1, 0, near, side])
            out.put((surprise - self.moments[0, 1, near, side]) / self.moments[1, 1, near, side])
            out.put(log((self.windows[2, context] + 0.3) / (self.edge_share * words + 0.3)) / 1.5)

    def _productivity(self, out: Writer, strings: memoryview, given: memoryview[Any]) -> None:
        side, slot = out.side, out.slot
        string, on = strings[side, slot], strings[side, slot + 1 - 2 * side]
        words = self.words[string]
        out.put(3 * given[3, side, slot])
        out.put(3 * given[4, side, slot])
        for is_bound in range(2):
            hits = self.bound[string] if is_bound else self.free[string]
            chance = self.lucky_bound[string] if is_bound else self.lucky_free[string]
            hits_on = self.bound_on[on] if is_bound else self.free_on[on]
            chance_on = self.lucky_bound_on[on] if is_bound else self.lucky_free_on[on]
            out.put(2 * (hits + 0.3) / (words + 2))
            out.put(3 * (hits - chance) / (words - chance + 4))
            out.put(3 * (hits_on - chance_on) / (self.words_on[on] - chance_on + 4))
            out.put(log((hits + 1) / (chance + 1)))
            out.put(3 * log1p(max(hits - chance, 0)) / self.scale)

    def _spelling(
        self, out: Writer, text: memoryview, given: memoryview[Any], start: int, end: int
    ) -> None:
        side, slot = out.side, out.slot
        information, length = given[0, side, slot], end - slot if side else slot - start
        out.put(log(information / self.scale + 0.1))
        out.put(log(information / 8 + 0.1))
        out.put(length == 1)
        out.put(length == 2)
        out.put((information - given[0, side, slot - 1 + 2 * side]) / 3 - 1)
        out.put(given[6, 0, slot - 1 + side])
        out.put(_is_doubled(text, side, slot, start, end))
        out.put(text[slot - 1] == text[slot])


class SecondTurn:
    def __init__(
        self, scale: float, usual: float, morphs: Morphs, tables: dict[str, Table]
    ) -> None:
        self.scale, self.usual, self.morphs = scale, usual, morphs
        self.cuts, self.cuts_on = tables["cuts"], tables["cuts_on"]
        self.inside, self.inside_on = tables["inside"], tables["inside_on"]
        # Rows: the words, the beliefs in a cut, and the slots inside a word.
        self.windows = tables["windows"]
        self.word_of_string, self.stored = tables["word_of_string"], tables["beliefs"]
        self.starts, self.ends = tables["starts"], tables["ends"]

    def fill(
        self,
        text: memoryview,
        strings: memoryview,
        contexts: memoryview,
        given: memoryview[Any],
        beliefs: memoryview,
        counted: memoryview,
        read: memoryview[Any],
        work: memoryview[Any],
        cues: memoryview[Any],
    ) -> None:
        """`read` is zeros, with three rows more than `Morphs.read` fills; no word is `counted`."""
        for slot in range(len(text)):
            is_edge = slot == 0 or text[slot] == 0 or text[slot - 1] == 0
            belief = cython.cast(cython.float, beliefs[slot]) / cython.cast(cython.float, 255)
            read[15, slot] = 1.0 if is_edge else min(max(belief, 0.002), 0.998)
            alone = exp(given[0, 0, slot] - given[0, 0, slot + 1]) if text[slot] else 1.0
            after, alike = contexts[0, 0, slot], contexts[3, 0, slot]
            read[16, slot] = alone
            read[17, slot] = (self.windows[0, alike] + 10 * alone) / (self.windows[0, after] + 10)
        self.morphs.read(text, read[15], counted, read[16:], read, work)
        out, start = Writer(cues), 0
        for end in range(len(text)):
            if text[end]:
                continue
            for side in range(2):
                parent = _parent(given, beliefs, side, start, end)
                for slot in range(start + 1, end):
                    out.start(side, slot)
                    self._agreement(out, strings, contexts)
                    _code_length(out, given, beliefs, read, start, end)
                    self._inheritance(
                        out, self.word_of_string[strings[side, parent]], parent, start, end
                    )
            start = end + 1

    def _agreement(self, out: Writer, strings: memoryview, contexts: memoryview) -> None:
        side, slot = out.side, out.slot
        string, on = strings[side, slot], strings[side, slot + 1 - 2 * side]
        out.put(self._mean(self.cuts[string], self.inside[string]))
        out.put(self._mean(self.cuts_on[on], self.inside_on[on]))
        for near in range(7):
            context = contexts[near, side, slot]
            out.put(self._mean(self.windows[1, context], self.windows[2, context]))
        out.put(3 * log1p(self.cuts[string]) / self.scale)

    def _mean(self, cuts: float, words: float) -> float:
        return 4 * sqrt((cuts + self.usual) / (words + 1)) - 2

    def _inheritance(self, out: Writer, word: int, parent: int, start: int, end: int) -> None:
        side, slot = out.side, out.slot
        if word < 0 or (slot <= parent if side else slot >= parent):
            out.put(0)
            return
        place = self.ends[word] - (end - slot) if side else self.starts[word] + slot - start
        out.put(2 * self.stored[place] / 255.0 - 1)


def _code_length(
    out: Writer,
    given: memoryview[Any],
    beliefs: memoryview,
    read: memoryview[Any],
    start: int,
    end: int,
) -> None:
    side, slot, others = out.side, out.slot, 0
    for other in range(slot + 1 if side else start + 1, end if side else slot):
        others += beliefs[other]
    out.put(_logit(beliefs[slot] / 255.0, 0.005) / 2)
    out.put(_logit(min(max(read[13, slot], 0), 1), 0.002) / 2)
    out.put(_logit(min(max(read[14, slot], 0), 1), 0.002) / 2)
    out.put(2 * read[12, slot])
    out.put(2 * read[side, slot])
    out.put(2 * sqrt(read[2 + side, slot]))
    for row in range(4, 10, 2):
        out.put(2 * read[row + side, slot])
    out.put(log(read[10 + side, slot] * given[0, 0, end] / (end - start) / 8 + 0.1))
    out.put(sqrt(others / 255.0))


def _parent(given: memoryview[Any], beliefs: memoryview, side: int, start: int, end: int) -> int:
    """The slot that cuts off the longest word at this side; or the side's own edge, for none."""
    for step in range(1, end - start):
        slot = start + step if side else end - step
        if given[1, side, slot] > 0 and beliefs[slot] / 255.0 > 0.25:
            return slot
    return end if side else start


def _is_doubled(text: memoryview, side: int, slot: int, start: int, end: int) -> bool:
    if side:
        return slot + 1 < end and text[slot] == text[slot + 1]
    return slot - 2 >= start and text[slot - 1] == text[slot - 2]


def _entropy(words: float, spread: float, alike: float) -> float:
    """Of the next letter, once the word itself is counted among those that go on alike."""
    gained = (alike + 1) * log(alike + 1) - alike * log(max(alike, 1))
    return log(words + 1) - (spread + gained) / (words + 1)


def _logit(probability: float, margin: float) -> float:
    return log((probability + margin) / (1 - probability + margin))
