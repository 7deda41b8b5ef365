"""Keeps the state folder up with the stream. Whatever waits for the disk runs in a thread."""

from __future__ import annotations

import asyncio
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from time import monotonic, perf_counter

from learner.arrays import State
from learner.daemon.reporting.statistics import Statistics
from learner.state.journal import Record
from learner.state.writer import Writer

# These bound what a reader, or a restart, has to do again.
MAX_JOURNAL_BYTES = 32 << 20
_MAX_UNSAVED_TASK_SECONDS = 2.0


class Checkpointer:
    def __init__(
        self, writer: Writer, capture: Callable[[], State], period: float, statistics: Statistics
    ) -> None:
        self.writer = writer
        self.has_news = False
        # Whether the journal tells how the state came from the last snapshot.
        self._is_journaled = True
        self._capture = capture
        self._period = period
        self._durations = statistics.task_seconds["snapshot"]
        self._captured_at = monotonic()
        self._task_seconds = 0.0
        self._syncer = ThreadPoolExecutor(1, "journal")
        self._saver = ThreadPoolExecutor(1, "snapshot")
        self._syncing: Future[None] | None = None
        self._saving: Future[None] | None = None

    def append(self, record: Record) -> None:
        self.writer.append(record)
        self.has_news = True

    def note_work(self, task_seconds: float) -> None:
        self._task_seconds += task_seconds
        self.has_news = True

    def note_unjournaled_change(self) -> None:
        self.has_news, self._is_journaled = True, False

    async def make_room(self) -> None:
        """A stream that outruns the disk waits here, which caps the journal."""
        if self.writer.journal_bytes >= MAX_JOURNAL_BYTES:
            await _wait(self._saving)
            self._begin_snapshot()

    def tend(self) -> None:
        """Sync and save if it is time, and raise what went wrong in the last sync or save."""
        self.writer.check()
        if _has_ended(self._syncing) and not self.writer.is_synced:
            self._syncing = self._syncer.submit(self.writer.sync)
        is_due = monotonic() - self._captured_at >= self._period
        is_due |= self._task_seconds >= _MAX_UNSAVED_TASK_SECONDS
        if _has_ended(self._saving) and self.has_news and is_due:
            self._begin_snapshot()

    async def sync(self) -> None:
        """Returns when all that was appended has reached the disk."""
        await asyncio.shield(asyncio.wrap_future(self._syncer.submit(self.writer.sync)))

    async def save(self, beside: Callable[[], None] = lambda: None) -> None:
        """`beside` runs while the snapshot is being written."""
        await _wait(self._saving)
        self._begin_snapshot()
        beside()
        await _wait(self._saving)

    def close(self) -> None:
        self._saver.shutdown()
        self._syncer.shutdown()
        self.writer.sync()

    def _begin_snapshot(self) -> None:
        write = self.writer.begin_snapshot(self._capture(), is_journaled=self._is_journaled)
        self._is_journaled = True
        self.has_news, self._task_seconds, self._captured_at = False, 0.0, monotonic()

        def timed() -> None:
            started = perf_counter()
            write()
            self._durations.observe(perf_counter() - started)

        self._saving = self._saver.submit(timed)


def _has_ended(work: Future[None] | None) -> bool:
    if work and work.done():
        work.result()
    return work is None or work.done()


async def _wait(work: Future[None] | None) -> None:
    # Polled, so that a caller that is cancelled leaves the work alone.
    while not _has_ended(work):
        await asyncio.sleep(0.002)
