"""The parts of a text that `segment` leaves as they are: addresses, and the glossary's matches."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence

from learner.corpus.addresses import address_spans, merged
from learner.corpus.words import AnySpelling, word_spans

_LINE = re.compile(r"[^\r\n]+")


def protected_spans(text: str, glossary: Sequence[re.Pattern[str]]) -> list[tuple[int, int]]:
    """In order, and apart. The glossary is matched line by line, so no chunking can show."""
    spans = address_spans(text)
    if not glossary:
        return spans
    for line in _LINE.finditer(text):
        at = line.start()
        for pattern in glossary:
            spans += [(at + m.start(), at + m.end()) for m in pattern.finditer(line[0]) if m[0]]
    return merged(spans)


def open_word_spans(
    text: str, spelling: AnySpelling, glossary: Sequence[re.Pattern[str]]
) -> Iterator[tuple[int, int]]:
    """Where the words are, in what is not protected."""
    done = 0
    for start, end in [*protected_spans(text, glossary), (len(text), len(text))]:
        yield from ((done + a, done + b) for a, b in word_spans(text[done:start], spelling))
        done = end
