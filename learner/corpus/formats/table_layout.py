"""Finds a table's separator, its header and the column that holds the text."""

from __future__ import annotations

import csv
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from learner.corpus.formats.counts import COUNT_COLUMNS, WORD_COLUMNS
from learner.corpus.formats.tier_names import Kind, kind_of, names_a_wider_language

SEPARATORS = ("\t", ",", ";", "|")
MAX_LINES_TO_HEADER = 20

TEXT_COLUMNS = (
    *("primary_text", "utterance", "text", "sentence", "transcription", "content", "body"),
    *(*WORD_COLUMNS[:5], "headword", "lexeme", "vernacular", "orthography", "analyzed_word"),
)
GLOSS_COLUMNS = ("gloss", "glosses", "translation", "meaning", "definition", "english")
_CHILDES_DB = frozenset(
    ("speaker_code", "speaker_role", "transcript_id", "target_child_age", "target_child_name")
)
_OTHER_COLUMNS = (
    *("id", "speaker", "label", "speaker_code", "speaker_role"),
    *(*COUNT_COLUMNS, *GLOSS_COLUMNS),
)
_NAME = re.compile(r"[^\W\d][\w.-]*(?: [\w.()-]+){0,2}|")


@dataclass(frozen=True, slots=True)
class Layout:
    """`header` is empty for a table that has none; `first_row` is an index into its lines."""

    separator: str
    header: list[str]
    column: int
    first_row: int

    def find(self, *names: str) -> int | None:
        return next((self.header.index(name) for name in names if name in self.header), None)


def split_row(record: str, separator: str) -> list[str]:
    if '"' not in record:
        return record.split(separator)
    if len(record) >= csv.field_size_limit():
        csv.field_size_limit(len(record) + 1)
    return next(csv.reader([record], delimiter=separator, skipinitialspace=True))


def column_key(name: str) -> str:
    return "_".join(name.strip().strip("'\"\ufeff").lower().split())


def is_childes_db(header: Sequence[str]) -> bool:
    return "gloss" in header and not _CHILDES_DB.isdisjoint(header)


def named_layout(lines: Sequence[str], column: str | None, min_columns: int = 2) -> Layout | None:
    """The layout by the first line that names the wanted column, or else a usual one."""
    for index, line in enumerate(lines[:MAX_LINES_TO_HEADER]):
        for separator in sorted(SEPARATORS, key=line.count, reverse=True):
            header = [column_key(cell) for cell in split_row(line, separator)]
            name = column_key(column) if column else _text_column(header)
            if name in header and name and sum(map(bool, header)) >= min_columns:
                return Layout(separator, header, header.index(name), index + 1)
    return None


def _text_column(header: list[str]) -> str | None:
    if is_childes_db(header):
        return "gloss"
    if usual := next((name for name in TEXT_COLUMNS if name in header), None):
        return usual
    if not any(name in GLOSS_COLUMNS for name in header):
        return None
    # Beside its glosses, a word list's column often bears the language's name.
    others = [name for name in header if name and name not in GLOSS_COLUMNS]
    others = [name for name in others if kind_of(name) > Kind.OTHER]
    others = [name for name in others if not names_a_wider_language(name)] or others
    is_header = all(map(_NAME.fullmatch, header))
    return others[0] if is_header and len(others) == 1 else None


def regular_layout(lines: Sequence[str]) -> Layout | None:
    """The layout by the separator that gives most lines one width, with its first row as header."""
    best: tuple[int, Layout] | None = None
    for separator in SEPARATORS:
        rows = [split_row(line, separator) for line in lines]
        widths = Counter(len(row) for row in rows if len(row) > 1)
        for width, count in widths.most_common(1):
            if 2 * count >= len(rows) and (best is None or count > best[0]):
                full = [i for i, row in enumerate(rows) if len(row) == width]
                first = next((i for i in full if all(rows[i][1:])), full[0])
                best = count, Layout(separator, list(map(column_key, rows[first])), 0, first + 1)
    return best[1] if best else None


def numbered_layout(lines: Sequence[str], number: int) -> Layout | None:
    """The first row is a header only if it holds a usual name for a column."""
    layout = named_layout(lines, None) or regular_layout(lines) or Layout("\t", [""], 0, 1)
    if number > len(layout.header):
        return None
    if layout.find(*TEXT_COLUMNS, *WORD_COLUMNS, *_OTHER_COLUMNS) is None:
        return Layout(layout.separator, [], number - 1, 0)
    return Layout(layout.separator, layout.header, number - 1, layout.first_row)


def layout_of_table(lines: Sequence[str]) -> Layout | None:
    """The layout, if a header of names stands above rows in a way that prose does not."""
    named = named_layout(lines, None)
    layout = named or regular_layout(lines)
    if layout is None:
        return None
    header, separator = lines[layout.first_row - 1], layout.separator
    if not all(_NAME.fullmatch(cell.strip()) for cell in split_row(header, separator)):
        return None
    rows = [split_row(line, separator) for line in lines[layout.first_row :]]
    fitting = [row for row in rows if len(row) == len(layout.header)]
    has_numbers = len(fitting) >= 2 and any(
        all(cell.strip().isdigit() for cell in cells) for cells in zip(*fitting, strict=True)
    )
    if separator in ",;" and f"{separator} " in header:
        is_table = named is not None and has_numbers
    elif named or layout.find(*GLOSS_COLUMNS) is not None:
        is_table = has_numbers or not rows or len(rows[0]) > 1
    else:
        is_table = has_numbers and len(fitting) >= 0.9 * len(rows)
    return layout if is_table else None
