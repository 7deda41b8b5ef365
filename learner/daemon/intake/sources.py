"""Where the daemon's batches come from: files, pipes, or any other `Source`."""

from __future__ import annotations

import asyncio
import hashlib
import os
import sys
from abc import ABC, abstractmethod
from collections.abc import AsyncGenerator, Awaitable, Callable, Iterator
from contextlib import aclosing, contextmanager, suppress
from copy import copy
from functools import partial
from pathlib import Path
from time import monotonic

import aiofiles

from learner import system
from learner.corpus.batch import Batch
from learner.corpus.options import ReadOptions, Report
from learner.corpus.reader import STANDARD_INPUT, Reader, is_live, source_name
from learner.corpus.speech import Selection
from learner.daemon.waiting import in_thread, is_ready, until_ready
from learner.errors import InputError

_READ_BYTES = 1 << 20
_OPENING_BYTES = 1 << 10
_PATIENCE_SECONDS, _LONGEST_PAUSE_SECONDS = 0.3, 1.0


class Source(ABC):
    """The daemon asks for a batch only when the one before is wholly learned.

    A source with a `place` (a path, or any name that stays the same between runs) can be read
    again, so it is resumed: `batches` may then be called more than once, and what was learned
    before is read but not learned. A source without one is a stream.
    """

    name: str
    place: str | None = None
    # Whether another source with the same words is a copy. If not, only `opening` tells.
    is_known_by_words = True
    # How far the latest pass over it has come, where that is known.
    bytes_read = 0
    # Whether a stream has had nothing more to give, at some moment after its first bytes.
    has_paused = False
    # A stream calls this once, if it keeps the daemon waiting for most of the time.
    on_slow: Callable[[], Awaitable[None]] | None = None

    @abstractmethod
    def batches(self, report: Report) -> AsyncGenerator[Batch | str]:
        """In an archive, the batches of each file follow its name, as in `/texts/a.txt`."""

    def on_learned(self) -> None:  # noqa: B027
        """Called when all of it has been learned or skipped."""

    def leftover(self) -> Iterator[Batch]:
        """What a stream has received and not yet given, when the daemon stops early."""
        return iter(())

    def size(self) -> int | None:
        """The number of bytes, if it is known in advance."""
        return None

    def opening(self) -> str:
        """A digest of the first bytes, by which a file is found again under another name."""
        return ""

    async def digest(self) -> str:
        """What `fingerprint` would give after reading it all, found without parsing."""
        return ""

    def fingerprint(self) -> tuple[int, str]:
        """The size and digest of the bytes that `batches` has read."""
        return -1, ""

    def head(self, size: int) -> Source | None:
        """The source as it was when it had only so many bytes."""
        return None


def place_of(path: Path) -> str:
    return ascii(os.path.realpath(path))[1:-1]


def source_for(path: Path, options: ReadOptions, selection: Selection | None = None) -> Source:
    return (PipeSource if is_live(path) else FileSource)(path, options, selection)


