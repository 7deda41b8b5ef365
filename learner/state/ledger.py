"""How far each file has been learned, so that none is learned twice."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import islice

from learner.arrays import State

_MAX_ENTRIES = 100_000
_MAX_LOOKALIKES = 3


@dataclass(frozen=True, slots=True)
class Progress:
    """What has been taken from one source. It is recognised again by its words."""

    number: int
    # Where the source was, and a digest of how it starts: both only narrow the search.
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

    def to_state(self) -> list[object]:
        return [getattr(self, name) for name in self.__slots__]

    @classmethod
    def from_state(cls, values: list[object]) -> Progress:
        progress = cls(*values)  # type: ignore[arg-type]
        kinds = [int, str, str, int, int, int, int, int, str]
        if list(map(type, values[: len(kinds)])) != kinds:
            raise ValueError("the record of a file is malformed")
        return progress


class Ledger:
    def __init__(self) -> None:
        self._entries: dict[int, Progress] = {}
        # Entry numbers by place, by opening and by size, oldest first.
        self._index: dict[tuple[str, object], dict[int, None]] = {}
        self.next_number = 0

    def note(self, progress: Progress) -> None:
        self._drop(progress.number)
        self._entries[progress.number] = progress
        for key in _keys(progress):
            self._index.setdefault(key, {})[progress.number] = None
        self.next_number = max(self.next_number, progress.number + 1)
        if len(self._entries) > _MAX_ENTRIES:
            self._drop(next(iter(self._entries)))

    def end_command(self) -> None:
        for progress in list(self._entries.values()):
            if progress.again is not None:
                self.note(Progress.from_state([*progress.to_state()[:-1], None]))

    def of_size(self, size: int) -> list[Progress]:
        """Sources of this size that were read to their end."""
        return self._latest(("size", size), None)

    def resembling(self, place: str, opening: str) -> list[Progress]:
        """Sources that this one may continue, the longest first."""
        found = self._latest(("place", place), _MAX_LOOKALIKES)
        if opening:
            found += self._latest(("opening", opening), _MAX_LOOKALIKES)
        return sorted(dict.fromkeys(found), key=lambda entry: (-entry.words, -entry.ends))

    def _latest(self, key: tuple[str, object], limit: int | None) -> list[Progress]:
        numbers = islice(reversed(self._index.get(key, {})), limit)
        return [self._entries[number] for number in numbers]

    def _drop(self, number: int) -> None:
        if old := self._entries.pop(number, None):
            for key in _keys(old):
                del self._index[key][number]
                if not self._index[key]:
                    del self._index[key]

    def to_state(self) -> State:
        return {"entries": [progress.to_state() for progress in self._entries.values()]}

    @classmethod
    def from_state(cls, state: State) -> Ledger:
        ledger = cls()
        for values in state["entries"]:
            ledger.note(Progress.from_state(values))
        return ledger


def _keys(progress: Progress) -> list[tuple[str, object]]:
    return [("place", progress.place), ("opening", progress.opening), ("size", progress.size)]
