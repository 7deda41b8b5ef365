"""What a word is, in any script.

A word is a run of letters, with their combining marks and joiners, and with any apostrophe or
other medial mark that stands between two letters. Everything else separates words. Each function
takes a `Spelling`, or just a language code.
"""

from __future__ import annotations

import re
import string
import unicodedata
from collections.abc import Container, Iterator
from functools import cache, cached_property
from itertools import chain

from learner.corpus.addresses import without_addresses
from learner.corpus.batch import Batch
from learner.corpus.characters import (
    APOSTROPHES,
    HEBREW,
    IGNORED,
    MEDIAL,
    MODIFIERS,
    SPACELESS,
    TRAILING,
    ZWJ,
    ZWNJ,
    escaped,
    unicode_pattern,
)
from learner.corpus.hyphenation import join_hyphenated
from learner.corpus.spelling import Spelling
from learner.corpus.spelling import casing as casing

MAX_WORD_LENGTH = 100

AnySpelling = Spelling | str | None

_MAX_CACHED_TOKENS = 100_000
_TRUE_LETTER = rf"[\p{{L}}--{IGNORED}]"
_LAST_SEPARATOR = (
    rf"(?r)[^\p{{L}}\p{{M}}{IGNORED}{MODIFIERS}{TRAILING}{MEDIAL}{APOSTROPHES}\"⁻{{}}]"
)
# A joiner at the end of a word means something only after a mark, as in Malayalam.
_IDLE_JOINERS = rf"^[{ZWNJ}{ZWJ}]+|(?<![\p{{M}}{ZWNJ}{ZWJ}])[{ZWNJ}{ZWJ}]++$"
# Composing takes quadratic time over a pile of marks, and such a word is too long in any case.
_ENDLESS_MARKS = rf"(\p{{M}}{{{2 * MAX_WORD_LENGTH}}})\p{{M}}*+"

_ASCII_WORD = re.compile(r"[A-Za-z]+(?:'[A-Za-z]+)*")
_OUTER_APOSTROPHE = re.compile(rb"'(?:(?![A-Za-z\x80-\xff])|(?<![A-Za-z\x80-\xff]'))")
_DOTTED_I = re.compile("i\u0307+")
_CURLY = re.compile("[’‘＇]")
# Ligatures, the positional forms of Arabic, wide Latin letters, and Catalan's l with a dot.
_PRESENTATION_FORM = re.compile(
    "[\ufb00-\ufdff\ufe70-\ufefc\uff21-\uff3a\uff41-\uff5a]|[Ŀŀ](?=[lL])"
)
# In UTF-8, every Hebrew letter starts with one of these.
_HEBREW_BYTES = (b"\xd7", b"\xef\xac", b"\xef\xad")


