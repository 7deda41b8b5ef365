"""What a sample of texts looks like: glosses, phones, codes, or a usual language of translation."""

from __future__ import annotations

import re
from collections.abc import Sequence

# Leipzig's labels: `PL-child`, `read.PST`, `3SG`.
GLOSS = re.compile(
    r"[a-z][.:=-][123]?[A-Z]{2,}\b|\b[A-Z]{2,}[.:=-][a-z]|\b[123](?i:sg|pl|du)\b|\b[A-Z]{2,}[=-]$"
)
_LOOSE_AFFIX = re.compile(r"[=-]\w+|\w+[=-]")
_PHONE = re.compile(r"[^\w\s]?[A-Za-z@0-9\u00e6-\u02af\u03b2-\u03c7]{1,2}[\W\d\u02b0-\u02ff]{0,3}")
_WORD = re.compile(r"[^\W\d_]+")
# The commonest words of the languages into which field texts are mostly translated, less those
# that are short enough to be words of any language.
_LISTED = """
    the and are was were that this with they she his her you not have for is of to it he
    les des est une dans que qui pas elle los las del una por con está não uma der und ist das
    nicht yang dan itu tidak что это она они его
"""
COMMON_WORDS = frozenset(_LISTED.split())


def words_of(texts: Sequence[str]) -> list[str]:
    return _WORD.findall(" ".join(texts).lower())


def is_wider_language(texts: Sequence[str]) -> bool:
    words = words_of(texts)
    return sum(word in COMMON_WORDS for word in words) >= max(1, 0.15 * len(words))


def has_single_words(texts: Sequence[str]) -> bool:
    return 5 * sum(" " in text for text in texts) <= len(texts)


def other_than_text(texts: Sequence[str]) -> str:
    """What the texts seem to be if they are not words of a language, or else nothing."""
    tokens = " ".join(texts).split()
    if sum(bool(GLOSS.search(token)) for token in tokens) >= 0.25 * len(tokens):
        return "glosses"
    if sum(bool(_LOOSE_AFFIX.fullmatch(token)) for token in tokens) >= 0.25 * len(tokens):
        return "morphemes"
    if len(tokens) >= 6 and sum(bool(_PHONE.fullmatch(t)) for t in tokens) >= 0.9 * len(tokens):
        return "phones"
    unnumbered = {re.sub(r"\d+", "", text) for text in texts}
    is_numbered = all(any(map(str.isdigit, text)) for text in texts)
    if is_numbered and len(unnumbered) <= max(1, len(texts) // 10):
        return "ids"
    if len(tokens) == len(texts) and (
        all(text.isupper() and len(text) <= 3 for text in texts)
        or 10 * len(set(texts)) <= len(texts)
    ):
        return "codes"
    return ""
