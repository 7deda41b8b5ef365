"""CSV and TSV: one utterance a row. A childes-db table also names speakers and transcripts."""

from __future__ import annotations

import math
import re
from itertools import groupby

from learner.corpus.batch import Batch
from learner.corpus.blocks import split_block
from learner.corpus.decoding import MAX_LINE_LENGTH
from learner.corpus.formats import table_layout
from learner.corpus.formats.base import LineParser, Source, excerpt, listed, without_styles
from learner.corpus.formats.chat_words import plain_text
from learner.corpus.formats.counts import (
    COUNT_COLUMNS,
    NOT_A_COUNT,
    WORD_COLUMNS,
    counted_batch,
    whole_number,
)
from learner.corpus.formats.table_layout import Layout, column_key, split_row
from learner.corpus.options import Notice
from learner.corpus.speech import DAYS_IN_MONTH, Speech, Transcript
from learner.errors import InputError

_WORD_LIST_COLUMNS = (*WORD_COLUMNS, "headword", "lexeme")
_MISSING = frozenset({"NA", "N/A", "#N/A", "NULL", "NaN", "\\N"})
# childes-db stores ages in days, and its R package gives them in months.
_OLDEST_IN_MONTHS = 216


class TableParser(LineParser):
    def __init__(self, source: Source, lines_before: int = 0) -> None:
        super().__init__(source, lines_before)
        self._opening: list[tuple[int, str]] = []
        self._rows: _Rows | None = None
        self._record: list[str] = []
        self._record_length = 0

    def read_line(self, line: str) -> None:
        if self._rows is not None:
            self._read_record(self._rows, line)
        elif line.strip(' \t,;|"') and not re.fullmatch(r'"?sep=."?', line):
            self._opening.append((self.line_number, line))
            self._find_layout(last_chance=len(self._opening) >= table_layout.MAX_LINES_TO_HEADER)

    def finish(self) -> None:
        if self._rows is None and self._opening:
            self._find_layout(last_chance=True)
        if self._rows is not None and self._record:
            self._end_open_record(self._rows)

    def take(self) -> list[Batch]:
        return self._rows.take() if self._rows else []

    def _find_layout(self, *, last_chance: bool) -> None:
        column = self.source.options.column
        lines = [line for _, line in self._opening]
        layout = table_layout.named_layout(lines, column)
        if layout is None and (last_chance or self.source.live):
            if column and column.isascii() and column.isdigit():
                layout = table_layout.numbered_layout(lines, int(column))
            else:
                layout = table_layout.named_layout(lines, column, min_columns=1)
        if layout is None:
            if not last_chance:
                return
            layout = self._only_column(lines)
        self._rows = _Rows(self, layout)
        if not column and layout.header:
            names = split_row(lines[layout.first_row - 1], layout.separator)
            taken = names.pop(layout.column).strip()
            if others := [name.strip() for name in names if name.strip()]:
                self.source.tell_choice("column", [taken], "--column", others)
        last_read = self.line_number
        for number, line in self._opening[layout.first_row :]:
            self.line_number = number
            self._read_record(self._rows, line)
        self.line_number = last_read

    def _only_column(self, lines: list[str]) -> Layout:
        regular, column = table_layout.regular_layout(lines), self.source.options.column
        if regular is None and column is None:
            return Layout("\t", [], 0, 0)
        if regular and column is None and self.source.is_sheet:
            # A sheet's only column need not be its first.
            rows = (enumerate(split_row(line, "\t")) for line in lines)
            if len(filled := {index for row in rows for index, cell in row if cell}) == 1:
                return Layout("\t", [], filled.pop(), 0)
        names = ", ".join(excerpt(name) for name in (regular.header if regular else lines[:1])[:50])
        problem = f"has no column {column!r}" if column else "has no usual name for its text column"
        raise InputError(
            f"{self.source.name} {problem}; give --column a number from 1, or one of: {names}"
        )

    def _read_record(self, rows: _Rows, line: str) -> None:
        """A quoted cell may run over several lines."""
        if (
            len(self._record) == 1
            and rows.is_whole_tsv(self._record[0])
            and rows.is_whole_tsv(line)
        ):
            self._end_open_record(rows)
        if not self._record and '"' not in line:
            rows.add(line, line.split(rows.separator))
            return
        is_open = rows.ends_inside_quotes(f'"{line}' if self._record else line)
        self._record.append(line)
        self._record_length += len(line) + 1
        if not is_open:
            record = self._take_record()
            rows.add(record, split_row(record, rows.separator))
        elif self._record_length > MAX_LINE_LENGTH:
            self._end_open_record(rows)

    def _end_open_record(self, rows: _Rows) -> None:
        one_line, record = len(self._record) == 1, self._take_record()
        if one_line and rows.is_whole_tsv(record):
            # Many TSV files have no quoting: a quotation mark is just a character.
            rows.add(record, record.split("\t"))
        else:
            self.reject(record, "opens a quotation mark that is never closed")

    def _take_record(self) -> str:
        record, self._record, self._record_length = " ".join(self._record), [], 0
        return record


