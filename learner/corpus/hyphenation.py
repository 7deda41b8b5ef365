"""Puts together a word that was hyphenated over a line end. The number of lines stays the same."""

from __future__ import annotations

import re
import unicodedata

_HYPHENS = "-\u00ad\u2010\u058a\u2e17"
_MAX_TOKEN = 200
_LINE_END = r"[ \t]{0,8}+\r?\n"
_CONTINUATION = re.compile(rf"[ \t]{{0,40}}+([^\W\d_]\S{{0,{_MAX_TOKEN}}}+)(?!\S)([ \t]*+\S)?")


def join_hyphenated(text: str, letters: str = "") -> str:
    """`was walk-⏎ing home` becomes `was walking⏎ home`. A hyphen that is a letter stays."""
    parts: list[str] = []
    done = 0
    for start, end in _breaks(text):
        rest = _CONTINUATION.match(text, end)
        if rest is None or start < done or not _ends_in_letter(text[start - 1 : start]):
            continue
        opening = text[max(start - _MAX_TOKEN, 0) : start].rpartition("\n")[2]
        # Two lines of one token each are entries of a list, such as `wa-` and `toto`.
        is_list = not rest[2] and len(opening.split()) == 1
        is_new_sentence = rest[1][0].isupper() and not (opening[-2:] + rest[1][:2]).isupper()
        if not (is_list or is_new_sentence or rest[1][-1] in _HYPHENS):
            parts += text[done : start + (text[start] in letters)], rest[1], "\n"
            done = rest.end(1)
    return "".join([*parts, text[done:]]) if parts else text


def undecided_end(text: str) -> int:
    """Where the last line starts, if the next line may continue its last word; else the end."""
    if not text.endswith("\n") or not text[-10:-1].rstrip(" \t").endswith(tuple(_HYPHENS)):
        return len(text)
    return text.rfind("\n", 0, -1) + 1


def _breaks(text: str) -> list[tuple[int, int]]:
    # A pattern that starts with one fixed character is searched for several times quicker.
    found = (re.finditer(hyphen + _LINE_END, text) for hyphen in _HYPHENS if hyphen in text)
    return sorted(match.span() for matches in found for match in matches)


def _ends_in_letter(character: str) -> bool:
    return bool(character) and unicodedata.category(character)[0] in "LM"
