"""The way in: bytes of any supported kind, to batches of words or to blocks of text.

`Reader` and `TextDecoder` are pushed chunks of bytes, so that an event loop can feed them. What
they yield, joined up, does not depend on where the chunks end. Their methods are lazy: exhaust
what one call returns before making the next.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from learner.corpus.batch import Batch
from learner.corpus.decoding import Decoder
from learner.corpus.options import FORMATS, Notice, ReadOptions, Report
from learner.corpus.sources import STANDARD_INPUT, find_sources, is_live, pump, source_name
from learner.corpus.speech import Selection
from learner.corpus.unpacking import Chooser, Unpacker
from learner.errors import InputError

if TYPE_CHECKING:
    from learner.corpus.document import Document

__all__ = [
    "FORMATS",
    "STANDARD_INPUT",
    "Notice",
    "ReadOptions",
    "Reader",
    "TextDecoder",
    "find_sources",
    "is_live",
    "read_batches",
    "read_blocks",
    "read_lines",
    "source_name",
]


class Reader(Unpacker[Batch]):
    """`feed(bytes)` and `close()` yield batches.

    A `live` input cannot be read again, so a line is yielded as soon as it is whole, and one that
    cannot be read is reported and passed over; in a file it is an InputError. Readers of several
    files can share a `selection`, to ask afterwards whether any speaker matched. `on_file` is
    told the name of each file in the input, before its first batch.
    """

    def __init__(
        self,
        name: str,
        options: ReadOptions,
        report: Report,
        *,
        live: bool,
        selection: Selection | None = None,
        on_file: Callable[[str], object] | None = None,
        choose: Chooser = list,
    ) -> None:
        # Commands that only decode text do not pay for importing the parsers.
        from learner.corpus.formats.base import Source

        self._source = partial(
            Source,
            options=options,
            report=report,
            live=live,
            selection=selection or Selection(options.speakers),
        )
        self._on_file = on_file
        self._document: Document | None = None
        super().__init__(name, self._open_document, report, choose, self)

    def flush(self) -> Iterator[Batch]:
        """For a stream that is given up: the whole lines that wait for what follows them."""
        return self._document.flush() if self._document else iter(())

    @property
    def document(self) -> Document | None:
        """The file that is being read, or was read last."""
        return self._document

    def choose_sheets(self, name: str, openings: dict[str, list[str]]) -> list[str]:
        from learner.corpus.formats.sheets import choose_sheets

        return choose_sheets(self._source(name), openings)

    def open_table(self, name: str) -> Document:
        return self._open_document(name, is_sheet=True)

    def _open_document(self, name: str, *, is_sheet: bool = False) -> Document:
        from learner.corpus.document import Document

        if self._on_file:
            self._on_file(name)
        source = self._source(name, live=False, is_sheet=True) if is_sheet else self._source(name)
        self._document = Document(source)
        return self._document


class TextDecoder(Unpacker[str]):
    """`feed(bytes)` and `close()` yield blocks of text that never end inside a word.

    Line ends are kept, and a line that cannot be read comes as an `Unreadable`. With `keep_ends`
    off, every line ends in one line feed, and a line that is passed over leaves nothing.
    """

    def __init__(
        self, name: str, encoding: str | None, report: Report, *, live: bool, keep_ends: bool = True
    ) -> None:
        super().__init__(
            name,
            lambda file: Decoder(
                file, encoding, report, live=live, keep_ends=keep_ends, mends=keep_ends
            ),
            report,
        )


class _LineDecoder(Unpacker[str]):
    """As `TextDecoder`, but a workbook gives its first sheet, with tabs between the cells."""

    def __init__(self, name: str, encoding: str | None, report: Report) -> None:
        self._decoder = partial(Decoder, report=report, live=False, keep_ends=False)
        super().__init__(name, partial(self._decoder, encoding=encoding), report, tables=self)

    def choose_sheets(self, name: str, openings: dict[str, list[str]]) -> list[str]:
        first, *others = openings
        if others:
            self._report(Notice("sheets", f"{name}: only the first sheet is read, {first!r}"))
        return [first]

    def open_table(self, name: str) -> Decoder:
        return self._decoder(name, None)


def read_batches(
    path: str | Path, options: ReadOptions, report: Report, selection: Selection | None = None
) -> Iterator[Batch]:
    """The batches of one file; `-` is standard input."""
    path = Path(path)
    reader = Reader(source_name(path), options, report, live=is_live(path), selection=selection)
    return pump(path, reader)


def read_blocks(
    path: str | Path, encoding: str | None, report: Report, *, keep_ends: bool = True
) -> Iterator[str]:
    """The text of one file, as a `TextDecoder` gives it; `-` is standard input."""
    path = Path(path)
    name, live = source_name(path), is_live(path)
    return pump(path, TextDecoder(name, encoding, report, live=live, keep_ends=keep_ends))


def read_lines(
    path: str | Path, encoding: str | None = None, report: Report | None = None
) -> Iterator[str]:
    """Every line of a file, without its line end. A line that cannot be read is an InputError."""

    def refuse(notice: Notice) -> None:
        if notice.raw is not None:
            raise InputError(notice.message.removesuffix(", and is passed over"))
        if report:
            report(notice)

    path, unfinished = Path(path), ""
    decoder = _LineDecoder(source_name(path), encoding, refuse)
    for block in pump(path, decoder):
        *lines, unfinished = (unfinished + block).split("\n")
        yield from lines
