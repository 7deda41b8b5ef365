"""SRT and WebVTT: one utterance a cue. pysubs2 would load a whole file."""

from __future__ import annotations

import html
import re

from learner.corpus.batch import Batch
from learner.corpus.decoding import MAX_LINE_LENGTH
from learner.corpus.formats.base import LineParser, Source, one_line

TIMING = re.compile(r"\s*+(?:\d{1,4}:){1,2}\d{1,2}(?:[.,:]\d{1,3})?\s*+-->\s*+\d{1,4}:\d")

# Ruby text, tags, the style codes of other subtitle formats, and [sounds].
_NOT_SPOKEN = re.compile(
    r"<rt>[^<]*+|</?[A-Za-z0-9][^<>\n]*+>|\{(?:\\|\w:)[^{}]*+\}|(\[[^\[\]]*+\]|\\[Nnh])"
)
_LINE_BREAK = re.compile(r"<br ?/?>", re.IGNORECASE)
# html.unescape raises an error at a number of thousands of digits.
ENTITY = re.compile(r"&#?\w{1,32};?")


def unescaped(text: str) -> str:
    return ENTITY.sub(lambda entity: html.unescape(entity[0]), text) if "&" in text else text


class SubtitleParser(LineParser):
    """In WebVTT, what is outside a cue is a header, a note, a style or a cue's name."""

    def __init__(self, source: Source, lines_before: int = 0) -> None:
        super().__init__(source, lines_before)
        self._is_vtt = self._in_cue = self._any_cue = False
        self._lines: list[str] = []
        self._length = 0
        self._cues: list[str] = []

    def read_line(self, line: str) -> None:
        if TIMING.match(line):
            self.finish()
            self._in_cue = self._any_cue = True
        elif not line.strip():
            self.finish()
        elif line.startswith("WEBVTT") and not self._in_cue:
            self._is_vtt = True
        elif self._length + len(line) > MAX_LINE_LENGTH:
            self.reject(line, f"makes a cue of over {MAX_LINE_LENGTH:,} characters")
        elif self._in_cue or not (self._is_vtt or line.strip().isdecimal()):
            if self._any_cue:
                self._lines.append(line)
                self._length += len(line) + 1
            else:
                self.pass_over(line, "comes before the first cue")

    def finish(self) -> None:
        if self._lines:
            text = _LINE_BREAK.sub("\n", "\n".join(self._lines))
            spoken = _NOT_SPOKEN.sub(lambda match: " " if match[1] else "", text)
            self._cues.append(one_line(unescaped(spoken), self.source.options.letters))
        self._lines, self._length, self._in_cue = [], 0, False

    def take(self) -> list[Batch]:
        cues, self._cues = self._cues, []
        return [self.source.split_fields(cues)]
