"""What came after a snapshot, written down before it is learned.

A record is a mark, the length and the CRC-32 of its payload, and the payload in msgpack.
"""

from __future__ import annotations

import os
import struct
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from zlib import crc32

from learner.arrays import State, join_words, unjoin_words
from learner.corpus.batch import Batch
from learner.errors import LearnerError
from learner.state.codec import MALFORMED, pack, unpack
from learner.state.ledger import LessonLines, Progress, Span
from learner.state.lineages import ROW, Fingerprints
from learner.store.annotations import Lesson
from learner.system import sync_file

_MARK = b"\xc1MLJ"
_HEAD = struct.Struct("<4sII")


@dataclass(slots=True)
class Record:
    batch: Batch = field(default_factory=Batch)
    # How far the batch's source has been read, with the batch.
    progress: Progress | None = None
    # The input ended here, and the last full round was merged.
    finished: bool = False
    # The batch's words as one string, if whoever made the record has joined them already.
    text: str | None = None
    # Where the batch starts in its file, if it fills a gap and so does not advance the progress.
    position: int | None = None
    # Those of the utterances that end in the batch, for the text of its source.
    fingerprints: Fingerprints | None = None
    # The batch closed a file that has since grown, and is to be uncounted.
    is_taken_back: bool = False
    # The round was not the end of a `learn`, so an `--again` that was stopped may still go on.
    keeps_command_open: bool = False
    # Nobody saw the batch analysed, so it was only counted, for a later round.
    is_count_only: bool = False
    # The lanes whose jobs were still running, so that the batch did not wait for their merge.
    postponed: tuple[str, ...] = ()
    lesson: Lesson = field(default_factory=Lesson)
    # An `--annotations` file whose new lines have been taught.
    lesson_lines: LessonLines | None = None

    @property
    def span(self) -> Span:
        """Which words of its file the batch holds."""
        size, end = len(self.batch.words), self.progress.words if self.progress else 0
        start = end - size if self.position is None else self.position
        return start, start + size

    def to_state(self) -> State:
        batch = self.batch
        state: State = {"words": self.text or join_words(batch.words), "ends": batch.ends}
        if batch.counts is not None:
            state["counts"] = batch.counts
        if batch.tags is not None:
            state["tags"] = batch.tags
        if self.progress:
            state["progress"] = self.progress.to_state()
        if self.finished:
            state["finished"] = not self.keeps_command_open
        if self.position is not None:
            state["position"] = self.position
        if self.fingerprints:
            state["fingerprints"] = list(self.fingerprints)
        if self.lesson_lines:
            state["lesson_lines"] = list(self.lesson_lines)
        if self.is_taken_back:
            state["taken_back"] = True
        if self.is_count_only:
            state["unwatched"] = True
        if self.postponed:
            state["postponed"] = list(self.postponed)
        if self.lesson:
            state["lesson"] = self.lesson.to_state()
        return state

    @classmethod
    def from_state(cls, state: State) -> Record:
        words, ends = unjoin_words(state["words"]), state["ends"]
        batch = Batch(words, ends, state.get("counts"), state.get("tags"))
        bounds = [0, *ends, len(words)]
        if "" in words or set(map(type, bounds)) != {int} or sorted(bounds) != bounds:
            raise ValueError("a batch is malformed")
        for column, kind in ((batch.counts, int), (batch.tags, str)):
            if column is not None and (len(column) != len(words) or {*map(type, column)} - {kind}):
                raise ValueError("a batch's columns do not fit its words")
        progress = Progress.from_state(state["progress"]) if "progress" in state else None
        first, rows = state.get("fingerprints", (0, b""))
        if (type(first), type(rows)) != (int, bytes) or first < 0 or len(rows) % ROW.itemsize:
            raise ValueError("a batch's fingerprints are malformed")
        lines = LessonLines.from_state(state["lesson_lines"]) if "lesson_lines" in state else None
        return cls(
            batch,
            progress,
            "finished" in state,
            position=int(state["position"]) if "position" in state else None,
            fingerprints=Fingerprints(first, rows) if "fingerprints" in state else None,
            lesson_lines=lines,
            keeps_command_open=state.get("finished") is False,
            is_taken_back="taken_back" in state,
            is_count_only="unwatched" in state,
            postponed=tuple(state.get("postponed", ())),
            lesson=Lesson.from_state(state["lesson"])
            if "lesson" in state
            else Lesson.of_boundaries(state.get("lessons", {})),
        )


class Journal:
    """One file of records. Appending is unbuffered, so a record outlives the process at once."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.size = 0
        self._synced = 0
        self._file = path.open("xb", buffering=0)
        self.identity = os.fstat(self._file.fileno())

    def append(self, record: Record) -> None:
        payload = pack(record.to_state())
        data = _HEAD.pack(_MARK, len(payload), crc32(payload)) + payload
        written = 0
        try:
            while written < len(data):
                written += os.write(self._file.fileno(), data[written:])
        except OSError:
            self._file.truncate(self._file.seek(self.size))
            raise
        self.size += written

    @property
    def is_synced(self) -> bool:
        return self._synced == self.size

    def sync(self) -> None:
        size = self.size
        sync_file(self._file.fileno())
        self._synced = size

    def close(self) -> None:
        self._file.close()


def read_records(data: bytes, on_damage: Callable[[], None]) -> Iterator[Record]:
    """Every sound record. One cut short at the end was never learned, so it is not damage."""
    view, start, damaged = memoryview(data), 0, False
    while 0 <= start <= len(data) - _HEAD.size:
        mark, length, checksum = _HEAD.unpack_from(data, start)
        end = start + _HEAD.size + length
        record = None
        # If only the last record's length is spoiled, its checksum still fits what is there.
        if mark == _MARK and crc32(view[end - length : end]) == checksum:
            record = _record(view[end - length : end])
        if record:
            yield record
            start = end
            continue
        start = data.find(_MARK, start + 1)
        if not damaged and (start >= 0 or mark != _MARK or end <= len(data)):
            damaged = True
            on_damage()


def _record(payload: memoryview) -> Record | None:
    try:
        return Record.from_state(unpack(payload))
    except (*MALFORMED, LearnerError):
        return None
