"""Annotations with their times in a table, as ELAN and Audacity export them.

A row holds a tier's name, perhaps a speaker, times and a text. Under a header of times, each of
the other columns is a tier.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence

from learner.corpus.batch import Batch
from learner.corpus.formats.base import LineParser, Source
from learner.corpus.formats.table_layout import split_row

_TIME = re.compile(r"(?:[0-9]{1,3}:){0,3}[0-9]{1,12}(?:[.,][0-9]{1,20})?")
_TIME_COLUMN = re.compile(r"(?:Begin Time|End Time|Duration) - ")
_MEDIA_LINE = re.compile(r'"?#')


def is_annotation_table(lines: Sequence[str]) -> bool:
    rows = [_cells(line) for line in lines if not _MEDIA_LINE.match(line)]
    if rows and any(map(_TIME_COLUMN.match, rows[0])):
        return True
    timed = [(row, *span) for row in rows if (span := _times(row)) and span[1] - span[0] >= 2]
    if not timed or len(timed) < 0.8 * len(rows):
        return False
    if all(":" in row[first] for row, first, _ in timed):
        return True
    # Any table may have columns of numbers, but these run forwards under a few names.
    spans = [_span(row[first:last]) for row, first, last in timed]
    return (
        all("\t" in line for line in lines[-len(timed) :])
        and all(start < end for start, end in spans)
        and all(last < len(row) for row, _, last in timed)
        and 2 * len({tuple(row[:first]) for row, first, _ in timed}) <= len(timed)
        and all(first or "." in row[0] for row, first, _ in timed)
    )


class AnnotationTableParser(LineParser):
    def __init__(self, source: Source, lines_before: int = 0) -> None:
        from learner.corpus.formats.timed import TimedTiers

        super().__init__(source, lines_before)
        self._tiers = TimedTiers(source)
        self._header: list[str] = []

    def read_line(self, line: str) -> None:
        if not line.strip(" \t,;") or _MEDIA_LINE.match(line):
            return
        row = _cells(line)
        if any(map(_TIME_COLUMN.match, row)):
            self._header = row
        elif not (found := _times(row)):
            self.pass_over(line, "has no times")
        else:
            first, last = found
            span = _span(row[first:last])
            if self._header and not first:
                for name, text in zip(self._header, row, strict=False):
                    if not _TIME_COLUMN.match(name):
                        self._tiers.add_text(name, text, *span)
            else:
                name = row[0] if first else "text"
                self._tiers.tier(name).speaker = row[1] if first > 1 else ""
                self._tiers.add_text(name, "".join(row[last : last + 1]), *span)

    def take(self) -> list[Batch]:
        return []

    def close(self) -> Iterator[Batch]:
        return self._tiers.close()


def _cells(line: str) -> list[str]:
    separator = "\t" if "\t" in line else max(",;", key=line.count)
    # ELAN quotes cells in CSV only, but a spreadsheet does so with tabs too.
    is_quoted = separator != "\t" or line.count('"') % 2 == 0
    return [
        cell.strip() for cell in (split_row(line, separator) if is_quoted else line.split("\t"))
    ]


def _times(row: list[str]) -> tuple[int, int] | None:
    """Where the cells of times start and end. A tier's name and a speaker may come first."""
    first = next((n for n, cell in enumerate(row[:3]) if _TIME.fullmatch(cell)), None)
    if first is None:
        return None
    others = (n for n in range(first, len(row)) if not _TIME.fullmatch(row[n]))
    return first, next(others, len(row))


def _span(times: list[str]) -> tuple[float, float]:
    """The start and the end. Each may be written in several ways, one after the other."""
    shape = re.sub("[0-9]", "", times[0])
    end = next((time for time in times[1:] if re.sub("[0-9]", "", time) == shape), times[-1])
    return _seconds(times[0]), _seconds(end)


def _seconds(time: str) -> float:
    parts = reversed(time.replace(",", ".").split(":"))
    return float(sum(float(part) * 60**power for power, part in enumerate(parts)))
