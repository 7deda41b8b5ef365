"""Toolbox and other files of standard format markers: `\\tx watoto walisoma`."""

from __future__ import annotations

import re
from collections.abc import Iterator

from learner.corpus.batch import Batch
from learner.corpus.decoding import MAX_LINE_LENGTH
from learner.corpus.formats.base import LineParser, Source
from learner.corpus.formats.tiers import Tiers

_FIELD = re.compile(r"\\([^\s\\]{1,40})(?:\s|$)")
# In a text, and then the headword of a dictionary.
_TEXT_MARKERS = ("tx", "t", "text", "txt", "lx")
_SCRIPTURE_MARKERS = ("v", "p", "m", "pi", "nb", "q", "q1", "q2", "q3", "li", "li1", "li2")
_FIELDS_SAMPLED = 500
# Scripture has notes and styles inside a field, and Toolbox has styles such as |fv{…}.
_INLINE_NOTE = re.compile(r"\\(f|fe|x|fig)\s(?:[^\\]++|\\(?!(?:f|fe|x|fig)[\s*]))*+(?:\\\1\*)?")
_INLINE_MARKER = re.compile(r"\|[^\\|]{0,200}+(?=\\\+?\w{1,9}\*)|\\\+?\w++\*?|\|\w{1,3}\{")


def _usual(markers: list[str]) -> list[str]:
    for usual in _TEXT_MARKERS:
        if found := [marker for marker in markers if marker.partition("@")[0] == usual]:
            return found
    return list(_SCRIPTURE_MARKERS) if "v" in markers and "mb" not in markers else []


class ToolboxParser(LineParser):
    """A field runs on until the next marker. Each field of the chosen marker is an utterance."""

    def __init__(self, source: Source, lines_before: int = 0) -> None:
        super().__init__(source, lines_before)
        self._tiers = Tiers(source, "marker", usual=_usual)
        self._marker = ""
        self._lines: list[str] = []
        self._length = self._fields = 0

    def read_line(self, line: str) -> None:
        if field := _FIELD.match(line.lstrip()):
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
        if "\\" in text or "|" in text:
            text = _INLINE_MARKER.sub("", _INLINE_NOTE.sub(" ", text))
        # Toolbox's own markers, such as \_sh, describe the file.
        if not self._marker.startswith("_"):
            self._tiers.add(self._marker, text)
            self._fields += 1
            if self._fields == _FIELDS_SAMPLED:
                self._tiers.decide()
