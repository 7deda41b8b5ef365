"""How far each file has been learned, so that none is learned twice."""

from __future__ import annotations

from dataclasses import dataclass, replace
from itertools import islice
from typing import NamedTuple

from learner.arrays import State
from learner.state.lineages import Fingerprints, Lineage, Lineages

# The words of a file from one position up to another.
Span = tuple[int, int]

_MAX_ENTRIES = 100_000
_MAX_LESSON_FILES = 16
# How many of the latest entries are tried, of those that agree with a file in each way.
_MAX_BY_PLACE, _MAX_BY_OPENING, _MAX_BY_FIRST_WORDS = 3, 3, 32


@dataclass(frozen=True, slots=True)
class Progress:
    """What has been taken from one file. It is recognised again by its words."""

    number: int
    # Where the file was, and a digest of its first bytes: both only narrow the search.
    place: str
    opening: str = ""
    words: int = 0
    ends: int = 0
    words_crc: int = 0
    counts_crc: int = 0
    # Set at its end: its size, and a digest of its bytes and of the options that it was read with.
    size: int = -1
    digest: str = ""
    # Its place among the sources of an `--again` command that has not ended.
    again: int | None = None
    # A digest of its first words, the same in any wrapping. Format 1 had none.
    first_words: str = ""
    # So many words had been learned from an earlier file, which this one continues.
    inherited: int = 0
    # It has grown since, and what its end had cut short has been taken back.
    is_outgrown: bool = False
    # The number of the lineage of which it is a version, if its utterances were recorded.
    lineage: int = -1
    # Only those of its utterances were learned that the lineage did not have yet.
    is_edit: bool = False

    @property
    def content(self) -> tuple[int, int, int]:
        return self.words, self.words_crc, self.counts_crc

    def to_state(self) -> list[object]:
        return [getattr(self, name) for name in self.__slots__]

    @classmethod
    def from_state(cls, values: list[object]) -> Progress:
        progress = cls(*values)  # type: ignore[arg-type]
        kinds = [int, str, str, int, int, int, int, int, str, int, str, int, bool, int, bool]
        if list(map(type, replace(progress, again=progress.again or 0).to_state())) != kinds:
            raise ValueError("the record of a file is malformed")
        return progress


class LessonLines(NamedTuple):
    """Where an `--annotations` file was, and a digest of each lesson that it held."""

    place: str
    digests: bytes

    @classmethod
    def from_state(cls, values: list[object]) -> LessonLines:
        match values:
            case [str(place), bytes(digests)]:
                return cls(place, digests)
        raise ValueError("the record of a file of lessons is malformed")


