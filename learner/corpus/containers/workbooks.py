"""The rows of .xlsx and .ods files, as they are unpacked.

python-calamine and openpyxl would do less: the first holds a sheet's whole rectangle in memory,
which one far cell makes gigabytes, and the second reads no .ods.
"""

from __future__ import annotations

import posixpath
import re
from collections.abc import Callable, Container, Iterator

from learner.corpus.containers.rows import Row
from learner.corpus.xml_events import MAX_RECORD_LENGTH, Handler, Record, Refusal, XmlEvents
from learner.errors import InputError

MAX_ROWS = 1 << 20
MAX_COLUMNS = 1 << 14
MAX_SHEETS = 1000
MAX_SHARED_TEXT = 1 << 28
MAX_REPEATS = 1000

# The bytes of a file in the workbook's zip.
Member = Callable[[str], Iterator[bytes]]

_CELL_NAME = re.compile(r"\$?([A-Za-z]{1,3})\$?[0-9]*")
_ESCAPE = re.compile(r"_x([0-9A-Fa-f]{4})_")


class Workbook:
    def __init__(self, name: str, member: Member, names: Container[str]) -> None:
        self._name = name
        self._member = member
        self._names = names
        self._strings: list[str] | None = None

    def rows(
        self, sheets: Container[str] | None = None, most: int = MAX_ROWS
    ) -> Iterator[tuple[str, Row]]:
        """The first `most` rows that are not empty, of these sheets or of all that are visible."""
        if "xl/workbook.xml" not in self._names:
            given: dict[str, int] = {}
            for sheet, row in self._pull("content.xml", _OdsContent()):
                given[sheet] = given.get(sheet, 0) + 1
                if given[sheet] <= most and (sheets is None or sheet in sheets):
                    yield sheet, row
            return
        for sheet, (path, is_visible) in self.xlsx_sheets().items():
            if is_visible if sheets is None else sheet in sheets:
                rows = self._pull(path, _XlsxSheet(sheet, self._shared_strings()))
                yield from (row for _, row in zip(range(most), rows, strict=False))

    def xlsx_sheets(self) -> dict[str, tuple[str, bool]]:
        relations = self._listed("xl/_rels/workbook.xml.rels", "Relationship")
        targets = {relation.get("Id"): relation.get("Target", "") for relation in relations}
        sheets = {}
        for sheet in self._listed("xl/workbook.xml", "sheet"):
            key = next((value for name, value in sheet.items() if name.endswith(":id")), None)
            path = posixpath.normpath(posixpath.join("/xl", targets.get(key, ""))).lstrip("/")
            sheets[sheet.get("name", "")] = path, sheet.get("state", "visible") == "visible"
        return sheets

    def _shared_strings(self) -> list[str]:
        if self._strings is None:
            handler = _SharedStrings()
            if "xl/sharedStrings.xml" in self._names:
                self._read("xl/sharedStrings.xml", handler)
            self._strings = handler.strings
        return self._strings

    def _listed(self, path: str, element: str) -> list[dict[str, str]]:
        self._read(path, handler := _Listing(element))
        return handler.found

    def _read(self, path: str, handler: Handler) -> None:
        for _ in self._steps(path, handler):
            pass

    def _pull(self, path: str, handler: _Sheet) -> Iterator[tuple[str, Row]]:
        for _ in self._steps(path, handler):
            rows, handler.rows = handler.rows, []
            for sheet, number, repeats, cells in rows:
                spread = [cells.get(column, "") for column in range(max(cells) + 1)]
                yield from ((sheet, (number + more, spread)) for more in range(repeats))

    def _steps(self, path: str, handler: Handler) -> Iterator[None]:
        if path not in self._names:
            raise InputError(f"{self._name} is a damaged workbook: it lacks {path[:80]!r}")
        events = XmlEvents(f"{self._name}: {path[:80]!r}", handler)
        for chunk in self._member(path):
            events.feed(chunk)
            yield
        events.close()
        yield


class _Listing:
    """The attributes of each element of one name."""

    def __init__(self, element: str) -> None:
        self._element = element
        self.found: list[dict[str, str]] = []

    def start(self, name: str, attributes: dict[str, str]) -> None:
        if name == self._element:
            self.found.append(attributes)
            if len(self.found) > 2 * MAX_SHEETS:
                raise Refusal(f"lists more than {MAX_SHEETS:,} sheets")

    def end(self, name: str) -> None:
        pass

    def text(self, text: str) -> None:
        pass


class _XlsxText:
    """Gathers a string's runs, less the phonetic guides above them."""

    def __init__(self) -> None:
        self._text = Record()
        self._is_text = self._is_guide = False

    def start(self, name: str, attributes: dict[str, str]) -> None:
        self._is_guide |= name == "rPh"
        self._is_text = name in ("t", "v") and not self._is_guide

    def end(self, name: str) -> None:
        self._is_guide &= name != "rPh"
        self._is_text = False

    def text(self, text: str) -> None:
        if self._is_text:
            self._text.add(text)

    def take(self) -> str:
        return _ESCAPE.sub(lambda code: chr(int(code[1], 16)), self._text.take())


