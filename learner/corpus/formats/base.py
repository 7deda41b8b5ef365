"""What the parsers share."""

from __future__ import annotations

import re
from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import chain, repeat
from operator import sub
from typing import TypeVar

from learner.corpus.batch import Batch
from learner.corpus.blocks import split_block
from learner.corpus.characters import COLOUR_CODE
from learner.corpus.decoding import MAX_LINE_LENGTH
from learner.corpus.hints import Hints
from learner.corpus.hyphenation import join_hyphenated
from learner.corpus.options import Notice, ReadOptions, Report
from learner.corpus.phrases import split_phrases
from learner.corpus.speech import Selection
from learner.corpus.spelling import Spelling
from learner.errors import InputError

_MOST_LISTED = 30
_STYLE_TAG = re.compile(
    r"</?(?:(br|p|div|li|ul|ol|h[1-6])|a|b|i|u|em|strong|span|font|sub|sup)(?:[\s/][^<>]*+)?>"
)

T = TypeVar("T")


@dataclass(slots=True)
class Source:
    """The file being read, and how. A sheet's cells may be missing or extra at a row's end."""

    name: str
    options: ReadOptions
    report: Report
    live: bool
    selection: Selection
    is_sheet: bool = False
    spelling: Spelling = field(init=False)
    hints: Hints = field(init=False)

    def __post_init__(self) -> None:
        self.spelling = self.options.spelling
        self.hints = Hints(self.name, self.options, self.report, live=self.live)

    def split(self, text: str) -> Batch:
        """The words of the language's own text; each line feed ends an utterance."""
        self.hints.watch(text)
        return (split_phrases if self.options.unspaced else split_block)(text, self.spelling)

    def split_fields(self, fields: Sequence[str]) -> Batch:
        """One utterance for each field. A field holds no line feed."""
        return self.split("\n".join([*fields, ""]))

    def tell_choice(self, noun: str, taken: list[str], option: str, others: list[str]) -> None:
        message = (
            f"{self.name}: the text is taken from the {noun}{'s' * (len(taken) > 1)} "
            f"{listed(taken)}; {option} chooses another: {listed(others)}"
        )
        self.report(Notice("choice", message))

    def tell_guess(self, what: str, example: str, advice: str) -> None:
        """A warning: what is in doubt and what was taken, and the option that decides."""
        self.hints.guessed_format = None
        self.report(Notice("guess", f"{self.name}: {what}, as in {excerpt(example)}; {advice}"))


class Parser(ABC):
    """Takes blocks of lines that end in a line feed; only a piece of a very long line does not."""

    def __init__(self, source: Source, lines_before: int = 0) -> None:
        self.source = source
        self.line_number = lines_before

    @abstractmethod
    def feed(self, block: str) -> Iterator[Batch]: ...

    def close(self) -> Iterator[Batch]:
        yield from ()

    def reject(self, line: str, problem: str) -> None:
        """Refuse a file, which can be mended and read again; a stream cannot, so it goes on."""
        if not self.source.live:
            raise InputError(f"{self._place(line)} {problem}")
        self.pass_over(line, problem)

    def pass_over(self, line: str, problem: str) -> None:
        message = f"{self._place(line)} {problem}; it is passed over"
        self.source.report(Notice("malformed", message, 1, f"{line}\n".encode()))

    def _place(self, line: str) -> str:
        return f"{self.source.name}, line {self.line_number}: {excerpt(line)}"


class LineParser(Parser):
    """A parser for a format whose lines mean something only when they are whole."""

    _inside_long_line = False

    @abstractmethod
    def read_line(self, line: str) -> None: ...

    @abstractmethod
    def take(self) -> Iterable[Batch]:
        """What the lines have given since the last call."""

    def finish(self) -> None:
        """The input has ended."""

    def feed(self, block: str) -> Iterator[Batch]:
        *lines, unfinished = block.split("\n")
        if self._inside_long_line and lines:
            self._inside_long_line = False
            del lines[0]
        try:
            for line in lines:
                self.line_number += 1
                # Files joined end to end have a byte-order mark at the start of each.
                self.read_line(line.lstrip("\ufeff"))
            if unfinished and not self._inside_long_line:
                self._inside_long_line = True
                self.line_number += 1
                self.reject(unfinished, f"is longer than {MAX_LINE_LENGTH:,} characters")
        except InputError:
            yield from self.take()
            raise
        yield from self.take()

    def close(self) -> Iterator[Batch]:
        self.finish()
        yield from self.take()


def excerpt(text: str) -> str:
    return repr(text if len(text) <= 40 else text[:40] + "…")


def listed(names: Sequence[str]) -> str:
    more = f" and {len(names) - _MOST_LISTED:,} more" * (len(names) > _MOST_LISTED)
    return (", ".join(map(excerpt, names[:_MOST_LISTED])) or "none") + more


def without_styles(text: str) -> str:
    """A field less its colour codes and HTML. A tag alone may be an infix, as in `s<i>ulat`."""
    if "\x1b" in text:
        text = COLOUR_CODE.sub("", text)
    if "</" in text or "<br" in text:
        text = _STYLE_TAG.sub(lambda tag: " " if tag[1] else "", text)
    return text


def one_line(text: str, letters: str) -> str:
    """A text of several lines as one field."""
    return join_hyphenated(text, letters).replace("\n", " ") if "\n" in text else text


def for_each_word(values: Sequence[T], batch: Batch) -> list[T]:
    """Each utterance's value, once for every word in it."""
    lengths = map(sub, batch.ends, [0, *batch.ends])
    return list(chain.from_iterable(map(repeat, values, lengths)))
