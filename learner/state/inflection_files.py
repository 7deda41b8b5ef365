"""Reads UniMorph rows as lessons: a lemma, a form and its features on each line."""

from pathlib import Path

from learner.corpus.formats.unimorph import form_of
from learner.corpus.options import Report
from learner.corpus.reader import read_lines, source_name
from learner.errors import InputError
from learner.store.annotations import Inflection, checked_inflection


def read_inflections(
    path: Path, encoding: str | None = None, report: Report | None = None
) -> list[Inflection]:
    """A fourth column is ignored. The shared tasks of some years put the features second."""
    lines = enumerate(read_lines(path, encoding, report), 1)
    rows = [(number, line) for number, line in lines if line.strip() and line[:2] != "# "]
    cells = [[cell.strip() for cell in line.rstrip().split("\t")] for _, line in rows]
    second = sum(len(own) > 2 and own[1] != form_of("\t".join(own)) == own[2] for own in cells)
    found: list[Inflection] = []
    for (number, line), own in zip(rows, cells, strict=True):
        if not found and [cell.lower() for cell in own[:2]] == ["lemma", "form"]:
            continue
        try:
            if len(own) not in (3, 4):
                raise InputError("expected a lemma, a form and its features, with tabs between")
            form, features = own[2:0:-1] if 2 * second > len(rows) else own[1:3]
            found.append(checked_inflection(own[0], form, features))
        except InputError as error:
            raise InputError(
                f"{source_name(path)}, line {number}: cannot understand {line.strip()[:80]!r}; "
                f"{error}. Nothing in it is taught"
            ) from None
    return found
