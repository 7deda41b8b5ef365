"""A fingerprint of each utterance that a file has given, so that an edit adds only what is new."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

# `times` is a word list's count, and 1 in running text. A row of zeros was lost with the journal.
ROW = np.dtype([("crc", "<u4"), ("bytes", "<u2"), ("words", "<u2"), ("times", "<i8")])
MAX_UTTERANCES = 250_000

_MAX_BYTES = 2 * MAX_UTTERANCES * ROW.itemsize


class Fingerprints(NamedTuple):
    """The rows of a lineage from number `first` to its end."""

    first: int
    rows: bytes


@dataclass(slots=True)
class Lineage:
    """What all the versions of one file have given.

    Until it `is_edited`, these are the utterances of the longest version, which has `words` words.
    """

    rows: bytearray = field(default_factory=bytearray)
    words: int = 0
    is_edited: bool = False

    @property
    def utterances(self) -> int:
        return len(self.rows) // ROW.itemsize

    @property
    def has_holes(self) -> bool:
        return not np.frombuffer(self.rows, ROW)["times"].all()

    def to_state(self) -> list[object]:
        return [bytes(self.rows), self.words, self.is_edited]

    @classmethod
    def from_state(cls, values: list[object]) -> Lineage:
        match values:
            case [bytes(rows), int(words), bool(is_edited)] if len(rows) % ROW.itemsize == 0:
                return cls(bytearray(rows), words, is_edited)
        raise ValueError("the record of a file's utterances is malformed")


class Lineages:
    """The lineages by number. Those that were written to longest ago make room for the others."""

    def __init__(self) -> None:
        self.by_number: dict[int, Lineage] = {}
        self._bytes = 0

    def note(self, number: int, new: Fingerprints, words: int, *, is_edit: bool) -> None:
        lineage = self._pop(number)
        if new.first + len(new.rows) // ROW.itemsize <= MAX_UTTERANCES:
            start = new.first * ROW.itemsize
            lineage.rows[start:] = bytes(max(0, start - len(lineage.rows))) + new.rows
            self.put(number, Lineage(lineage.rows, words, lineage.is_edited or is_edit))

    def put(self, number: int, lineage: Lineage) -> None:
        self._pop(number)
        self.by_number[number] = lineage
        self._bytes += len(lineage.rows)
        while self._bytes > _MAX_BYTES:
            self._pop(next(iter(self.by_number)))

    def _pop(self, number: int) -> Lineage:
        lineage = self.by_number.pop(number, Lineage())
        self._bytes -= len(lineage.rows)
        return lineage
