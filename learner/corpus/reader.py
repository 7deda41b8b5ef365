"""The way in: bytes of any supported kind, to batches of words or to blocks of text.

`Reader` and `TextDecoder` are pushed chunks of bytes, so that an event loop can feed them. What
they yield, joined up, does not depend on where the chunks end. Their methods are lazy: exhaust
what one call returns before making the next.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from pathlib import Path

from learner.corpus.batch import Batch
from learner.corpus.decoding import Decoder
from learner.corpus.options import FORMATS, Notice, ReadOptions, Report
from learner.corpus.sources import STANDARD_INPUT, find_sources, is_live, pump, source_name
from learner.corpus.speech import Selection
from learner.corpus.unpacking import Unpacker
from learner.errors import InputError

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
    ) -> None:
        # Commands that only decode text do not pay for importing the parsers.
        from learner.corpus.document import Document
        from learner.corpus.formats.base import Source

        chosen = selection or Selection(options.speakers)

        def open_file(file: str) -> Document:
            if on_file:
                on_file(file)
            return Document(Source(file, options, report, live, chosen))

        super().__init__(name, open_file, report)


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
            lambda file: Decoder(file, encoding, report, live=live, keep_ends=keep_ends),
            report,
        )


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
    decoder = TextDecoder(source_name(path), encoding, refuse, live=False, keep_ends=False)
    for block in pump(path, decoder):
        *lines, unfinished = (unfinished + block).split("\n")
        yield from lines
