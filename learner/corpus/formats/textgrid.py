"""Praat's TextGrid. Its long and short forms differ only in labels, which Praat itself ignores.
The chronological form lists the tiers first, and then each label with its tier's number.

praatio loads a whole file, and takes a path; this reads a stream.
"""

from __future__ import annotations

import re
from collections.abc import Generator, Iterator

from learner.corpus.batch import Batch
from learner.corpus.decoding import MAX_LINE_LENGTH
from learner.corpus.formats.base import Parser, Source, excerpt
from learner.corpus.formats.timed import TimedTiers
from learner.corpus.options import Notice
from learner.errors import InputError

# A string, a comment, or a number that stands alone.
_TOKEN = re.compile(r'"((?:[^"]++|"")*+)("?)|![^\n]*+|(?<![^\s=])([-+]?\.?[0-9][^\s"!]*+)')
_TRIGRAPH = re.compile(r"\\[a-z][a-z\"'^`~,/.:-]")

_Value = str | float
_Reading = Generator[None, _Value, None]


class TextGridParser(Parser):
    """Each label of the chosen tier is an utterance. Files may be joined end to end."""

    def __init__(self, source: Source, lines_before: int = 0) -> None:
        super().__init__(source, lines_before)
        self._tiers = TimedTiers(source)
        self._unfinished = ""
        self._is_whole = True
        self._trigraph = ""
        self._reading = self._read_grids()
        next(self._reading)

    def feed(self, block: str) -> Iterator[Batch]:
        text, self._unfinished = self._unfinished + block, ""
        counted = 0
        for token in _TOKEN.finditer(text):
            self.line_number += text.count("\n", counted, token.start())
            counted = token.start()
            if token.end() - counted > MAX_LINE_LENGTH:
                raise self._error(f"starts a label of over {MAX_LINE_LENGTH:,} characters")
            if token[2]:
                self._reading.send(token[1].replace('""', '"'))
            elif token[3]:
                self._reading.send(self._number(token[3]))
            elif token[1] is not None:
                self._unfinished = token[0]
        self.line_number += text.count("\n", counted, len(text) - len(self._unfinished))
        yield from ()

    def close(self) -> Iterator[Batch]:
        if self._unfinished or not self._is_whole:
            raise InputError(f"{self.source.name}: the TextGrid is cut short")
        yield from self._tiers.close()
        if self._trigraph:
            message = (
                f"{self.source.name} has Praat's backslash codes, as in {self._trigraph}; "
                "have Praat convert the TextGrid to Unicode"
            )
            self.source.report(Notice("format", message))

    def _read_grids(self) -> _Reading:
        value = yield
        while True:
            self._is_whole = False
            in_time_order = str(value).split()[:2] == ["Praat", "chronological"]
            if not in_time_order and (
                not str(value).startswith("ooTextFile") or (yield) != "TextGrid"
            ):
                raise self._error("is not a TextGrid as Praat saves it in a text file")
            self._time((yield)), self._time((yield))
            tiers = []
            for _ in range(self._count((yield))):
                tiers.append((yield from self._read_heading()))
                for _ in range(0 if in_time_order else self._count((yield))):
                    yield from self._read_label(*tiers[-1])
            self._is_whole = True
            value = yield
            while in_time_order and not isinstance(value, str):
                if not 1 <= self._count(value) <= len(tiers):
                    raise self._error(f"has a label for tier {value:g}, and there is no such tier")
                self._is_whole = False
                yield from self._read_label(*tiers[int(value) - 1])
                self._is_whole = True
                value = yield
            self._tiers.next_recording()

    def _read_heading(self) -> Generator[None, _Value, tuple[str, bool]]:
        """The tier's name, and whether it has intervals rather than points."""
        kind = self._string((yield))
        if kind not in ("IntervalTier", "TextTier"):
            raise self._error(f"has {excerpt(kind)} where a tier should start")
        name = self._string((yield))
        self._tiers.tier(name).is_minor = kind == "TextTier"
        self._time((yield)), self._time((yield))
        return name, kind == "IntervalTier"

    def _read_label(self, tier: str, is_interval: bool) -> _Reading:
        start = self._time((yield))
        end = self._time((yield)) if is_interval else start
        label = self._string((yield))
        if "\\" in label and _TRIGRAPH.search(label):
            self._trigraph = excerpt(label)
        self._tiers.add_text(tier, label, start, end)

    def _time(self, value: _Value) -> float:
        if isinstance(value, str):
            raise self._error(f"has {excerpt(value)} where a time should be")
        return value

    def _number(self, text: str) -> float:
        try:
            return float(text.replace(",", "."))
        except ValueError:
            raise self._error(f"has {excerpt(text)} where a number should be") from None

    def _count(self, value: _Value) -> int:
        if isinstance(value, str) or not value.is_integer() or value < 0:
            raise self._error(f"has {excerpt(str(value))} where a count should be")
        return int(value)

    def _string(self, value: _Value) -> str:
        if not isinstance(value, str):
            raise self._error(f"has the number {value:g} where a text should be")
        return value

    def _error(self, problem: str) -> InputError:
        return InputError(f"{self.source.name}, line {self.line_number + 1} {problem}")
