"""Parts a phrase into its letters: the units between which a word boundary may fall."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise
from zlib import crc32

import numpy as np

from learner.arrays import Ints, State
from learner.corpus.characters import MEDIAL, SPACELESS, unicode_pattern
from learner.corpus.graphemes import closed_offsets
from learner.corpus.spelling import MAX_GRAPHEME_LENGTH, Spelling

# A suffix may start with a vowel sign, a small kana or a mark of repetition, but no word does.
_WRITTEN_FIRST = r"\p{Logical_Order_Exception}"
_NEVER_FIRST = (
    rf"[[\p{{M}}\p{{Indic_Syllabic_Category=Vowel_Dependent}}ぁぃぅぇぉっゃゅょゎァィゥェォッャュョヮー々ゝゞヽヾːˑ]"
    rf"--{_WRITTEN_FIRST}]"
)
_NEVER_LAST = rf"[{_WRITTEN_FIRST}{MEDIAL}']"
_SIGN = rf"[{SPACELESS}\p{{Hangul}}]"
_MOST_PHONEMES = 500
_LONGEST_PHONEME = 4


def numbered(letters: Sequence[str]) -> Ints:
    """The kernels' number for each letter, which needs no table of the alphabet."""
    return np.array(
        [ord(each) if len(each) == 1 else crc32(each.encode()) >> 1 | 1 << 30 for each in letters],
        np.int32,
    )


class Alphabet:
    """Spaces in a phrase mean nothing, unless nearly all that they part is one or two letters long.

    Then they part phonemes, and those of several letters are kept whole in unspaced lines too.
    """

    def __init__(self, spelling: Spelling, state: State | None = None) -> None:
        self._spelling = spelling
        # How many of the items that spaces parted had one letter, two, and more.
        self._sizes: list[int] = [int(n) for n in state["sizes"]] if state else [0, 0, 0]
        self._phonemes: set[str] = set(map(str, state["phonemes"])) if state else set()

    @property
    def has_spaced_phonemes(self) -> bool:
        one, two, more = self._sizes
        return 3 * one > one + two + more > 10 * more

    def observe(self, phrase: str) -> None:
        # In a script of syllables or word signs, such short items are words.
        if " " not in phrase or (not phrase.isascii() and unicode_pattern(_SIGN).search(phrase)):
            return
        items = phrase.split()
        sizes = [len(self._clusters(item)) for item in items]
        for size in sizes:
            self._sizes[min(size, 3) - 1] += 1
        for item, size in zip(items, sizes, strict=True) if self.has_spaced_phonemes else ():
            if 1 < size <= len(item) <= _LONGEST_PHONEME and len(self._phonemes) < _MOST_PHONEMES:
                self._phonemes.add(item)

    def letters(self, phrase: str) -> list[str]:
        if not self.has_spaced_phonemes:
            return self._clusters(phrase.replace(" ", ""))
        return [letter for item in phrase.split() for letter in self._grouped(item)]

    def to_state(self) -> State:
        return {"sizes": list(self._sizes), "phonemes": sorted(self._phonemes)}

    def _grouped(self, item: str) -> list[str]:
        """The longest known phoneme first."""
        clusters, letters, start = self._clusters(item), [], 0
        while start < len(clusters):
            ends = range(min(start + _LONGEST_PHONEME, len(clusters)), start + 1, -1)
            known = (end for end in ends if "".join(clusters[start:end]) in self._phonemes)
            end = next(known, start + 1)
            letters.append("".join(clusters[start:end]))
            start = end
        return letters

    def _clusters(self, text: str) -> list[str]:
        closed = set(closed_offsets(text, self._spelling.graphemes))
        if not (text.isascii() and text.isalpha()):
            closed.update(match.start() for match in unicode_pattern(_NEVER_FIRST).finditer(text))
            joining = unicode_pattern(_NEVER_LAST).finditer(text)
            closed.update(each.end() for each in joining if each[0] not in self._spelling.letters)
        if not closed:
            return list(text)
        # A pile of marks is parted all the same, so that no word grows too long to be stored.
        offsets = [0]
        for offset in range(1, len(text)):
            if offset not in closed or offset - offsets[-1] == MAX_GRAPHEME_LENGTH:
                offsets.append(offset)
        return [text[start:end] for start, end in pairwise([*offsets, len(text)])]
