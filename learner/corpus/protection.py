"""The parts of a text that `segment` leaves as they are: addresses, and the glossary's matches."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, Protocol

from learner.corpus.addresses import address_spans, merged
from learner.corpus.words import AnySpelling, word_spans
from learner.errors import InputError

_LINE = re.compile(r"[^\r\n]+")
_SECONDS_A_LINE = 2.0


class Term(Protocol):
    """An entry of the glossary."""

    def finditer(self, line: str, /) -> Iterable[Any]: ...


class TimedPattern:
    """A user's regular expression, with a time limit, since some take for ever."""

    def __init__(self, source: str) -> None:
        import regex

        # The syntax is that of `re`, which also has the clearer messages.
        re.compile(source)
        self._pattern = regex.compile(source, regex.VERSION0)

    def finditer(self, line: str, /) -> Iterable[Any]:
        try:
            return list(self._pattern.finditer(line, timeout=_SECONDS_A_LINE))
        except (TimeoutError, MemoryError):
            raise InputError(
                f"--glossary {self._pattern.pattern!r} takes over {_SECONDS_A_LINE:g} seconds on "
                f"the line {line[:40]!r}; a repeat inside a repeat is the usual cause"
            ) from None


def protected_spans(text: str, glossary: Sequence[Term]) -> list[tuple[int, int]]:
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
    text: str, spelling: AnySpelling, glossary: Sequence[Term]
) -> Iterator[tuple[int, int]]:
    """Where the words are, in what is not protected."""
    done = 0
    for start, end in [*protected_spans(text, glossary), (len(text), len(text))]:
        yield from ((done + a, done + b) for a, b in word_spans(text[done:start], spelling))
        done = end
