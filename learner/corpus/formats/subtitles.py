"""SRT and WebVTT: one utterance a cue. pysubs2 would load a whole file."""

from __future__ import annotations

import html
import re

from learner.corpus.batch import Batch
from learner.corpus.decoding import MAX_LINE_LENGTH
from learner.corpus.formats.base import LineParser, Source
from learner.corpus.hyphenation import join_hyphenated
from learner.corpus.options import Notice

TIMING = re.compile(r"\s*+(?:\d{1,4}:){1,2}\d{1,2}(?:[.,:]\d{1,3})?\s*+-->\s*+\d{1,4}:\d")

# Ruby text, tags, the style codes of other subtitle formats, and [sounds].
_NOT_SPOKEN = re.compile(
    r"<rt>[^<]*+|</?[A-Za-z0-9][^<>\n]*+>|\{(?:\\|\w:)[^{}]*+\}|(\[[^\[\]]*+\]|\\[Nnh])"
)
_LINE_BREAK = re.compile(r"<br ?/?>", re.IGNORECASE)
_TIME = re.compile(r"(?:(\d{1,4}):)?(\d{1,4}):(\d{1,2})(?:[.,](\d{1,3}))?")
# Rolling captions leave no more than this between cues, and show a finished line for as long.
_INSTANT = 0.05
_GROWING_CUES = 3
# html.unescape raises an error at a number of thousands of digits.
ENTITY = re.compile(r"&#?\w{1,32};?")


def unescaped(text: str) -> str:
    return ENTITY.sub(lambda entity: html.unescape(entity[0]), text) if "&" in text else text


class SubtitleParser(LineParser):
    """In WebVTT, what is outside a cue is a header, a note, a style or a cue's name.

    Rolling captions show each line again while the next is spoken; it is taken once.
    """

    def __init__(self, source: Source, lines_before: int = 0) -> None:
        super().__init__(source, lines_before)
        self._is_vtt = self._in_cue = self._any_cue = False
        self._lines: list[str] = []
        self._length = 0
        self._cues: list[str] = []
        self._start = self._end = 0.0
        self._shown: list[str] = []
        self._shown_until = -1.0
        self._is_rolling = False
        self._grown = 0

    def read_line(self, line: str) -> None:
        if TIMING.match(line):
            self.finish()
            self._in_cue = self._any_cue = True
            self._start, self._end = map(_seconds, line.split("-->", 1))
        elif not line.strip():
            # YouTube opens a cue with a line of one space.
            if not (line and self._in_cue and not self._lines):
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
            lines = [
                " ".join(line.split()) for line in unescaped(spoken).split("\n") if line.strip()
            ]
            if (new := self._not_yet_shown(lines)) or not lines:
                # A tab keeps the lines apart for the check that one translates the other.
                text = join_hyphenated("\n".join(new), self.source.options.letters)
                self._cues.append(text.replace("\n", "\t"))
        self._lines, self._length, self._in_cue = [], 0, False

    def take(self) -> list[Batch]:
        cues, self._cues = self._cues, []
        return [self.source.split_fields(cues)]

    def _not_yet_shown(self, lines: list[str]) -> list[str]:
        follows = abs(self._start - self._shown_until) <= _INSTANT
        shown = self._shown[-10:] if follows or self._start < self._shown_until else []
        self._shown, self._shown_until = lines, self._end
        again = max(n for n in range(len(shown) + 1) if shown[len(shown) - n :] == lines[:n])
        # A cue that only repeats the last may be a cry that is repeated.
        rolls = 0 < again < len(lines) or (again and self._end - self._start <= _INSTANT)
        if rolls and not self._is_rolling:
            self._is_rolling = True
            message = f"{self.source.name}: the captions roll, so each line is taken once"
            self.source.report(Notice("choice", message))
        if self._is_rolling and again:
            return lines[again:]
        text = " ".join(lines)
        if self._grown < _GROWING_CUES:
            self._grown = (
                self._grown + 1 if shown and text.startswith(" ".join([*shown, ""])) else 0
            )
            if self._grown == _GROWING_CUES:
                what = "cues grow word by word, and a word counts each time that it is shown"
                self.source.tell_guess(what, text, "export the captions as whole lines")
        return lines


def _seconds(text: str) -> float:
    time = _TIME.search(text)
    hours, minutes, seconds, rest = time.groups("0") if time else ("0",) * 4
    return 3600 * int(hours) + 60 * int(minutes) + float(f"{seconds}.{rest}")
