"""JSON: one record a line, or an array of records. A field of each record is an utterance."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator

from learner.corpus.batch import Batch
from learner.corpus.decoding import MAX_LINE_LENGTH
from learner.corpus.formats.base import Parser, Source, without_styles
from learner.corpus.formats.counts import COUNT_COLUMNS, NOT_A_COUNT, WORD_COLUMNS, whole_number
from learner.corpus.formats.tiers import Tiers
from learner.corpus.options import Notice
from learner.errors import InputError

MAX_DEPTH = 50

_RECORDS_SAMPLED = 100
# The brackets and commas of an array of records count for nothing, nor do comments between them.
_GAP = re.compile(r"(?:[\s\[\],\ufeff]++|(?:#|//|```)[^\n]*+)*+")
_TOO_LONG = f"starts a record of over {MAX_LINE_LENGTH:,} characters; write one record a line"
_TOO_DEEP = f"nests values more than {MAX_DEPTH} deep"


class _Number(bytes):
    """As it was written, so that no count is rounded and no digit string is too long to read."""

    @classmethod
    def of(cls, text: str) -> _Number:
        return cls(text.encode())


_DECODER = json.JSONDecoder(parse_int=_Number.of, parse_float=_Number.of)


class JsonParser(Parser):
    def __init__(self, source: Source, lines_before: int = 0) -> None:
        super().__init__(source, lines_before + 1)
        self._tiers = Tiers(source, "field", "--column")
        self._unfinished = ""
        self._skips_line = False
        self._records = self._without_text = 0
        self._names_seen: list[set[str]] = []

    def feed(self, block: str) -> Iterator[Batch]:
        if self._skips_line:
            _, line_end, rest = block.partition("\n")
            block, self._skips_line = line_end + rest, not line_end
        text, self._unfinished = self._unfinished + block, ""
        try:
            self._read(text, is_last=False)
        except InputError:
            yield from self._tiers.take()
            raise
        yield from self._tiers.take()

    def close(self) -> Iterator[Batch]:
        self._read(self._unfinished, is_last=True)
        self._decide()
        yield from self._tiers.close()
        if self._without_text:
            message = f"{self.source.name}: {self._without_text:,} records lack the chosen field"
            self.source.report(Notice("no_field", message, self._without_text))

    def _read(self, text: str, *, is_last: bool) -> None:
        done = counted = 0
        while True:
            gap = _GAP.match(text, done)
            start = gap.end() if gap else done
            self.line_number += text.count("\n", counted, start)
            counted = start
            if start == len(text):
                return
            end = self._read_record(text, start, is_last=is_last)
            if end is None:
                self._unfinished = text[start:]
                return
            done = end

    def _read_record(self, text: str, start: int, *, is_last: bool) -> int | None:
        """Where the record ends, or None if more of it is to come."""
        line_end = text.find("\n", start, start + 4096)
        try:
            try:
                # An error counts the lines before it, so a short line is tried by itself first.
                record, end = _DECODER.raw_decode(text[start:line_end] if line_end > 0 else "")
                end += start
            except json.JSONDecodeError as error:
                if line_end > 0 and error.pos < len(error.doc.rstrip()):
                    raise
                record, end = _DECODER.raw_decode(text, start)
            problem = _TOO_LONG if end - start > MAX_LINE_LENGTH else self._add(record)
        except json.JSONDecodeError as error:
            may_go_on = error.doc is text and (
                error.pos >= len(text) or (text[-1] != "\n" and text.find("\n", error.pos) < 0)
            )
            if may_go_on and not is_last and len(text) - start <= MAX_LINE_LENGTH:
                return None
            problem = _TOO_LONG if may_go_on and not is_last else f"is not JSON ({error.msg})"
        except RecursionError:
            problem = _TOO_DEEP
        if not problem:
            return end
        line_end = text.find("\n", start)
        self._skips_line = line_end < 0
        end = len(text) if line_end < 0 else line_end
        self.reject(text[start:end], problem)
        return end

    def _add(self, record: object) -> str | None:
        """Gives the problem, if there is one."""
        fields = list(_fields(record, "", 0))
        written = None
        if isinstance(record, dict):
            written = next((v for k, v in record.items() if k.lower() in COUNT_COLUMNS), None)
        count = None
        if isinstance(written, _Number) and any(name.lower() in WORD_COLUMNS for name, _ in fields):
            count = whole_number(written.decode())
            if not count:
                return NOT_A_COUNT if count is None else None
        for name, text in fields:
            self._tiers.add(
                name, without_styles(text), count if name.lower() in WORD_COLUMNS else None
            )
        self._names_seen.append({name for name, _ in fields})
        self._records += 1
        if self.source.live or self._records >= _RECORDS_SAMPLED:
            self._decide()
        return None

    def _decide(self) -> None:
        self._tiers.decide()
        if self._tiers.is_decided:
            takes = self._tiers.takes
            self._without_text += sum(not any(map(takes, names)) for names in self._names_seen)
        self._names_seen = []


def _fields(value: object, name: str, depth: int) -> Iterator[tuple[str, str]]:
    """Each string with its dotted name. A list of single words is one text."""
    if depth > MAX_DEPTH:
        raise RecursionError
    if isinstance(value, str):
        yield name or "text", value
    elif isinstance(value, dict):
        for key, inner in value.items():
            yield from _fields(inner, f"{name[:200]}.{key[:200]}" if name else key[:200], depth + 1)
    elif isinstance(value, list):
        if value and all(isinstance(inner, str) and " " not in inner for inner in value):
            yield name, " ".join(value)
        else:
            for inner in value:
                yield from _fields(inner, name, depth + 1)
