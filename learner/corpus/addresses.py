"""URLs and e-mail addresses, which are neither learned nor cut."""

from __future__ import annotations

import re

# Searching for these is many times quicker than running the pattern over a whole text.
# Each has a character by which its absence shows quicker still.
_SIGNS = {"@": "@", "://": "/", "ww.": ".", "WW.": "W"}
_MAX_BEFORE_SIGN = 80
_TO_THE_END = r"[^\s\x00-\x1f<>\"“”«»\u3001\u3002\uff01\uff08\uff09\uff0c\uff1b\uff1f]"
_SCHEME = re.compile(r"[A-Za-z][A-Za-z0-9+]{1,15}\Z")
_USER = re.compile(r"(?:mailto:)?\w[\w.+%-]{0,63}\Z")
_DOMAIN = re.compile(r"@(?:[\w-]{1,63}+\.){1,8}[^\W\d_]{2,24}+")
_REST_OF_URL = re.compile(rf"://{_TO_THE_END}++")
_WWW = re.compile(rf"(?<![^\W_])[Ww]{{3}}\.(?=\w){_TO_THE_END}++")


def address_spans(text: str) -> list[tuple[int, int]]:
    """Where each address starts and ends, in order. Spans do not overlap."""
    spans = []
    for sign, character in _SIGNS.items():
        at = text.find(sign) if character in text else -1
        while at >= 0:
            span = _around(text, sign, at)
            if span:
                spans.append(span)
            at = text.find(sign, span[1] if span else at + 1)
    return merged(spans)


def merged(spans: list[tuple[int, int]]) -> list[tuple[int, int]]:
    """In order, and with those that overlap made one."""
    apart: list[tuple[int, int]] = []
    for start, end in sorted(spans):
        if apart and start < apart[-1][1]:
            start, last_end = apart.pop()
            end = max(end, last_end)
        apart.append((start, end))
    return apart


def without_addresses(text: str) -> str:
    """The text with a space in place of each address."""
    if not (spans := address_spans(text)):
        return text
    ends = [0, *(end for _, end in spans)]
    starts = [*(start for start, _ in spans), len(text)]
    return " ".join(text[end:start] for end, start in zip(ends, starts, strict=True))


def _around(text: str, sign: str, at: int) -> tuple[int, int] | None:
    before = max(at - _MAX_BEFORE_SIGN, 0), at
    if sign == "@":
        rest = _DOMAIN.match(text, at)
        opening = rest and _USER.search(text, *before)
    elif sign == "://":
        # The scheme comes first, since the rest may be as long as the text.
        opening = _SCHEME.search(text, *before)
        rest = opening and _REST_OF_URL.match(text, at)
    else:
        opening = rest = _WWW.match(text, max(at - 1, 0))
    return (opening.start(), rest.end()) if opening and rest else None
