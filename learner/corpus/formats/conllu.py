"""CoNLL-U: the words as they were written, with their part of speech."""

from __future__ import annotations

import re

from learner.corpus.batch import Batch
from learner.corpus.characters import SPACELESS, unicode_pattern
from learner.corpus.formats.base import LineParser, Source, for_each_word
from learner.errors import InputError

_COLUMNS = 10
_NAMES = ("ID", "FORM", "LEMMA", "UPOS", "XPOS", "MISC")
_ID = re.compile(r"([0-9]{1,9})(?:([-.])([0-9]{1,9}))?")
_MAX_JOINED_LENGTH = 1000


def is_token_line(line: str) -> bool:
    cells = line.rstrip().split("\t")
    return (
        len(cells) == _COLUMNS
        and _ID.fullmatch(cells[0]) is not None
        and (cells[6] == "_" or cells[6].isdigit())
        and (cells[5] == "_" or "=" in cells[5])
    )


def _is_spaceless(letters: str) -> bool:
    return unicode_pattern(rf"{SPACELESS}|[ー々\p{{Tibetan}}]").search(letters) is not None


class ConlluParser(LineParser):
    """A multiword token such as `don't` stays whole, and takes the tag of its first part."""

    def __init__(self, source: Source, lines_before: int = 0) -> None:
        super().__init__(source, lines_before)
        self._forms: list[str] = []
        self._tags: list[str] = []
        self._ends: list[int] = []
        # CoNLL-U Plus names its columns, and may have any of them in any order.
        self._columns: list[str] = []
        self._start_sentence()

    def read_line(self, line: str) -> None:
        if not line.strip():
            self.finish()
        elif line.startswith("#"):
            key, _, value = line[1:].partition("=")
            if key.strip() in ("speaker", "speaker_id"):
                self._speaker = value.strip()
            elif key.strip() == "speaker_role":
                self._role = value.strip()
            elif key.strip() == "global.columns":
                self._columns = value.upper().split()
                if "FORM" not in self._columns:
                    raise InputError(f"{self.source.name} has no FORM among its global.columns")
        else:
            cells = line.strip().split("\t")
            if len(cells) == 1:
                cells = line.split()
            if self._columns and len(cells) > self._columns.index("FORM"):
                named = {"ID": str(self._last_number + 1)}
                named |= zip(self._columns, cells, strict=False)
                cells = [named.get(name, "_") for name in _NAMES]
            number = _ID.fullmatch(cells[0].strip())
            if number is None or len(cells) < 4:
                self.reject(line, "is not a CoNLL-U word line (see --format)")
            elif number[2] != ".":
                self._read_token(int(number[1]), int(number[3] or 0), cells)

    def finish(self) -> None:
        if self._last_number and self._is_taken():
            self._release()
            self._ends.append(len(self._forms))
        self._start_sentence()

    def take(self) -> list[Batch]:
        batch = self.source.split_fields(self._forms)
        batch.tags = for_each_word(self._tags, batch)
        words_before = [0, *batch.ends]
        batch.ends = [words_before[forms] for forms in self._ends]
        self._forms, self._tags, self._ends = [], [], []
        return [batch]

    def _start_sentence(self) -> None:
        self._speaker = self._role = self._form = self._tag = ""
        self._last_number = self._covered_until = 0
        self._no_space = False

    def _is_taken(self) -> bool:
        return self.source.selection.takes(self._speaker, self._role)

    def _read_token(self, number: int, last_part: int, cells: list[str]) -> None:
        if number < self._last_number:
            self.finish()
        self._last_number = number
        if not self._is_taken():
            return
        if number > self._covered_until:
            self._covered_until = last_part
            if not self._continues(cells[1]):
                self._release()
            self._form += cells[1]
            self._no_space = "SpaceAfter=No" in cells[-1]
        if not last_part and not self._tag:
            self._tag = next((tag for tag in cells[3:5] if tag != "_"), "")

    def _continues(self, form: str) -> bool:
        """Whether this token was written as the rest of the last, as `n't` after `do`."""
        return (
            self._no_space
            and len(self._form) < _MAX_JOINED_LENGTH
            and self._form[-1:].isalpha()
            and form.lstrip("'’")[:1].isalpha()
            # Where no word has a space after it, the tokens are the words.
            and ((self._form[-1] + form).isascii() or not _is_spaceless(self._form[-1] + form[0]))
        )

    def _release(self) -> None:
        if self._form:
            self._forms.append(self._form)
            self._tags.append(self._tag)
        self._form = self._tag = ""
