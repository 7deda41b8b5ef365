"""Reads a sheet of a workbook as TSV, and writes changed cells back into an .xlsx file."""

from __future__ import annotations

import io
import re
import zipfile
import zlib
from collections.abc import Iterator, Mapping

from learner.corpus.containers.workbooks import Workbook
from learner.errors import InputError
from learner.interlinear import xml_tree
from learner.interlinear.files import MAX_FILE_BYTES
from learner.interlinear.xml_tree import Element, Tree

_NAMESPACE = "{http://schemas.openxmlformats.org/spreadsheetml/2006/main}"


def with_cells(data: bytes, name: str, sheet: str, cells: Mapping[tuple[int, int], str]) -> bytes:
    """`cells` are keyed by row, from 1, and column, from 0. Each is text, and never a formula."""
    try:
        return _rewritten(data, name, sheet, cells)
    except (zipfile.BadZipFile, zlib.error, EOFError, LookupError, ValueError) as error:
        raise InputError(f"{name} cannot be written back ({error}); add --to cldf") from None


def _rewritten(data: bytes, name: str, sheet: str, cells: Mapping[tuple[int, int], str]) -> bytes:
    with zipfile.ZipFile(io.BytesIO(data)) as old:
        if sum(info.file_size for info in old.infolist()) > MAX_FILE_BYTES:
            raise ValueError(f"it holds over {MAX_FILE_BYTES >> 20} MB")
        if "xl/workbook.xml" not in old.namelist():
            raise InputError(
                f"{name} cannot be written back; save it as .xlsx or CSV, or add --to cldf"
            )

        def member(path: str) -> Iterator[bytes]:
            yield old.read(path)

        path = Workbook(name, member, old.namelist()).xlsx_sheets()[sheet][0]
        tree = Tree(old.read(path).decode("utf-8-sig"), name, f"{_NAMESPACE}worksheet")
        _set_cells(tree, cells)
        written = io.BytesIO()
        with zipfile.ZipFile(written, "w") as new:
            for info in old.infolist():
                new.writestr(info, tree.text() if info.filename == path else old.read(info))
    return written.getvalue()


def _set_cells(tree: Tree, cells: Mapping[tuple[int, int], str]) -> None:
    rows: dict[int, Element] = {}
    number = 0
    for row in tree.root.iter(f"{_NAMESPACE}row"):
        rows[number := int(row.get("r") or number + 1)] = row
    for (number, column), text in cells.items():
        row, place = rows[number], _letters(column)
        row.attrib.pop("spans", "")
        places = [re.sub("[^A-Z]", "", c.get("r") or _letters(n)) for n, c in enumerate(row)]
        later = (c for c, own in zip(row, places, strict=True) if _order(own) >= _order(place))
        following = next(later, None)
        attributes = {"r": f"{place}{number}", "t": "inlineStr"}
        cell = tree.add(row, f"{_NAMESPACE}c", attributes, before=following)
        if following is not None and place in places:
            cell.attrib.update({"s": style} if (style := following.get("s")) else {})
            xml_tree.remove(following)
        tree.add(tree.add(cell, f"{_NAMESPACE}is"), f"{_NAMESPACE}t", text=text)
    # It says how far the cells reach, and readers that trust it would miss a new column.
    for dimension in tree.root.findall(f"{_NAMESPACE}dimension"):
        xml_tree.remove(dimension)


def _letters(column: int) -> str:
    return (_letters(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


def _order(letters: str) -> tuple[int, str]:
    return len(letters), letters