class _Rows:
    """Turns the rows under one header into batches."""

    def __init__(self, parser: TableParser, layout: Layout) -> None:
        self.separator = layout.separator
        self._parser = parser
        self._source = parser.source
        self._layout = layout
        self._code = layout.find("speaker_code", "speaker", "participant")
        self._role = layout.find("speaker_role", "role")
        self._age = layout.find("target_child_age")
        self._child = layout.find("target_child_name")
        self._child_id = layout.find("target_child_id")
        self._transcript_id = layout.find("transcript_id")
        self._language = layout.find("language")
        name = layout.header[layout.column] if layout.header else ""
        self._count = layout.find(*COUNT_COLUMNS) if name in _WORD_LIST_COLUMNS else None
        self._is_speech = name == "gloss" and table_layout.is_childes_db(layout.header)
        quoted, rest = ' *+"(?:[^"]++|"")*+', f"[^{self.separator}]*+"
        cell = f'(?:{quoted}"{rest}|(?! *+"){rest})[{self.separator}]'
        self._open_quote = re.compile(f"(?:{cell})*+{quoted}")
        self._variety = layout.find("language_id")
        self._varieties: set[str] = set()
        self._texts: list[str] = []
        self._counts: list[int] = []
        self._origins: list[Transcript] = []
        self._transcripts: dict[str, Transcript] = {}
        self._ages_in_days = False

    def ends_inside_quotes(self, line: str) -> bool:
        return self._open_quote.fullmatch(line) is not None

    def is_whole_tsv(self, line: str) -> bool:
        width = len(self._layout.header) or self._layout.column + 1
        return self.separator == "\t" and line.count("\t") + 1 >= width

    def add(self, record: str, cells: list[str]) -> None:
        header, column = self._layout.header, self._layout.column
        if not "".join(cells).strip():
            return
        if self._source.is_sheet:
            cells = (cells + [""] * (column + 1))[: max(len(header) or len(cells), column + 1)]
        if column >= len(cells):
            self._parser.pass_over(record, f"has no column {column + 1}")
            return
        text = cells[column].strip()
        if header and column_key(text) == header[column] and [*map(column_key, cells)] == header:
            return
        if header and "".join(cells[len(header) :]).strip():
            if column + 1 < len(header):
                self._parser.reject(record, f"has more cells than the header's {len(header)}")
                return
            text = " ".join(cells[column:])
        if not self._source.selection.takes(_cell(cells, self._code), _cell(cells, self._role)):
            return
        if self._variety is not None and len(self._varieties) < 2:
            self._note_variety(_cell(cells, self._variety))
        if self._count is not None:
            count = whole_number(_cell(cells, self._count))
            if count is None:
                self._parser.reject(record, NOT_A_COUNT)
            if not count:
                return
            self._counts.append(count)
        elif self._is_speech:
            self._origins.append(self._transcript(cells))
        self._texts.append("" if text in _MISSING else without_styles(text))

    def take(self) -> list[Batch]:
        texts, counts, origins = self._texts, self._counts, self._origins
        self._texts, self._counts, self._origins = [], [], []
        spelling = self._source.options.spelling
        if self._count is not None:
            return [counted_batch(texts, counts, self._source)]
        if not self._is_speech:
            return [self._source.split_fields(texts)]
        batches: list[Batch] = []
        for transcript, rows in groupby(zip(origins, texts, strict=True), lambda row: row[0]):
            spoken = [plain_text(text.split(), spelling.letters) for _, text in rows]
            batch = split_block("\n".join([*spoken, ""]), spelling.or_language(transcript.language))
            batches.append(Speech(batch.words, batch.ends, transcript=transcript))
        return batches

    def _note_variety(self, variety: str) -> None:
        self._varieties |= {variety} - {""}
        if len(self._varieties) > 1:
            message = (
                f"{self._source.name} holds several languages ({listed(sorted(self._varieties))} "
                "in Language_ID), and all are learned as one; keep only the rows of yours"
            )
            self._source.report(Notice("languages", message))

    def _transcript(self, cells: list[str]) -> Transcript:
        key = _cell(cells, self._transcript_id) or _given(_cell(cells, self._child))
        if key not in self._transcripts:
            self._transcripts[key] = Transcript(
                f"{self._source.name} #{key}" if key else self._source.name,
                self._months(_number(_cell(cells, self._age))),
                _cell(cells, self._language).partition(" ")[0] or None,
                child=_given(_cell(cells, self._child)),
                child_id=_given(_cell(cells, self._child_id)),
            )
        return self._transcripts[key]

    def _months(self, age: float | None) -> float | None:
        """One age too high for months shows that the whole column is in days."""
        if age is None:
            return None
        if age > _OLDEST_IN_MONTHS and not self._ages_in_days:
            self._ages_in_days = True
            for earlier in self._transcripts.values():
                earlier.age = earlier.age and earlier.age / DAYS_IN_MONTH
        return age / DAYS_IN_MONTH if self._ages_in_days else age


def _cell(cells: list[str], index: int | None) -> str:
    return cells[index].strip() if index is not None and index < len(cells) else ""


def _given(text: str) -> str:
    return "" if text in _MISSING else text


def _number(text: str) -> float | None:
    try:
        age = float(text.replace(",", "."))
    except ValueError:
        return None
    return age if 0 <= age < math.inf else None
