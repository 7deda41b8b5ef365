"""Rows of cells as the TSV that the table readers take."""

from __future__ import annotations

import codecs
import re
from collections.abc import Iterable, Iterator

# A row's number, counted from 1, and its cells.
Row = tuple[int, list[str]]

_CHUNK_LENGTH = 1 << 16
_CONTROL = re.compile(r"[\x00-\x1f\ud800-\udfff]")
_NEEDS_QUOTES = re.compile(r'[",;|]')


def line_of(cells: list[str]) -> str:
    plain = (_CONTROL.sub(" ", cell) for cell in cells)
    return "\t".join(
        '"{}"'.format(cell.replace('"', '""')) if _NEEDS_QUOTES.search(cell) else cell
        for cell in plain
    )


def as_tsv(rows: Iterable[Row]) -> Iterator[bytes]:
    """Each row is on the line of its number, so that a message names the row."""
    yield codecs.BOM_UTF8
    parts: list[str] = []
    last = length = 0
    for number, cells in rows:
        parts.append("\n" * (number - last - 1) + line_of(cells) + "\n")
        last, length = max(number, last + 1), length + len(parts[-1])
        if length > _CHUNK_LENGTH:
            yield "".join(parts).encode()
            parts, length = [], 0
    yield "".join(parts).encode()