class Ledger:
    def __init__(self) -> None:
        self._entries: dict[int, Progress] = {}
        # Entry numbers by each of their keys, oldest first.
        self._index: dict[tuple[str, object], dict[int, None]] = {}
        # By entry number: words that were read, and then lost with a part of the journal.
        self.gaps: dict[int, list[Span]] = {}
        self.lineages = Lineages()
        self.lesson_files: dict[str, bytes] = {}
        self.next_number = 0

    def get(self, number: int) -> Progress | None:
        return self._entries.get(number)

    def lineage_of(self, progress: Progress) -> Lineage | None:
        return self.lineages.by_number.get(progress.lineage)

    def note(
        self, progress: Progress, learned: Span = (0, 0), fingerprints: Fingerprints | None = None
    ) -> None:
        """Any words by which the entry advances, other than those `learned`, are a gap.

        An edit skips words by design. What it loses shows as holes in its lineage instead.
        """
        if fingerprints:
            self.lineages.note(
                progress.lineage, fingerprints, progress.words, is_edit=progress.is_edit
            )
        old, (start, end) = self.get(progress.number), learned
        new = old.words if old else progress.inherited, progress.words
        gaps = [
            (low, high)
            for first, last in [*self.gaps.get(progress.number, ()), new]
            for low, high in ((first, min(last, start)), (max(first, end), last))
            if low < high
        ]
        self.put(progress, [] if progress.is_edit else gaps)

    def put(self, progress: Progress, gaps: list[Span]) -> None:
        self._drop(progress.number)
        self._entries[progress.number] = progress
        if gaps:
            self.gaps[progress.number] = gaps
        for key in _keys(progress):
            self._index.setdefault(key, {})[progress.number] = None
        self.next_number = max(self.next_number, progress.number + 1)
        if len(self._entries) > _MAX_ENTRIES:
            self._drop(next(iter(self._entries)))

    def note_lessons(self, lines: LessonLines) -> None:
        others = [pair for pair in self.lesson_files.items() if pair[0] != lines.place]
        self.lesson_files = dict([*others, lines][-_MAX_LESSON_FILES:])

    def has_end_of(self, progress: Progress) -> bool:
        """Whether the last word of this entry is among those learned."""
        known, gaps = self.get(progress.number), self.gaps.get(progress.number, ())
        return bool(known and known.words == progress.words) and all(
            last < progress.words for _, last in gaps
        )

    def end_command(self) -> None:
        for progress in list(self._entries.values()):
            if progress.again is not None:
                self.note(replace(progress, again=None))

    def of_size(self, size: int) -> list[Progress]:
        """Files of this size that were read to their end."""
        return self._latest(("size", size), None) if size >= 0 else []

    def with_words_of(self, progress: Progress) -> list[Progress]:
        return self._latest(("content", progress.content), _MAX_BY_PLACE)

    def namesakes(self, file: Progress) -> list[Progress]:
        """Files of the same name, in any folder."""
        return self._latest(("name", _name(file)), _MAX_BY_PLACE)

    def resembling(self, file: Progress) -> list[Progress]:
        """Files that this one may repeat or continue, the latest of each kind first."""
        found = self._latest(("place", file.place), _MAX_BY_PLACE)
        if file.opening:
            found += self._latest(("opening", file.opening), _MAX_BY_OPENING)
        if file.first_words:
            # One whose first words are not known may be a copy of any.
            for first_words in (file.first_words, ""):
                found += self._latest(("first_words", first_words), _MAX_BY_FIRST_WORDS)
        return list(dict.fromkeys(found))

    def _latest(self, key: tuple[str, object], limit: int | None) -> list[Progress]:
        numbers = islice(reversed(self._index.get(key, {})), limit)
        return [self._entries[number] for number in numbers]

    def _drop(self, number: int) -> None:
        self.gaps.pop(number, None)
        if old := self._entries.pop(number, None):
            for key in _keys(old):
                del self._index[key][number]
                if not self._index[key]:
                    del self._index[key]

    def to_state(self) -> State:
        return {
            "entries": [progress.to_state() for progress in self._entries.values()],
            "gaps": [[number, *gap] for number, gaps in self.gaps.items() for gap in gaps],
            "lesson_files": list(map(list, self.lesson_files.items())),
            "lineages": [
                [number, *lineage.to_state()] for number, lineage in self.lineages.by_number.items()
            ],
        }

    @classmethod
    def from_state(cls, state: State) -> Ledger:
        ledger = cls()
        for values in state["entries"]:
            ledger.put(Progress.from_state(values), [])
        for number, first, last in state["gaps"]:
            if not 0 <= first < last <= ledger._entries[number].words:
                raise ValueError("a gap lies outside its file")
            ledger.gaps.setdefault(number, []).append((int(first), int(last)))
        for number, *values in state.get("lineages", ()):
            ledger.lineages.put(int(number), Lineage.from_state(values))
        ledger.lesson_files = dict(map(LessonLines.from_state, state.get("lesson_files", ())))
        return ledger


def _name(progress: Progress) -> str:
    return progress.place.replace("\\\\", "/").rpartition("/")[2]


def _keys(progress: Progress) -> list[tuple[str, object]]:
    keys: list[tuple[str, object]] = [
        ("place", progress.place),
        ("name", _name(progress)),
        ("opening", progress.opening),
        ("size", progress.size),
    ]
    if progress.words:
        keys += [("first_words", progress.first_words), ("content", progress.content)]
    return keys
