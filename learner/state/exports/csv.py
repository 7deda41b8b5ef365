"""The lexicon as CSV that a spreadsheet opens with its text unchanged."""

import csv
import io
from collections.abc import Iterable, Iterator, Sequence

from learner.arrays import State
from learner.engine import Learner
from learner.state.exports import lexicon

# Without it, Excel reads the file in the system's code page.
_BYTE_ORDER_MARK = "\ufeff"
_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")
# Users' sheets address columns by place, so a new one goes last.
_COLUMNS = (
    "word", "count", "morphs", "stem", "family", "signature", "transform", "category",
    "confidence", "long_term", "roles", "root", "taught", "prefix_signature",
    "parse", "gloss", "other_parses",
)  # fmt: skip


def csv_file(learner: Learner) -> Iterator[str]:
    return spreadsheet(_COLUMNS, lexicon(learner))


def spreadsheet(columns: Sequence[str], rows: Iterable[State]) -> Iterator[str]:
    """The first column is the rank, so a reader that keeps the mark spoils no name that matters."""
    yield _BYTE_ORDER_MARK + _line(["rank", *columns])
    for rank, row in enumerate(rows, 1):
        yield _line([rank, *(_cell(row[column]) for column in columns)])


def _cell(value: object) -> object:
    if isinstance(value, tuple):
        value = " ".join(value)
    elif isinstance(value, list):
        value = "; ".join(" ".join(filter(None, (own["parse"], own["gloss"]))) for own in value)
    is_formula = isinstance(value, str) and value.startswith(_FORMULA_STARTS)
    return f"'{value}" if is_formula else value


def _line(cells: list[object]) -> str:
    line = io.StringIO()
    csv.writer(line).writerow(cells)
    return line.getvalue()
