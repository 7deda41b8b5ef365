"""Figures that take a pass over the whole lexicon, worked out in a worker and only on demand."""

from __future__ import annotations

import asyncio
from contextlib import suppress
from time import monotonic

from learner.daemon.workers.pool import Pool, WorkerDiedError
from learner.daemon.workers.scheduler import SMALL_LEXICON
from learner.daemon.workers.worker import measure
from learner.engine import Learner

_PATIENCE_SECONDS = 0.5
# However often it is asked for, measuring takes at most this share of the time.
_MAX_DUTY = 0.2


class Measures:
    def __init__(self, learner: Learner, pool: Pool) -> None:
        # None until the first measurement ends.
        self.signatures: int | None = None
        self.description_length: float | None = None
        self._learner = learner
        self._pool = pool
        # The store's version and size when it was measured.
        self.measured: tuple[int, int] | None = None
        self._not_before = 0.0
        self._task: asyncio.Task[None] | None = None

    async def refresh(self) -> None:
        """Returns soon in any case; the figures may then be those of a little earlier."""
        store = self._learner.model.store
        is_stale = self.measured != (store.version, len(store))
        if is_stale and monotonic() >= self._not_before and not self._task:
            self._task = asyncio.create_task(self._measure())
            await asyncio.wait([self._task], timeout=_PATIENCE_SECONDS)

    def cancel(self) -> None:
        if self._task:
            self._task.cancel()

    async def _measure(self) -> None:
        store, started = self._learner.model.store, monotonic()
        version, state = (store.version, len(store)), store.to_state(context=False)
        with suppress(WorkerDiedError):
            is_quick = len(store) < SMALL_LEXICON and not self._pool.has_ready_worker
            figures = measure(state) if is_quick else await self._pool.call(measure, state)
            self.signatures, self.description_length = figures
            self.measured = version
        self._not_before = started + (monotonic() - started) / _MAX_DUTY
        self._task = None
