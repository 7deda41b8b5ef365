"""The order of the most recent tokens, which signature collapse and the semantic check read."""

import numpy as np

from learner.arrays import Ints

BREAK, FORGOTTEN = -1, -2


class History:
    """Word numbers, with BREAK after each utterance: the last `capacity` entries."""

    def __init__(self, capacity: int) -> None:
        self._capacity = capacity
        # Spare room at the end, so that old entries are shifted out only now and then.
        self._buffer = np.empty(capacity + capacity // 2, np.int32)
        self._end = 0

    @property
    def entries(self) -> Ints:
        return self._buffer[max(0, self._end - self._capacity) : self._end]

    def extend(self, entries: Ints) -> None:
        entries = entries[-self._capacity :]
        if self._end + len(entries) > len(self._buffer):
            kept = self._capacity - len(entries)
            self._buffer[:kept] = self._buffer[self._end - kept : self._end]
            self._end = kept
        self._buffer[self._end : self._end + len(entries)] = entries
        self._end += len(entries)

    def record(self, numbers: Ints, ends: list[int]) -> None:
        entries = np.full(len(numbers) + len(ends), BREAK, np.int32)
        is_word = np.ones(len(entries), np.bool_)
        is_word[np.arange(len(ends)) + np.array(ends, np.intp)] = False
        entries[is_word] = numbers
        self.extend(entries)

    def renumbered(self, new_numbers: Ints) -> "History":
        entries, new = self.entries.copy(), History(self._capacity)
        is_word = entries >= 0
        entries[is_word] = new_numbers[entries[is_word]]
        new.extend(entries)
        return new

    def take_back(self, last: list[int]) -> None:
        """Drop these entries if they are the latest."""
        if last and self.entries[-len(last) :].tolist() == last:
            kept = self.entries[: -len(last)].copy()
            self._end = 0
            self.extend(kept)
