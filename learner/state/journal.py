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
from learner.state.codec import MALFORMED, pack, unpack
from learner.state.ledger import Progress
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
            state["finished"] = True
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
        return cls(batch, progress, "finished" in state)


class Journal:
    """One file of records. Appending is unbuffered, so a record outlives the process at once."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.size = 0
        self._synced = 0
        self._file = path.open("xb", buffering=0)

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
        if mark == _MARK and end <= len(data) and crc32(view[end - length : end]) == checksum:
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
    except MALFORMED:
        return None
