"""Reads UniMorph rows as lessons: a lemma, a form and its features on each line."""

import csv
from pathlib import Path

from learner.corpus.formats.unimorph import form_of
from learner.corpus.options import Report
from learner.corpus.reader import read_lines, source_name
from learner.errors import InputError
from learner.store.annotations import Inflection, checked_inflection

_HEADINGS = (("lemma",), ("form", "word", "wordform"), ("features", "tags", "msd"))
_EXPECTED = "expected a lemma, a form and its features, in that order, with tabs between"


def read_inflections(
    path: Path, encoding: str | None = None, report: Report | None = None
) -> list[Inflection]:
    """A fourth column is ignored. The shared tasks of some years put the features second."""
    lines = enumerate(read_lines(path, encoding, report), 1)
    rows = [(n, line) for n, line in lines if line.strip() and not line.startswith(("# ", "```"))]
    columns = _named_columns(rows[0][1]) if rows else None
    if columns:
        del rows[0]
    else:
        second = sum(map(_has_features_second, (line for _, line in rows)))
        columns = [0, 2, 1] if 2 * second > len(rows) else [0, 1, 2]
    found = []
    for number, line in rows:
        try:
            found.append(_row(line, columns))
        except (InputError, csv.Error) as error:
            raise InputError(
                f"{source_name(path)}, line {number}: cannot understand {line.strip()[:80]!r}; "
                f"{error}. Nothing in it is taught"
            ) from None
    return found


def _named_columns(line: str) -> list[int] | None:
    names = [cell.strip().strip('"').lower() for cell in line.split("\t")]
    found = [[n for n, name in enumerate(names) if name in own][:1] for own in _HEADINGS]
    return [own[0] for own in found] if all(found) else None


def _has_features_second(line: str) -> bool:
    cells = [cell.strip().strip('"') for cell in line.strip().split("\t")]
    return len(cells) > 2 and cells[1] != form_of(line.strip()) == cells[2]


def _row(line: str, columns: list[int]) -> Inflection:
    """A spreadsheet may put quotation marks around a cell."""
    cells = next(csv.reader([line.rstrip()], delimiter="\t", strict=True))
    if not max(columns) < len(cells) <= max(*columns, 3) + 1:
        raise InputError(_EXPECTED)
    lemma, form, features = (cells[column] for column in columns)
    if ";" in lemma + form:
        raise InputError(_EXPECTED)
    return checked_inflection(lemma, form, features)