class Rules:
    """One spelling's patterns and tables, each made when it is first needed."""

    def __init__(self, spelling: Spelling) -> None:
        self.keep_case = spelling.keep_case
        self.graphemes = spelling.graphemes
        self.is_turkic = casing(spelling) == "turkic" and not self.keep_case
        letters = spelling.letters + unicodedata.normalize("NFC", spelling.letters)
        letters += letters.lower() + (APOSTROPHES if set(letters) & set(APOSTROPHES) else "")
        self.letters = "".join(sorted(set(letters)))
        # A group such as `tl'` makes its mark a letter there, and nowhere else.
        self._groups = [
            group
            for group in spelling.graphemes
            if any(map(str.isalpha, group)) and not all(map(_is_letter_or_mark, group))
        ]
        # Whether ASCII words are letters and inner apostrophes, and nothing else.
        self.is_plain = not self.letters and not self._groups
        self.marks = self.letters + "".join(self._groups)
        self.ignored = f"[{IGNORED}--[{escaped(self.letters)}]]" if self.letters else IGNORED
        self._invisible = f"[{self.ignored}--[{ZWNJ}{ZWJ}]]+"
        self.tokens = _TokenCache(self)

    @cached_property
    def _word(self) -> str:
        extra, ignored = escaped(self.letters), self.ignored
        groups = "".join(f"{pattern}|" for pattern in _group_patterns(self._groups))
        first = rf"(?:{groups}[{_TRUE_LETTER}{MODIFIERS}{extra}])"
        inside = rf"[[\p{{L}}\p{{M}}{ignored}{MODIFIERS}{TRAILING}{extra}]--\u200b]"
        # A zero-width space is how scripts without spaces part their words; elsewhere it is noise.
        rest = (
            rf"(?:{groups}{inside}{'' if groups else '++'}|(?<!{SPACELESS})\u200b"
            rf"|(?<={TRAILING})⁻(?={TRAILING}))*+"
        )
        # Hebrew is often typed with quotation marks for its geresh and gershayim.
        hebrew = rf"(?<={HEBREW}\p{{M}}{{0,4}})"
        medial = rf"[{APOSTROPHES}]|(?<!{SPACELESS}){MEDIAL}|{hebrew}\"(?={HEBREW})"
        return rf"{first}{rest}(?:(?:{medial}){ignored}*+{first}{rest})*+(?:{hebrew}')?"

    @cached_property
    def ascii_table(self) -> bytes:
        """Folds ASCII letters and blanks ASCII separators; the rest of UTF-8 passes through."""
        table = bytearray(b" " * 128) + bytes(range(128, 256))
        for character in string.ascii_letters + "'\n":
            table[ord(character)] = ord(character if self.keep_case else character.lower())
        for character in self.marks + "I" * self.is_turkic:
            if character.isascii() and (character == "I" or not character.isalpha()):
                table[ord(character)] = ord(character)
        return bytes(table)

    @cached_property
    def word_bytes(self) -> bytes:
        """Translates each byte of UTF-8 to 1 if it may be part of a word, and to 0 if not."""
        return bytes(code > 32 or byte == ord('"') for byte, code in enumerate(self.ascii_table))

    def spans(self, text: str) -> Iterator[tuple[int, int]]:
        if self.is_plain and text.isascii():
            return (match.span() for match in _ASCII_WORD.finditer(text))
        letter = unicode_pattern(_TRUE_LETTER).search
        spans = (match.span() for match in unicode_pattern(self._word).finditer(text))
        return (span for span in spans if letter(text, *span))

    def fold(self, text: str) -> str:
        """Drop what is no part of a spelling, compose, and put in lower case."""
        if not text.isascii():
            text = unicode_pattern(self._invisible).sub("", text)
            text = _PRESENTATION_FORM.sub(_plain_form, text)
        return self.composed(text)

    def composed(self, text: str) -> str:
        if not text.isascii():
            if len(text) > 2 * MAX_WORD_LENGTH:
                text = unicode_pattern(_ENDLESS_MARKS).sub(r"\1", text)
            text = unicodedata.normalize("NFC", text)
        if self.keep_case:
            return text
        text = (text.replace("I", "ı") if self.is_turkic else text).lower()
        return text if text.isascii() else unicodedata.normalize("NFC", _DOTTED_I.sub("i", text))

    def normalise(self, word: str) -> str:
        return _tidied(self.fold(word))


@cache
def rules_for(spelling: AnySpelling) -> Rules:
    return Rules(spelling if isinstance(spelling, Spelling) else Spelling(spelling))


def normalise(word: str, spelling: AnySpelling = None) -> str:
    """The one spelling under which a word is learned and looked up."""
    return rules_for(spelling).normalise(word)


