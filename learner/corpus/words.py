"""What a word is, in any script.

A word is a run of letters, with their combining marks and joiners, and with any apostrophe that
stands between two letters. Everything else separates words.
"""

from __future__ import annotations

import re
import string
import unicodedata
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import chain
from typing import TYPE_CHECKING

from learner.corpus.batch import Batch
from learner.corpus.spelling import Spelling

if TYPE_CHECKING:
    import regex

MAX_WORD_LENGTH = 100

_TURKIC = frozenset({"tr", "tur", "az", "aze", "crh", "gag"})
_ZWNJ, _ZWJ = "\u200c", "\u200d"
_MAX_CACHED_TOKENS = 100_000

# Translates each byte of UTF-8 to 1 if it may be part of a word, and to 0 if not.
WORD_BYTES = bytes(byte >= 128 or chr(byte).isalpha() or chr(byte) == "'" for byte in range(256))

SPACELESS = (
    r"[\p{Han}\p{Hiragana}\p{Katakana}\p{Thai}\p{Lao}\p{Khmer}\p{Myanmar}\p{Tai_Tham}"
    r"\p{New_Tai_Lue}\p{Javanese}\p{Balinese}\p{Yi}]"
)
_HIDDEN = r"\p{Default_Ignorable_Code_Point}"
_LETTER = rf"[\p{{L}}--{_HIDDEN}]"
# A zero-width space is how scripts without spaces part their words; elsewhere it is noise.
_REST = rf"(?:[[\p{{L}}\p{{M}}{_HIDDEN}]--\u200b]++|(?<!{SPACELESS})\u200b)*+"
_WORD = rf"{_LETTER}{_REST}(?:['’‘＇]{_HIDDEN}*+{_LETTER}{_REST})*+"
_LAST_SEPARATOR = rf"(?r)[^\p{{L}}\p{{M}}{_HIDDEN}'’‘＇]"
# Unicode's graphemes part some Burmese vowel signs, and Sinhala conjuncts, from their letters.
_GRAPHEME = rf"\X(?:(?:(?=\p{{M}})|(?<={_ZWJ}))\X)*"
_INVISIBLE = rf"[{_HIDDEN}--[{_ZWNJ}{_ZWJ}]]+"
# A joiner at the end of a word means something only after a mark, as in Malayalam.
_IDLE_JOINERS = rf"^[{_ZWNJ}{_ZWJ}]+|(?<![\p{{M}}{_ZWNJ}{_ZWJ}])[{_ZWNJ}{_ZWJ}]++$"
# Composing takes quadratic time over a pile of marks, and such a word is too long in any case.
_ENDLESS_MARKS = rf"(\p{{M}}{{{2 * MAX_WORD_LENGTH}}})\p{{M}}*+"
_APOSTROPHE = r"[’‘＇]|(?<=[\p{L}\p{M}])ʼ(?=\p{L})"

_ASCII_WORD = re.compile(r"[A-Za-z]+(?:'[A-Za-z]+)*")
_OUTER_APOSTROPHE = re.compile(rb"'(?:(?![Ia-z\x80-\xff])|(?<![Ia-z\x80-\xff]'))")
_DOTTED_I = re.compile("i\u0307+")


@cache
def unicode_pattern(source: str) -> regex.Pattern[str]:
    """Compile on first use, so that ASCII text never pays for importing `regex`."""
    import regex

    return regex.compile(source, regex.VERSION1)


def casing(language: Spelling | str | None) -> str:
    """The word rules that a language code selects: "turkic" (dotless i) or "standard"."""
    if isinstance(language, Spelling):
        language = language.language
    if language and language.lower().replace("_", "-").partition("-")[0] in _TURKIC:
        return "turkic"
    return "standard"


