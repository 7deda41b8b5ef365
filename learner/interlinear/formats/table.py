"""A table with a row for each sentence: the examples of a CLDF data set, or any spreadsheet.

The csv module cannot give a row back as it was quoted, so the cells are kept as they are written.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice

from learner.errors import InputError
from learner.interlinear import lines, notes
from learner.interlinear.options import Role
from learner.interlinear.records import Heading, Record, Source, Word, unspaced
from learner.interlinear.tiers import choose_tiers, named_tiers

_SEPARATORS = ",\t;|"
_MAX_ROWS_TO_HEADER = 20
_ROWS: tuple[Role, ...] = ("morphemes", "glosses", "pos")
_CLDF: dict[Role, str] = {"morphemes": "Analyzed_Word", "glosses": "Gloss", "pos": "POS"}
_PLAIN: dict[Role, str] = {"morphemes": "Morphemes", "glosses": "Glosses"}
_COMMENT = re.compile(r"comments?|notes?", re.I)
_NOTHING = ("NA", "#N/A", "NULL", "NaN")
# A spreadsheet would take a cell that starts so for a formula, unless an apostrophe comes first.
_FORMULA = re.compile(r"'*[=+@-]")


@dataclass(slots=True)
class _Row:
    line: int
    # As they are written, with their quotation marks.
    cells: list[str]
    ending: str

    def value(self, column: int | None) -> str:
        cell = (
            self.cells[column].strip(" \x1a") if column is not None and column < len(self) else ""
        )
        if len(cell) > 1 and cell[0] == cell[-1] == '"':
            cell = cell[1:-1].replace('""', '"')
        return cell.removeprefix("'") if _FORMULA.match(cell) else cell

    def values(self) -> list[str]:
        return [self.value(column).strip() for column in range(len(self))]

    def __len__(self) -> int:
        return len(self.cells)


class Table(Source):
    def read(self, text: str) -> None:
        self._separator, first = find_header(text, self.options.tiers) or ("", 0)
        if not self._separator:
            raise InputError(
                f"{self.name}: cannot find a row that names the columns; name the column of the "
                "text, as in --tiers text=Sentence"
            )
        self._rows = list(_rows(text, self._separator))
        self._header = self._rows[first]
        names = self._names = self._header.values()
        self._body = [row for row in self._rows[first + 1 :] if row.values() not in ([""], names)]
        # The changed cells by line and column, for a workbook.
        self.changes: dict[tuple[int, int], str] = {}
        samples = [
            {
                name: cell.replace("\\t", " ")
                for name, cell in zip(names, row.values(), strict=False)
            }
            for row in self._body[:2000]
        ]
        self.tiers = choose_tiers(self.name, [*filter(None, names)], samples, self.options.tiers)
        if words := self.tiers.pop("words", None):
            self.tiers.setdefault("text", words)
        self._is_cldf = "Primary_Text" in names
        analysed = [self._cell(row, "morphemes") for row in self._body]
        used = (own for own in ("\\t", "\t") if any(own in cell for cell in analysed))
        self._gap = next(used, "\t" if self._is_cldf and not any(analysed) else " ")
        self._comment = next((name for name in names if _COMMENT.fullmatch(name)), "Comment")
        pairs = [(row, self._record(row)) for row in self._body]
        self._sentences = [row for row, record in pairs if record.words]
        self.records = [record for _, record in pairs if record.words]
        forms = (item.form for r in self.records for word in r.words for item in word.items)
        self.style = lines.style_of(forms, "word")
        languages = {row.value(self._column("Language_ID")) for row in self._sentences} - {""}
        self.heading = Heading(language=min(languages) if len(languages) == 1 else "")
        if len(languages) > 1:
            self.remarks.append(
                f"Its examples are in {len(languages):,} languages, by their Language_ID, "
                "and are all taken for one."
            )

    def _column(self, name: str | None) -> int | None:
        return self._names.index(name) if name and name in self._names else None

    def _cell(self, row: _Row, role: Role) -> str:
        cell = row.value(self._column(self.tiers.get(role)))
        return "" if cell in _NOTHING and role != "glosses" else cell

    def _record(self, row: _Row) -> Record:
        if any(row.values()[len(self._names) :]):
            raise InputError(
                f"{self.name}, line {row.line} has more cells than the header; "
                f"a cell that holds {self._separator!r} needs quotation marks"
            )
        text, *rows = (self._cell(row, role).replace("\\t", "\t") for role in ("text", *_ROWS))
        if self.tiers.get("text") == self.tiers.get("morphemes") and not rows[1]:
            rows[0] = text if lines.is_segmented(text) else ""
        words, problem = lines.read_lines(text, *rows)
        comment = row.value(self._column(self._comment))
        record = Record(notes.as_noted(words, comment), f"line {row.line}", problem=problem)
        record.translation = unspaced(self._cell(row, "translation"), " ")
        record.reference = unspaced(self._cell(row, "reference"), " ")
        return record

    def update(self, number: int, words: Sequence[Word]) -> None:
        row, old = self._sentences[number], self.records[number]
        comment = row.value(self._column(self._comment))
        for place, role in enumerate(_ROWS):
            name = self.tiers.get(role) or (_CLDF if self._is_cldf else _PLAIN).get(role)
            was, line = (lines.row_of(own, place) for own in (old.words, words))
            if role == "pos" and not any(word.part_of_speech for word in words):
                continue
            if (
                name
                and name != self.tiers.get("text")
                and (was != line or not self._cell(row, role))
            ):
                if old.problem and role == "glosses" and self._cell(row, role):
                    comment = f"{comment} The glosses were: {self._cell(row, role)}".lstrip()
                self._set(row, name, self._gap.join(line))
        if (noted := notes.with_note(comment, words)) != row.value(self._column(self._comment)):
            self._set(row, self._comment, noted)

    def _set(self, row: _Row, name: str, text: str) -> None:
        if name not in self._names:
            for own in self._body:
                own.cells += [""] * (len(self._names) + 1 - len(own))
            self._names.append(name)
            self._set(self._header, name, name)
        column = self._names.index(name)
        row.cells += [""] * (column + 1 - len(row))
        row.cells[column] = _quoted(text, self._separator)
        self.changes[row.line, column] = text

    def text(self) -> str:
        return "".join(self._separator.join(row.cells) + row.ending for row in self._rows)

    @classmethod
    def skeleton(cls, records: Sequence[Record], heading: Heading) -> str:
        header = "ID,Language_ID,Primary_Text,Analyzed_Word,Gloss,Translated_Text,Comment\r\n"
        ids = [re.sub(r"[^A-Za-z0-9_-]", "_", record.reference) for record in records]
        if not all(ids) or len(set(ids)) < len(ids):
            ids = [str(number) for number in range(1, len(records) + 1)]
        rows = (
            [own, heading.language or "und", record.text, "", "", record.translation, ""]
            for own, record in zip(ids, records, strict=True)
        )
        return header + "".join(",".join(_quoted(c, ",") for c in row) + "\r\n" for row in rows)


def find_header(
    text: str, asked: Mapping[Role, str], *, is_table: bool = True
) -> tuple[str, int] | None:
    """The separator, and the number of the row that names most roles.

    Unless the file is known to be a table, a line of prose or a list of words must not pass.
    """
    wanted = {name.casefold() for name in asked.values()}
    found = []
    for separator in _SEPARATORS:
        rows = list(islice(_rows(text[: 1 << 16], separator), _MAX_ROWS_TO_HEADER))
        for number, row in enumerate(rows):
            names = [name for name in row.values() if name][:100]
            roles = set(named_tiers([name for name in names if len(name) > 2 or not number]))
            merit = len(roles) + 2 * sum(name.casefold() in wanted for name in names)
            if not merit or len(names) + is_table < 2 or max(map(len, names)) > 60:
                continue
            is_of_words = "words" in roles and "text" not in roles
            is_sure = merit > 1 and roles & {"text", "morphemes", "glosses"} and not is_of_words
            is_followed = all(len(below) > 1 for below in rows[number + 1 : number + 2])
            if is_table or (is_sure and is_followed) or merit > len(roles):
                found.append((-merit, number, -len(names), separator))
    return (min(found)[3], min(found)[1]) if found else None


def _rows(text: str, separator: str) -> Iterator[_Row]:
    own = re.escape(separator)
    pattern = re.compile(rf'( *"(?:[^"]++|"")*+" *|[^{own}\r\n]*+)({own}|\r\n?|\n|\Z)')
    row, breaks = _Row(1, [], ""), 0
    for match in pattern.finditer(text):
        if not match[0] and not row.cells:
            return
        row.cells.append(match[1])
        breaks += match[1].count("\n")
        if match[2] != separator:
            row.ending = match[2]
            yield row
            row, breaks = _Row(row.line + breaks + 1, [], ""), 0


def _quoted(text: str, separator: str) -> str:
    text = f"'{text}" if _FORMULA.match(text) else text
    needs_quotes = separator in text or re.search(r'["\r\n]|^ | $', text)
    return '"{}"'.format(text.replace('"', '""')) if needs_quotes else text
