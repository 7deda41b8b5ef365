"""The event loop: read, journal, learn, and let background work, scrapes and signals in between.

Every `await` here falls between two events of the stream, where the state is whole. So other
tasks may read it or save it, and stopping is just cancelling.
"""

from __future__ import annotations

import asyncio
import gc
import socket
from collections.abc import Awaitable, Callable, Iterator, Sequence
from contextlib import AbstractAsyncContextManager, AsyncExitStack, aclosing, suppress
from itertools import chain
from time import monotonic

from learner.arrays import State
from learner.corpus.batch import Batch
from learner.corpus.options import Notice
from learner.daemon.intake.pacing import Pacer
from learner.daemon.intake.resuming import Reading
from learner.daemon.intake.sources import Source
from learner.daemon.keeper import Keeper
from learner.daemon.reporting.emitter import Emitter
from learner.daemon.reporting.logs import Logs
from learner.daemon.reporting.progress import ProgressLine
from learner.daemon.reporting.statistics import Statistics
from learner.daemon.signals import stop_on_signals
from learner.daemon.web.address import url_of
from learner.daemon.workers.measures import Measures
from learner.daemon.workers.pool import Pool, SidePool
from learner.daemon.workers.scheduler import Scheduler
from learner.daemon.workers.tables import build_tables
from learner.errors import InputError, LearnerError
from learner.state.journal import Record
from learner.state.ledger import Ledger
from learner.state.recovery import Recovered, capture
from learner.state.writer import Writer
from learner.stream import Due, Event, Learned, Merged, Started
from learner.system import new_event_loop

# Told of each event at once, on the loop; not of those that a restart replays from the journal.
Observer = Callable[[Learned | Merged], None]

_TICK_SECONDS = 0.25
_TURN_SECONDS = 0.005
_LAST_OUTPUT_SECONDS = 1.0
_LEFTOVER_SECONDS = 3.0


