"""UniMorph: a lemma, a form and its features on each line. The forms are a word list."""

from __future__ import annotations

import re

from learner.corpus.batch import Batch
from learner.corpus.formats.base import LineParser, Source
from learner.corpus.formats.counts import counted_batch

_FEATURES = re.compile(r"[A-Z][A-Z.]*+(?:[;|(][\w.+/{}()*,;|:=-]*+)?")
_PARTS_OF_SPEECH = ("N", "V", "ADJ", "ADV", "PRO", "DET", "NUM", "PROPN", "ART", "ADP", "AUX")


def form_of(line: str) -> str | None:
    """The shared tasks of some years put the features second."""
    cells = [cell.strip().strip('"') for cell in line.split("\t")]
    for form, features in ((1, 2), (2, 1)):
        # A word in capitals could pass for one feature, but no word holds a semicolon.
        if len(cells) in (3, 4) and _FEATURES.fullmatch(cells[features]) and ";" not in cells[form]:
            return cells[form]
    return None


def is_entry(line: str) -> bool:
    """Stricter than `form_of`: a word list with a part of speech and a gloss is no UniMorph."""
    tags = re.split(r"[\t;|.\x22]", line.strip())[1:]
    return ";" in line and form_of(line) is not None and any(t in _PARTS_OF_SPEECH for t in tags)


class UnimorphParser(LineParser):
    def __init__(self, source: Source, lines_before: int = 0) -> None:
        super().__init__(source, lines_before)
        self._forms: list[str] = []
        source.tell_choice("column", ["forms"], "--column 1", ["lemmas"])

    def read_line(self, line: str) -> None:
        cells = line.strip().split("\t")
        if (form := form_of(line.strip())) is not None:
            self._forms.append(form)
        elif len(cells) in (3, 4):
            self._forms.append(cells[1])
        elif line.strip() and not line.startswith(("#", "```")):
            self.reject(line, "is not a lemma, a form and its features, with tabs between")

    def take(self) -> list[Batch]:
        forms, self._forms = self._forms, []
        return [counted_batch(forms, [1] * len(forms), self.source)]