class _SharedStrings(_XlsxText):
    def __init__(self) -> None:
        super().__init__()
        self.strings: list[str] = []
        self._size = 0

    def end(self, name: str) -> None:
        super().end(name)
        if name == "si":
            self.strings.append(self.take())
            # A string costs memory even when it is empty.
            self._size += len(self.strings[-1]) + 50
            if self._size > MAX_SHARED_TEXT:
                raise Refusal("holds too much text to keep in memory; save it as CSV")


class _Sheet:
    """Gathers rows: the sheet, the row's number, its repeats, and its cells by column."""

    def __init__(self, sheet: str = "") -> None:
        self.rows: list[tuple[str, int, int, dict[int, str]]] = []
        self._sheet = sheet
        self._cells: dict[int, str] = {}
        self._row = self._column = self._length = 0

    def start(self, name: str, attributes: dict[str, str]) -> None:
        raise NotImplementedError

    def end(self, name: str) -> None:
        raise NotImplementedError

    def text(self, text: str) -> None:
        raise NotImplementedError

    def _put(self, text: str, repeats: int = 1) -> None:
        if text.strip():
            self._length += len(text) * repeats
            if self._column + repeats > MAX_COLUMNS or self._length > MAX_RECORD_LENGTH:
                raise Refusal(
                    f"has a row of over {MAX_COLUMNS:,} cells or {MAX_RECORD_LENGTH:,} characters"
                )
            self._cells.update(dict.fromkeys(range(self._column, self._column + repeats), text))
        self._column += repeats

    def _end_row(self, repeats: int = 1) -> None:
        if self._cells:
            if self._row + repeats > MAX_ROWS or repeats > MAX_REPEATS:
                raise Refusal(f"has over {MAX_ROWS:,} rows, or one row over {MAX_REPEATS:,} times")
            self.rows.append((self._sheet, self._row + 1, repeats, self._cells))
        self._row += repeats
        self._cells, self._column, self._length = {}, 0, 0


class _XlsxSheet(_Sheet):
    def __init__(self, sheet: str, strings: list[str]) -> None:
        super().__init__(sheet)
        self._strings = strings
        self._value = _XlsxText()
        self._type = ""

    def start(self, name: str, attributes: dict[str, str]) -> None:
        self._value.start(name, attributes)
        if name == "row":
            self._row = max(self._row, _whole(attributes.get("r", "1")) - 1)
        elif name == "c":
            self._type = attributes.get("t", "")
            if place := _CELL_NAME.fullmatch(attributes.get("r", "")):
                letters = enumerate(reversed(place[1].upper()))
                self._column = sum(26**i * (ord(letter) - 64) for i, letter in letters) - 1

    def end(self, name: str) -> None:
        self._value.end(name)
        if name == "row":
            self._end_row()
        elif name == "c":
            value = self._value.take()
            if self._type == "s" and value:
                if _whole(value) >= len(self._strings):
                    raise Refusal("has a cell whose text is missing from the workbook")
                value = self._strings[_whole(value)]
            self._put("" if self._type in ("e", "b") else value)

    def text(self, text: str) -> None:
        self._value.text(text)


class _OdsContent(_Sheet):
    def __init__(self) -> None:
        super().__init__()
        self._value = Record()
        self._number: str | None = None
        self._row_repeats = self._cell_repeats = 1
        self._paragraphs = self._comments = self._sheets = 0

    def start(self, name: str, attributes: dict[str, str]) -> None:
        own = {key.rpartition(":")[2]: value for key, value in attributes.items()}
        if name == "annotation" or self._comments:
            self._comments += 1
        elif name == "table":
            self._sheet, self._row, self._sheets = own.get("name", ""), 0, self._sheets + 1
            if self._sheets > MAX_SHEETS:
                raise Refusal(f"has more than {MAX_SHEETS:,} sheets")
        elif name == "table-row":
            self._row_repeats = _whole(own.get("number-rows-repeated", "1")) or 1
        elif name.endswith("table-cell"):
            self._cell_repeats = _whole(own.get("number-columns-repeated", "1")) or 1
            # What is shown may be rounded or grouped; an error or a truth value is no text.
            is_text = own.get("value-type") not in ("error", "boolean")
            self._number = own.get("value", own.get("date-value")) if is_text else ""
            self._value.take()
        elif name in ("p", "s", "tab", "line-break"):
            self._paragraphs += name == "p"
            self._value.add(" ")

    def end(self, name: str) -> None:
        if self._comments:
            self._comments -= 1
        elif name == "p":
            self._paragraphs -= 1
        elif name == "table-row":
            self._end_row(self._row_repeats)
        elif name.endswith("table-cell"):
            text = self._value.take().strip()
            self._put(text if self._number is None else self._number, self._cell_repeats)

    def text(self, text: str) -> None:
        if self._paragraphs and not self._comments:
            self._value.add(text)


def _whole(text: str) -> int:
    if not re.fullmatch(r"\s*[0-9]{1,10}\s*", text):
        raise Refusal(f"has {text[:20]!r} where a whole number should be")
    return int(text.strip())
