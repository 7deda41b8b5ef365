"""Slows a stream down, for watching."""

import asyncio
from collections.abc import AsyncIterator
from time import monotonic

from learner.corpus.batch import Batch

# After a longer stall, the stream goes on at its rate instead of rushing to make up.
_MAX_SECONDS_BEHIND = 0.25


class Pacer:
    def __init__(self, utterances_per_second: float | None) -> None:
        self._rate = utterances_per_second
        self._next_at: float | None = None
        self.held_back = Batch()

    async def pieces(self, batch: Batch) -> AsyncIterator[Batch]:
        while self._rate and batch.ends:
            self.held_back = batch
            now = monotonic()
            self._next_at = max(self._next_at or now, now - _MAX_SECONDS_BEHIND)
            await asyncio.sleep(self._next_at - now)
            due = int(min(1 + max(0, now - self._next_at) * self._rate, len(batch.ends)))
            self._next_at += due / self._rate
            piece, batch = batch.split(batch.ends[due - 1], due)
            self.held_back = batch
            yield piece
        self.held_back = Batch()
        if batch:
            yield batch
