"""What the parsers share."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, repeat
from operator import sub
from typing import TypeVar

from learner.corpus.batch import Batch
from learner.corpus.blocks import split_block
from learner.corpus.decoding import MAX_LINE_LENGTH
from learner.corpus.options import Notice, ReadOptions, Report
from learner.corpus.speech import Selection
from learner.corpus.spelling import Spelling
from learner.errors import InputError

T = TypeVar("T")


@dataclass(frozen=True, slots=True)
class Source:
    """The file being read, and how."""

    name: str
    options: ReadOptions
    report: Report
    live: bool
    selection: Selection


class Parser(ABC):
    """Takes blocks of lines that end in a line feed; only a piece of a very long line does not."""

    def __init__(self, source: Source, lines_before: int = 0) -> None:
        self.source = source
        self.line_number = lines_before

    @abstractmethod
    def feed(self, block: str) -> Iterator[Batch]: ...

    def close(self) -> Iterator[Batch]:
        yield from ()


class LineParser(Parser):
    """A parser for a format whose lines mean something only when they are whole."""

    _inside_long_line = False

    @abstractmethod
    def read_line(self, line: str) -> None: ...

    @abstractmethod
    def take(self) -> list[Batch]:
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


def excerpt(text: str) -> str:
    return repr(text if len(text) <= 40 else text[:40] + "…")


def split_fields(fields: Sequence[str], spelling: Spelling) -> Batch:
    """One utterance for each field. A field holds no line feed."""
    return split_block("\n".join([*fields, ""]), spelling)


def for_each_word(values: Sequence[T], batch: Batch) -> list[T]:
    """Each utterance's value, once for every word in it."""
    lengths = map(sub, batch.ends, [0, *batch.ends])
    return list(chain.from_iterable(map(repeat, values, lengths)))
