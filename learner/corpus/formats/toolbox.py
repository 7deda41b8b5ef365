"""Toolbox, USFM and other files of standard format markers: `\\tx watoto walisoma`."""

from __future__ import annotations

import re
from collections.abc import Iterator

from learner.corpus.batch import Batch
from learner.corpus.decoding import MAX_LINE_LENGTH
from learner.corpus.formats import scripture
from learner.corpus.formats.base import LineParser, Source
from learner.corpus.formats.tiers import Tiers

_FIELD = re.compile(r"\\([^\s\\]{1,40})(?:\s|$)")
# In a text, and then the headword of a dictionary.
_TEXT_MARKERS = ("tx", "t", "text", "txt", "lx")
_FIELDS_SAMPLED = 500
# Scripture that was glossed in Toolbox has chapters and verses too, but is no USFM.
_NOT_SCRIPTURE = frozenset({*_TEXT_MARKERS, "ref", "mb", "ge"})


class ToolboxParser(LineParser):
    """A field runs on until the next marker. Each field of the chosen marker is an utterance."""

    def __init__(self, source: Source, lines_before: int = 0) -> None:
        super().__init__(source, lines_before)
        self._tiers = Tiers(source, "marker", usual=self._usual)
        self._is_scripture = False
        self._marker = ""
        self._lines: list[str] = []
        self._length = self._fields = 0

    def read_line(self, line: str) -> None:
        field = _FIELD.match(line.lstrip())
        if field and field[1] in _NOT_SCRIPTURE:
            self._is_scripture = False
        elif not self._is_scripture and scripture.CHAPTER_OR_VERSE.search(line):
            self._is_scripture = _NOT_SCRIPTURE.isdisjoint([*self._tiers.known, self._marker])
        if self._is_scripture and line.strip():
            before, *fields = scripture.PARAGRAPH.split(line)
            self._add_line(before)
            for marker, text in zip(fields[::2], fields[1::2], strict=True):
                self._end_field()
                self._marker = marker
                self._add_line(scripture.VERSE_NUMBER.sub("", text) if marker == "v" else text)
            return
        if field:
            self._end_field()
            self._marker, line = field[1], line.lstrip()[field.end() :]
        elif not line.strip():
            self._end_field()
            if self.source.live and "tx" in self._tiers.known:
                self._tiers.decide()
            return
        elif not self._marker:
            self.pass_over(line, "comes before the first marker")
            return
        self._add_line(line)

    def _usual(self, markers: list[str]) -> list[str]:
        for usual in _TEXT_MARKERS:
            if found := [marker for marker in markers if marker.partition("@")[0] == usual]:
                return found
        return list(scripture.TEXT_MARKERS) if self._is_scripture else []

    def _add_line(self, line: str) -> None:
        if self._length + len(line) > MAX_LINE_LENGTH:
            self.reject(line, f"makes a field of over {MAX_LINE_LENGTH:,} characters")
        else:
            self._lines.append(line)
            self._length += len(line) + 1

    def take(self) -> Iterator[Batch]:
        return self._tiers.take()

    def close(self) -> Iterator[Batch]:
        self._end_field()
        yield from self._tiers.close()

    def _end_field(self) -> None:
        if not self._lines:
            return
        text, self._lines, self._length = " ".join(self._lines), [], 0
        text = scripture.without_markup(text)
        # Toolbox's own markers, such as \_sh, describe the file.
        if self._marker and not self._marker.startswith("_"):
            self._tiers.add(self._marker, text)
            self._fields += 1
            if self._fields == _FIELDS_SAMPLED:
                self._tiers.decide()