def stored_form(word: str, spelling: AnySpelling, stored: Container[str]) -> str:
    """As `normalise`, but a word that was stored under earlier rules is still found.

    Release 1.0 kept tatweel and ligatures, and wrote U+02BC between letters as an apostrophe.
    """
    if word in stored:
        return word
    rules = rules_for(spelling)
    normal = rules.normalise(word)
    if word.isascii() or (normal in stored and len(normal) == len(word)):
        return normal
    visible = unicode_pattern(rf"[\p{{Default_Ignorable_Code_Point}}--[{ZWNJ}{ZWJ}]]").sub("", word)
    earlier = unicode_pattern(r"(?<=[\p{L}\p{M}])ʼ(?=\p{L})").sub(
        "'", _tidied(rules.composed(visible))
    )
    return earlier if earlier in stored else normal


def word_spans(text: str, spelling: AnySpelling = None) -> Iterator[tuple[int, int]]:
    """Where each word starts and ends, in the text as it is spelled."""
    return rules_for(spelling).spans(text)


def split_words(text: str, spelling: AnySpelling = None) -> list[str]:
    """The normalised words of one utterance, however long they are."""
    if "\n" in text:
        text = join_hyphenated(text, rules_for(spelling).letters)
    return split_lines(text, spelling).words


def split_lines(text: str, spelling: AnySpelling = None) -> Batch:
    """The normalised words of a text, less its addresses; each line feed ends an utterance."""
    rules = rules_for(spelling)
    data = without_addresses(text).encode("utf-8", "replace")
    plain_ascii = rules.is_plain and not rules.is_turkic
    if not text.isascii() and any(start in data for start in _HEBREW_BYTES):
        plain_ascii = False
    else:
        data = data.translate(rules.ascii_table)
        if rules.is_plain:
            data = _OUTER_APOSTROPHE.sub(b" ", data)
    words: list[str] = []
    ends = []
    words_of = rules.tokens.__getitem__
    for line in data.decode().split("\n"):
        if plain_ascii and line.isascii():
            words += line.split()
        else:
            words += chain.from_iterable(map(words_of, line.split()))
        ends.append(len(words))
    ends.pop()
    return Batch(words, ends)


def last_word_break(text: str, spelling: AnySpelling = None) -> int:
    """An offset near the end of a long text at which it can be parted without making new words."""
    if space := max(text.rfind(" "), text.rfind("\t")) + 1:
        return space
    pattern = _LAST_SEPARATOR.replace("{}", escaped(rules_for(spelling).marks))
    if separator := unicode_pattern(pattern).search(text):
        return separator.end()
    # One endless word: both parts must stay too long to be learned.
    return len(text) - 10 * MAX_WORD_LENGTH


def _tidied(word: str) -> str:
    if word.isascii() or word.isalpha():
        return word
    return _CURLY.sub("'", unicode_pattern(_IDLE_JOINERS).sub("", word))


def _plain_form(match: re.Match[str]) -> str:
    """A few presentation forms stand for whole phrases or for a bare mark; those stay."""
    plain = unicodedata.normalize("NFKC", match[0])
    return plain if match[0].isalpha() and " " not in plain and "ـ" not in plain else match[0]


def _is_letter_or_mark(character: str) -> bool:
    return unicodedata.category(character)[0] in "LM"


def _group_patterns(groups: list[str]) -> list[str]:
    forms = {unicodedata.normalize(form, group) for group in groups for form in ("NFC", "NFD")}
    return [
        "(?i-f:{})".format(
            "".join(f"[{APOSTROPHES}]" if sign in APOSTROPHES else escaped(sign) for sign in form)
        )
        for form in sorted(forms, key=lambda form: (-len(form), form))
    ]


class _TokenCache(dict[str, tuple[str, ...]]):
    """The words in each run of non-blank characters, worked out once."""

    def __init__(self, rules: Rules) -> None:
        self._rules = rules

    def __missing__(self, token: str) -> tuple[str, ...]:
        rules = self._rules
        words = tuple(rules.normalise(token[start:end]) for start, end in rules.spans(token))
        if len(token) <= MAX_WORD_LENGTH:
            if len(self) >= _MAX_CACHED_TOKENS:
                self.clear()
            self[token] = (token,) if words == (token,) else words
        return words