class _PathSource(Source):
    def __init__(self, path: Path, options: ReadOptions, selection: Selection | None) -> None:
        self.name = source_name(path)
        self._path = path
        self._options = options
        self._selection = selection

    def _reader(self, report: Report, on_file: Callable[[str], object] | None = None) -> Reader:
        live, chosen = self.place is None, self._selection
        return Reader(
            self.name, self._options, report, live=live, selection=chosen, on_file=on_file
        )

    @contextmanager
    def _reading(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            raise InputError(f"cannot read {self.name}: {error.strerror or error}") from None


class FileSource(_PathSource):
    def __init__(self, path: Path, options: ReadOptions, selection: Selection | None) -> None:
        super().__init__(path, options, selection)
        self.place = place_of(path)
        self._fingerprint = -1, ""
        self._limit = sys.maxsize

    async def batches(self, report: Report) -> AsyncGenerator[Batch | str]:
        opened: list[str] = []

        def named(batches: Iterator[Batch]) -> Iterator[Batch | str]:
            for batch in batches:
                if opened:
                    yield opened[-1].removeprefix(self.name)
                    opened.clear()
                yield batch

        reader = self._reader(report, opened.append)
        async with aclosing(self._chunks()) as chunks:
            async for chunk in chunks:
                for item in named(reader.feed(chunk)):
                    yield item
        for item in named(reader.close()):
            yield item

    def head(self, size: int) -> Source:
        head = copy(self)
        head._limit = size
        return head

    def size(self) -> int:
        with self._reading():
            return self._path.stat().st_size

    def opening(self) -> str:
        with self._reading(), self._path.open("rb") as file:
            return hashlib.sha256(file.read(_OPENING_BYTES)).hexdigest()[:16]

    async def digest(self) -> str:
        async for _ in self._chunks():
            pass
        return self._fingerprint[1]

    def fingerprint(self) -> tuple[int, str]:
        return self._fingerprint

    async def _chunks(self) -> AsyncGenerator[bytes]:
        options = self._options
        # The same bytes read in another way may be other words.
        reading = [options.format, options.encoding, options.column, options.speakers]
        reading += filter(None, [options.tier, "as spoken" * options.as_spoken])
        size, digest = 0, hashlib.sha256(ascii(tuple(reading)).encode())
        with self._reading():
            async with aiofiles.open(self._path, "rb", buffering=0) as file:
                while chunk := await file.read(min(_READ_BYTES, self._limit - size)):
                    size = self.bytes_read = size + len(chunk)
                    digest.update(chunk)
                    yield chunk
        self._fingerprint = size, digest.hexdigest()[:32]


class PipeSource(_PathSource):
    """Standard input or a named pipe.

    It is read on the loop once it is readable, since a read in a thread cannot be cancelled.
    Only where pipes cannot be waited for does a thread read them.
    """

    def __init__(self, path: Path, options: ReadOptions, selection: Selection | None) -> None:
        super().__init__(path, options, selection)
        self._descriptor = 0
        self._parser: Reader | None = None
        self._parsed: Iterator[Batch] = iter(())

    async def batches(self, report: Report) -> AsyncGenerator[Batch]:
        if self._path != STANDARD_INPUT:
            # This waits for a writer. Before one comes, some systems report the pipe's end.
            with self._reading():
                self._file = await in_thread(partial(self._path.open, "rb", buffering=0))
            self._descriptor = self._file.fileno()
        self._parser = self._reader(report)
        started, waited = monotonic(), 0.0
        while self._parser:
            if on_slow := self.on_slow:
                now = monotonic()
                if not await self._is_ready_within(_PATIENCE_SECONDS + now - started - 2 * waited):
                    self.on_slow = None
                    await on_slow()
                waited += monotonic() - now
            if system.CAN_WAIT_ON_PIPES:
                await until_ready(self._descriptor)
                self._parse(self._parser, self._read())
            else:
                self._parse(self._parser, await in_thread(self._read))
            for batch in self._parsed:
                yield batch
            if system.CAN_WAIT_ON_PIPES and self._parser and not self.has_paused:
                self.has_paused = not is_ready(self._descriptor)

    async def _is_ready_within(self, seconds: float) -> bool:
        if not system.CAN_WAIT_ON_PIPES:
            return False
        with suppress(TimeoutError):
            async with asyncio.timeout(min(seconds, _LONGEST_PAUSE_SECONDS)):
                await until_ready(self._descriptor)
        return is_ready(self._descriptor) and seconds > 0

    def leftover(self) -> Iterator[Batch]:
        yield from self._parsed
        # What waits in the pipe would be lost with it. A second read finds the end, if it is there.
        for _ in range(2):
            if self._parser and system.CAN_WAIT_ON_PIPES and is_ready(self._descriptor):
                self._parse(self._parser, self._read())
                yield from self._parsed
        if self._parser:
            yield from self._parser.flush()

    def _read(self) -> bytes | None:
        with self._reading(), suppress(BlockingIOError):
            return os.read(self._descriptor, _READ_BYTES)
        return None

    def _parse(self, parser: Reader, chunk: bytes | None) -> None:
        if chunk:
            self._parsed = parser.feed(chunk)
        elif chunk is not None:
            self._parsed, self._parser = parser.close(), None
            if self._path != STANDARD_INPUT:
                self._file.close()