class Daemon:
    def __init__(
        self,
        recovered: Recovered,
        writer: Writer | None,
        listener: socket.socket | None,
        logs: Logs,
    ) -> None:
        self.stream = stream = recovered.stream
        self.logs = logs
        self.listener = listener
        self.listen_name = "localhost"
        self.observers: list[Observer] = []
        # Run before the sources are read: the cluster learns its shards here.
        self.first: Callable[[Ledger], Awaitable[None]] | None = None
        self.statistics = Statistics()
        self.pool = Pool()
        self.side_pool = SidePool()
        self.measures = Measures(stream.grammar, self.side_pool)
        self.scheduler = Scheduler(stream.settings, self.pool, self.statistics, logs)
        period = stream.settings.snapshot_seconds
        self.keeper = writer and Keeper(writer, self._capture, period, self.statistics)
        # Whether all input is learned, and the name of the signal that stopped the run, if any.
        self.input_ended = False
        self.stopped_by: str | None = None
        self._recovered = recovered
        self._caught_up = False
        self._emitter: Emitter | None = None
        self._source: Source | None = None
        self._pacer = Pacer(None)
        # The last batch journaled, and the items and utterances learned before it.
        self._in_hand = Batch(), 0, 0
        self._turn_ends = 0.0

    def run(
        self,
        sources: Sequence[Source],
        *,
        emit: str | None = None,
        rate: float | None = None,
        again: bool = False,
        keep_alive: bool = False,
    ) -> None:
        """Learn the sources in order, at `rate` utterances a second if that is given."""
        self._pacer = Pacer(rate)
        self.scheduler.is_live = bool(rate) or any(source.place is None for source in sources)
        if emit:
            self._emitter = Emitter(self.stream.grammar, emit)
        with asyncio.Runner(loop_factory=new_event_loop) as runner:
            loop = runner.get_loop()
            work = loop.create_task(self._work(sources, again, keep_alive))

            def stop(signal_name: str) -> None:
                self.stopped_by = signal_name
                loop.call_soon_threadsafe(work.cancel)

            with stop_on_signals(stop):
                runner.run(self._supervise(work))

    def report(self, notice: Notice) -> None:
        """Log and count what a reader has to say, and keep what it could not read."""
        self.logs.notice(notice)
        if notice.passed_over:
            self.statistics.passed_over[notice.reason] += notice.passed_over
        if notice.raw is not None:
            if self.keeper:
                self.keeper.writer.keep_unreadable(notice.raw)
            if self._emitter:
                self._emitter.add_unreadable_line()

    async def _supervise(self, work: asyncio.Task[None]) -> None:
        progress = ProgressLine(self.stream.grammar, self.logs, wanted=not self._emitter)
        tick = min(_TICK_SECONDS, max(0.01, self.stream.settings.snapshot_seconds))
        # After a fault that was not foreseen, the journal is more to be trusted than memory.
        is_whole = True
        try:
            while not (await asyncio.wait([work], timeout=tick))[0]:
                self.pool.tend()
                self.side_pool.tend()
                if self.keeper and self._caught_up:
                    self.keeper.tend()
                progress.show(self.scheduler.tasks, self.input_ended)
            if not work.cancelled():
                work.result()
        except Exception as error:
            is_whole = isinstance(error, LearnerError | OSError)
            raise
        finally:
            work.cancel()
            await asyncio.wait([work])
            self.logs.progress("")
            await self._shut_down(is_whole)

    async def _work(self, sources: Sequence[Source], again: bool, keep_alive: bool) -> None:
        self.scheduler.prepare(None if self.listener else _total_size(sources))
        await self._catch_up()
        async with AsyncExitStack() as services:
            if self.listener:
                await services.enter_async_context(self._serving(self.listener))
                self.logs.info("listening", url=url_of(self.listener))
            # What exists now lives for ever, and a collector that walks it stalls the stream.
            gc.freeze()
            if self.first:
                await self.first(self._recovered.ledger)
            for place, source in enumerate(sources):
                self._source = source
                await self._read(source, place if again else None)
            self._source = None
            await self._finish(again)
            if keep_alive:
                if self.keeper and self.keeper.has_news:
                    await self.keeper.save()
                self.logs.info("the input has ended; waiting for a signal")
                await asyncio.Event().wait()

    def _serving(self, listener: socket.socket) -> AbstractAsyncContextManager[None]:
        from learner.daemon.web.server import serving
        from learner.daemon.web.view import View
        from learner.evaluation.curve import LearningCurve

        view = View(
            self.stream,
            self.statistics,
            self.measures,
            self.side_pool,
            self.keeper.writer if self.keeper else None,
            next((each for each in self.observers if isinstance(each, LearningCurve)), None),
            input_ended=lambda: self.input_ended,
            running_tasks=lambda: self.scheduler.tasks,
            worker_deaths=lambda: self.pool.deaths,
        )
        return serving(view, listener, self.listen_name)

    async def _catch_up(self) -> None:
        recovered, totals = self._recovered, self.stream.grammar.totals
        in_snapshot = totals.utterances
        for job in self.stream.pending:
            self.scheduler.start(job)
        await self._drive(recovered.catch_up())
        if recovered.number is not None:
            from_journal = totals.utterances - in_snapshot
            self.logs.info("resumed", utterances=totals.utterances, from_journal=from_journal)
        if self.scheduler.is_live:
            build_tables(self.stream)
        self._caught_up = True
        if self.keeper and not recovered.is_current:
            await self.keeper.save()

    async def _read(self, source: Source, again: int | None) -> None:
        reading = Reading(source, self._recovered.ledger, self.report, again)
        totals = self.stream.grammar.totals
        if source.place is None:
            self.logs.info("reading", source=source.name)
        async with aclosing(reading.batches()) as batches:
            async for batch in batches:
                async for piece in self._pacer.pieces(batch):
                    arrived = monotonic()
                    self._journal(reading.record(piece))
                    self._in_hand = piece, totals.items, totals.utterances
                    await self._drive(self.stream.feed(piece))
                    await self._flush()
                    self.statistics.latency.observe(monotonic() - arrived, len(piece.ends))
                    if self.keeper:
                        await self.keeper.make_room()
        if last := reading.last_record():
            self._journal(last)

    async def _finish(self, again: bool) -> None:
        if again or not self.stream.finished:
            self.scheduler.drop_all()
            self.pool.wind_down()
            await self._drive(self.stream.finish())
            self._journal(Record(finished=True))
            self._recovered.ledger.end_command()
        self.input_ended = True

    def _journal(self, record: Record) -> None:
        if self.keeper:
            self.keeper.append(record)
        if record.progress:
            self._recovered.ledger.note(record.progress)

    async def _drive(self, events: Iterator[Event]) -> None:
        for event in events:
            if isinstance(event, Started):
                self.scheduler.start(event.job)
                # Lets the job go to its worker now.
                self._turn_ends = 0.0
            elif isinstance(event, Due):
                await self._flush()
                self.scheduler.free_tables(event.job, self.stream.grammar)
                seconds = await self.scheduler.complete(event.job)
                if self.keeper:
                    self.keeper.note_work(seconds)
            else:
                self._take_note(event)
            if monotonic() >= self._turn_ends:
                await self._flush()
                await asyncio.sleep(0)
                self._turn_ends = monotonic() + _TURN_SECONDS

    def _take_note(self, event: Learned | Merged) -> None:
        if isinstance(event, Merged):
            self.scheduler.hand_over_tables(self.stream.grammar)
            for outcome in event.outcomes:
                if outcome.notice:
                    self.logs.once(outcome.notice)
        elif self._emitter and self._caught_up:
            self._emitter.add(event.batch)
        for observer in self.observers if self._caught_up else ():
            observer(event)

    async def _flush(self) -> None:
        if self._emitter:
            await self._emitter.flush()

    def _capture(self) -> State:
        batch, items, utterances = self._in_hand
        totals = self.stream.grammar.totals
        unlearned = batch.split(totals.items - items, totals.utterances - utterances)[1]
        return capture(self.stream, self._recovered.ledger, unlearned)

    async def _shut_down(self, is_whole: bool) -> None:
        self.scheduler.drop_all()
        self.measures.cancel()
        await asyncio.sleep(0)
        self.pool.close()
        self.side_pool.close()
        if self.keeper:
            try:
                if is_whole and self._caught_up and self.keeper.has_news:
                    await self.keeper.save()
                self._journal_leftover()
            finally:
                self.keeper.close()
        if self._emitter:
            self._emitter.end_line()
            with suppress(OSError):
                await asyncio.wait_for(self._flush(), _LAST_OUTPUT_SECONDS)

    def _journal_leftover(self) -> None:
        if self._source is None or self._source.place is not None:
            return
        deadline = monotonic() + _LEFTOVER_SECONDS
        with suppress(InputError):
            for batch in filter(None, chain([self._pacer.held_back], self._source.leftover())):
                self._journal(Record(batch))
                if monotonic() > deadline:
                    self.logs.warning("stopping before all input received was unpacked")
                    return


def _total_size(sources: Sequence[Source]) -> int | None:
    sizes = [source.size() for source in sources]
    return None if None in sizes else sum(filter(None, sizes))
