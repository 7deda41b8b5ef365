"""A place in a source's words, which can look ahead and move by any number of them."""

from __future__ import annotations

from bisect import bisect_left
from collections import deque
from collections.abc import AsyncGenerator

from learner.corpus.batch import Batch
from learner.daemon.intake.fingerprints import Fingerprinter
from learner.errors import InputError


class Cursor:
    """It stops at the end of each file of an archive, unless the source is read `as_one`."""

    def __init__(self, batches: AsyncGenerator[Batch | str], *, as_one: bool) -> None:
        self._batches = batches
        self._as_one = as_one
        self._ahead: deque[Batch] = deque()
        self._next_file: str | None = None
        # Raised only when the words before it have been taken.
        self._error: InputError | None = None
        # How many files have been opened, and the name of the last within its archive.
        self.files, self.name = 0, ""
        # It has seen as much of the open file as has been read.
        self.fingerprinter = Fingerprinter()

    async def next_file(self) -> bool:
        """Whether there is one. Even an empty source is a file."""
        while self.files and await self.take():
            pass
        if not self.files:
            await self._read()
        elif self._next_file is None:
            return False
        else:
            self.fingerprinter = Fingerprinter()
        self.name, self._next_file = self._next_file or "", None
        self.files += 1
        return True

    async def peek(self, size: int) -> list[str]:
        while sum(len(batch.words) for batch in self._ahead) < size and await self._read():
            pass
        return [word for batch in self._ahead for word in batch.words[:size]][:size]

    async def take(self, most: int | None = None) -> Batch:
        """The next words with the ends among and after them; empty at the end of the file.

        With `most` 0, the ends before the next word.
        """
        if not (self._ahead or await self._read()):
            if self._error:
                raise self._error
            return Batch()
        batch = self._ahead.popleft()
        if most is not None:
            batch, rest = batch.split(most)
            self.put_back(rest)
        return batch

    def put_back(self, batch: Batch) -> None:
        if batch:
            self._ahead.appendleft(batch)

    def keep_ends(self, batch: Batch, most: int) -> Batch:
        """Put back those of the batch's last ends that would give it more than `most`."""
        size = len(batch.words)
        batch, rest = batch.split(size, max(most, bisect_left(batch.ends, size)))
        self.put_back(rest)
        return batch

    async def aclose(self) -> None:
        await self._batches.aclose()

    async def _read(self) -> bool:
        try:
            while (
                self._next_file is None and (item := await anext(self._batches, None)) is not None
            ):
                if isinstance(item, str):
                    self._next_file = None if self._as_one else item
                elif item:
                    self._ahead.append(item)
                    self.fingerprinter.add(item)
                    return True
        except InputError as error:
            self._error = error
        return False
