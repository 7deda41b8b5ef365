"""Where a word may be cut: never inside a letter, its accents, or a group of `--graphemes`."""

from __future__ import annotations

import unicodedata
from collections.abc import Sequence
from functools import cache

from learner.corpus.characters import (
    APOSTROPHES,
    MODIFIERS,
    TRAILING,
    ZWJ,
    ZWNJ,
    unicode_pattern,
)

_VOWEL_SIGN = r"\p{Indic_Syllabic_Category=Vowel_Dependent}"
# The viramas that join consonants into one conjunct.
_LINKER = r"[\u094d\u09cd\u0acd\u0b4d\u0c4d\u0d4d\u1039\u17d2\u1a60]"
_JOINS_THE_LAST = (
    rf"[\p{{M}}\p{{GCB=Extend}}\p{{GCB=SpacingMark}}{ZWJ}{ZWNJ}{MODIFIERS}{TRAILING}⁻"
    r"\p{GCB=V}\p{GCB=T}]"
)
# Suffixes begin at a dependent vowel sign, so a cut may fall before one that follows a consonant.
_INSIDE_A_LETTER = (
    rf"{_JOINS_THE_LAST}(?<![\p{{L}}\p{{Indic_Syllabic_Category=Nukta}}"
    rf"\p{{Indic_Syllabic_Category=Consonant_Medial}}"
    rf"\p{{Indic_Syllabic_Category=Consonant_Subjoined}}]{_VOWEL_SIGN})"
)
_JOINS_THE_NEXT = rf"[{ZWJ}{_LINKER}\p{{GCB=Prepend}}\p{{GCB=L}}]"
_STRAIGHT = str.maketrans(dict.fromkeys(APOSTROPHES, "'"))


def closed_offsets(text: str, graphemes: Sequence[str] = ()) -> list[int]:
    """The offsets at which no cut may fall, in no order, and perhaps with repeats.

    `text` is a normalised word, or many with a line feed after each. An offset may be that of a
    word's start or end, and so as high as `len(text)`.
    """
    closed: list[int] = []
    if not text.isascii():
        # Few lexicons hold any such character, and their alphabet is quicker to search.
        alphabet = "".join(set(text))
        if unicode_pattern(_JOINS_THE_LAST).search(alphabet):
            closed += [match.start() for match in unicode_pattern(_INSIDE_A_LETTER).finditer(text)]
        if unicode_pattern(_JOINS_THE_NEXT).search(alphabet):
            closed += [match.end() for match in unicode_pattern(_JOINS_THE_NEXT).finditer(text)]
    if graphemes:
        text = _caseless(text)
        for group in _groups(tuple(graphemes)):
            start = text.find(group)
            while start >= 0:
                closed += range(start + 1, start + len(group))
                start = text.find(group, start + 1)
    return closed


def cut_positions(word: str, graphemes: Sequence[str] = ()) -> Sequence[int]:
    """The offsets at which a normalised word may be cut."""
    if closed := set(closed_offsets(word, graphemes)):
        return [offset for offset in range(1, len(word)) if offset not in closed]
    return range(1, len(word))


@cache
def _groups(graphemes: tuple[str, ...]) -> list[str]:
    groups = (unicodedata.normalize("NFC", group).translate(_STRAIGHT) for group in graphemes)
    return sorted({_caseless(group) for group in groups if len(group) > 1})


def _caseless(text: str) -> str:
    """Of the same length as the text."""
    return text.replace("İ", "i").lower().replace("ς", "σ")