def fold(text: str, language: Spelling | str | None = None) -> str:
    """Drop invisible characters, compose, and put in lower case."""
    if not text.isascii():
        text = unicode_pattern(_INVISIBLE).sub("", text)
        if len(text) > 2 * MAX_WORD_LENGTH:
            text = unicode_pattern(_ENDLESS_MARKS).sub(r"\1", text)
        text = unicodedata.normalize("NFC", text)
    if language and casing(language) == "turkic":
        text = text.replace("I", "ı")
    text = text.lower()
    if text.isascii():
        return text
    return unicodedata.normalize("NFC", _DOTTED_I.sub("i", text))


def normalise(word: str, language: Spelling | str | None = None) -> str:
    """The one spelling under which a word is learned and looked up."""
    word = fold(word, language)
    if word.isascii() or (word.isalpha() and "ʼ" not in word):
        return word
    return unicode_pattern(_APOSTROPHE).sub("'", unicode_pattern(_IDLE_JOINERS).sub("", word))


def word_spans(text: str) -> Iterator[tuple[int, int]]:
    """Where each word starts and ends, in the text as it is spelled."""
    if text.isascii():
        return (match.span() for match in _ASCII_WORD.finditer(text))
    return (match.span() for match in unicode_pattern(_WORD).finditer(text))


def split_words(text: str, language: Spelling | str | None = None) -> list[str]:
    """The normalised words of a text, however long they are."""
    return split_lines(text, language).words


def split_lines(text: str, language: Spelling | str | None = None) -> Batch:
    """The normalised words of a text; each line feed ends an utterance."""
    rules = casing(language)
    data = text.encode("utf-8", "replace").translate(ascii_table(rules))
    lines = _OUTER_APOSTROPHE.sub(b" ", data).decode().split("\n")
    words: list[str] = []
    ends = []
    words_of = _token_cache(rules).__getitem__
    plain_ascii = rules == "standard"
    for line in lines:
        if plain_ascii and line.isascii():
            words += line.split()
        else:
            words += chain.from_iterable(map(words_of, line.split()))
        ends.append(len(words))
    ends.pop()
    return Batch(words, ends)


def last_word_break(text: str) -> int:
    """An offset near the end of a long text at which it can be parted without making new words."""
    if space := max(text.rfind(" "), text.rfind("\t")) + 1:
        return space
    if separator := unicode_pattern(_LAST_SEPARATOR).search(text):
        return separator.end()
    # One endless word: both parts must stay too long to be learned.
    return len(text) - 10 * MAX_WORD_LENGTH


def cut_positions(word: str) -> Sequence[int]:
    """The offsets at which a word may be cut: between graphemes."""
    if (
        word.isascii()
        or (highest := max(word)) < "\u0300"
        or (highest < "\u0590" and word.isalpha())
    ):
        return range(1, len(word))
    graphemes = unicode_pattern(_GRAPHEME).finditer(word)
    return [match.start() for match in graphemes][1:]


@cache
def ascii_table(rules: str) -> bytes:
    """Lower-cases ASCII letters and blanks ASCII separators; the rest of UTF-8 passes through."""
    table = bytearray(b" " * 128) + bytes(range(128, 256))
    for character in string.ascii_letters + "'\n":
        table[ord(character)] = ord(character.lower())
    if rules == "turkic":
        table[ord("I")] = ord("I")
    return bytes(table)


class _TokenCache(dict[str, tuple[str, ...]]):
    """The words in each run of non-blank characters, worked out once."""

    def __init__(self, language: str | None) -> None:
        self._language = language

    def __missing__(self, token: str) -> tuple[str, ...]:
        words = tuple(normalise(token[a:b], self._language) for a, b in word_spans(token))
        if len(token) <= MAX_WORD_LENGTH:
            if len(self) >= _MAX_CACHED_TOKENS:
                self.clear()
            self[token] = (token,) if words == (token,) else words
        return words


@cache
def _token_cache(rules: str) -> _TokenCache:
    return _TokenCache("tr" if rules == "turkic" else None)
