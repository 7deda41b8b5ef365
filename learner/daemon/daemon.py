"""The event loop: read, journal, learn, and let background work, scrapes and signals in between.

Every `await` here falls between two events of the stream, where the state is whole. So other
tasks may read it or save it, and stopping is just cancelling.
"""

from __future__ import annotations

import asyncio
import gc
import socket
from collections.abc import Awaitable, Callable, Sequence
from contextlib import AbstractAsyncContextManager, AsyncExitStack, aclosing, suppress
from functools import partial
from itertools import chain
from time import monotonic
from typing import TYPE_CHECKING

from learner.corpus.options import Notice
from learner.daemon.checkpointer import Checkpointer
from learner.daemon.driver import Driver
from learner.daemon.intake.annotations import AnnotationFile
from learner.daemon.intake.pacing import Pacer
from learner.daemon.intake.resuming import Reading
from learner.daemon.intake.sources import Source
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
from learner.state.lessons import only_pinned
from learner.state.recovery import Recovered
from learner.state.tables_file import save_tables
from learner.state.writer import Writer
from learner.store.annotations import Lesson, SpacedUtterance
from learner.system import new_event_loop, share_one_heap
from learner.threads import side_by_side

if TYPE_CHECKING:
    from learner.daemon.web.workbench.texts import OpenText
    from learner.evaluation.curve import Point

_TICK_SECONDS = 0.25
_LAST_OUTPUT_SECONDS = 1.0
_LEFTOVER_SECONDS = 3.0
# Few young objects at a time keep a pause near 2 ms, and older ones are still seldom walked.
_SHORT_COLLECTIONS = 5000, 200


class Daemon:
    def __init__(
        self,
        recovered: Recovered,
        writer: Writer | None,
        listener: socket.socket | None,
        logs: Logs,
    ) -> None:
        self.journaled = recovered.journaled
        self.learner = learner = self.journaled.learner
        self.logs = logs
        self.listener = listener
        self.listen_name = "localhost"
        self.allows_teaching = False
        self.on_listening: Callable[[str], Awaitable[None]] | None = None
        # For the page: the files that it has open, and the curve of earlier runs of a replay.
        self.texts: list[OpenText] = []
        self.earlier_points: list[Point] = []
        # Taught before any input is read.
        self.annotations: AnnotationFile | None = None
        self.spaced_utterances: Sequence[SpacedUtterance] = ()
        # Run before the sources are read: the cluster learns its shards here.
        self.first: Callable[[], Awaitable[None]] | None = None
        # Run while the last snapshot waits for the disk.
        self.while_saving: Callable[[], object] = lambda: None
        self.statistics = Statistics()
        self.pool = Pool()
        self.side_pool = SidePool()
        self.measures = Measures(learner, self.side_pool)
        self.scheduler = Scheduler(learner.settings, self.pool, self.statistics, logs)
        period = learner.settings.snapshot_seconds
        self.checkpointer = (
            Checkpointer(writer, self.journaled.capture, period, self.statistics)
            if writer
            else None
        )
        self.driver = Driver(self.journaled, self.checkpointer, self.scheduler, logs)
        # Whether `run` was called and all input is learned; and the signal that stopped it, if any.
        self.has_run = self.input_ended = False
        self.stopped_by: str | None = None
        self._recovered = recovered
        # Then words are only counted, and the last round analyses them all.
        self._is_count_only = False
        # Whether someone is waiting for each line.
        self._is_live = False
        self._source: Source | None = None
        self._input_bytes: int | None = None
        self._bytes_done = 0
        self._pacer = Pacer(None)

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
        share_one_heap()
        self.has_run = True
        self._pacer = Pacer(rate)
        self._is_live = bool(rate) or any(source.place is None for source in sources)
        is_watched = emit or self.listener or self.driver.observers or rate
        self._is_count_only = self.learner.may_count_only and not is_watched
        self.scheduler.works_alone = self._is_count_only
        if emit:
            self.driver.emitter = Emitter(self.learner, emit)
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
            if self.checkpointer:
                self.checkpointer.writer.keep_unreadable(notice.raw)
            if self.driver.emitter:
                self.driver.emitter.add_unreadable_line()

    async def _supervise(self, work: asyncio.Task[None]) -> None:
        progress = ProgressLine(self.learner, self.logs, wanted=not self.driver.emitter)
        tick = min(_TICK_SECONDS, max(0.01, self.learner.settings.snapshot_seconds))
        # After a fault that was not foreseen, the journal is more to be trusted than memory.
        is_whole = True
        try:
            while not (await asyncio.wait([work], timeout=tick))[0]:
                self.pool.tend()
                self.side_pool.tend()
                if self.checkpointer and self.driver.is_caught_up:
                    self.checkpointer.tend()
                progress.show(self.scheduler.tasks, self._share_read(), self.input_ended)
            if not work.cancelled():
                work.result()
        except Exception as error:
            is_whole = isinstance(error, LearnerError | OSError)
            raise
        finally:
            work.cancel()
            await asyncio.wait([work])
            progress.close()
            await self._shut_down(is_whole)

    async def _work(self, sources: Sequence[Source], again: bool, keep_alive: bool) -> None:
        sizes = [source.size() for source in sources]
        self._input_bytes = None if None in sizes else sum(filter(None, sizes))
        self.scheduler.prepare(None if self.listener else self._input_bytes)
        await self._catch_up()
        await self._teach_annotations()
        async with AsyncExitStack() as services:
            if self.listener:
                await services.enter_async_context(self._serving(self.listener))
                url = url_of(self.listener)
                if self.checkpointer:
                    self.checkpointer.writer.lock.announce(url, is_teachable=self.allows_teaching)
                self.logs.info("listening", url=url)
                if self.on_listening:
                    await self.on_listening(url)
            # What exists now lives for ever, and a collector that walks it stalls the stream.
            gc.freeze()
            if self._is_live:
                gc.set_threshold(*_SHORT_COLLECTIONS)
            if self.first:
                async with self.driver.taking_in:
                    await self.first()
            try:
                for place, source in enumerate(sources):
                    self._source = source
                    await self._read(source, place if again else None)
                    source.on_learned()
                    self._bytes_done += sizes[place] or 0
            except InputError:
                # Or each reader of the state would have to run this round.
                await self.driver.drive(self.learner.settle())
                raise
            except BrokenPipeError:
                self.logs.warning(self._unfinished())
                raise
            self._source = None
            # The round that texts call for waits for a pause in the teaching.
            if again or not (self.learner.finished or self.texts):
                await self.driver.finish()
            self.input_ended = True
            if keep_alive:
                if self.checkpointer and self.checkpointer.has_news:
                    await self.checkpointer.save()
                self.logs.info("the input has ended; waiting for a signal")
                await self.driver.follow_up_lessons()

    async def _teach_annotations(self) -> None:
        taught = set(self.learner.model.annotations.utterances)
        if utterances := tuple(each for each in self.spaced_utterances if each not in taught):
            await self.driver.teach(Lesson(utterances=utterances))
        if file := self.annotations:
            earlier, lines = self.journaled.ledger.lesson_files, file.lines()
            new, warning = file.news(earlier, self.learner.model.annotations.words)
            if warning:
                self.logs.warning(warning)
            if new:
                await self.driver.teach(Lesson(new))
            if earlier.get(file.place) != lines.digests:
                await self.driver.learn(Record(lesson_lines=lines))
            self.logs.info("taught", lessons=len(file.words), new=len(new))
        if (self.annotations or self.allows_teaching) and not self.learner.lessons_carry_over:
            self.logs.warning(only_pinned(self.learner))

    def _serving(self, listener: socket.socket) -> AbstractAsyncContextManager[None]:
        from learner.daemon.web.revisions import Revisions
        from learner.daemon.web.server import serving
        from learner.daemon.web.view import View
        from learner.evaluation.curve import LearningCurve

        curves = (each for each in self.driver.observers if isinstance(each, LearningCurve))
        view = View(
            self.learner,
            self.statistics,
            self.measures,
            self.side_pool,
            self.checkpointer.writer if self.checkpointer else None,
            next(curves, None),
            input_ended=lambda: self.input_ended,
            running_tasks=lambda: self.scheduler.tasks,
            worker_deaths=lambda: self.pool.deaths,
            revisions=Revisions(self.learner),
            texts=self.texts,
            earlier_points=self.earlier_points,
        )
        return serving(
            view, listener, self.listen_name, self.driver.teach if self.allows_teaching else None
        )

    async def _catch_up(self) -> None:
        recovered, in_snapshot = self._recovered, self.learner.model.store.totals.utterances
        for job in self.learner.pending:
            self.scheduler.start(job)
        await self.driver.drive(recovered.catch_up())
        if not self._is_count_only:
            await self.driver.drive(self.learner.settle())
        if recovered.number is not None:
            totals = self.learner.model.store.totals
            from_journal = totals.utterances - in_snapshot
            self.logs.info("resumed", utterances=totals.utterances, from_journal=from_journal)
        if (self._is_live and not self._is_count_only) or self.allows_teaching:
            build_tables(self.learner)
        self.driver.is_caught_up = True
        if self.checkpointer and not recovered.is_current:
            if not recovered.is_alike:
                self.checkpointer.note_unjournaled_change()
            await self.checkpointer.save()

    async def _read(self, source: Source, again: int | None) -> None:
        if source.place is None:
            self.logs.info("reading", source=source.name)
            source.on_slow = self._keep_up if self._is_count_only else None
        reading = Reading(source, self.journaled.ledger, self.report, again, self._pacer)
        async with aclosing(reading.records()) as records:
            async for record in records:
                arrived, record.is_count_only = monotonic(), self._is_count_only
                # A learning curve must come out the same in every run.
                is_live = source.has_paused and not self.driver.observers
                await self.driver.learn(record, is_live=is_live)
                if record.is_taken_back:
                    self.scheduler.drop_all()
                else:
                    self.statistics.latency.observe(monotonic() - arrived, len(record.batch.ends))
                if self.checkpointer:
                    await self.checkpointer.make_room()

    async def _keep_up(self) -> None:
        """A pipe that does not just pour out a file may have readers of the state beside it."""
        self._is_count_only = self.scheduler.works_alone = False
        self.scheduler.prepare(None)
        async with self.driver.taking_in:
            await self.driver.drive(self.learner.settle())
        build_tables(self.learner)

    def _unfinished(self) -> str:
        assert self._source
        start = f"the output was closed, so learning stops and {self._source.name} is unfinished"
        if not self.checkpointer:
            return start
        if self._source.place is None:
            return f"{start}; what was read from it is kept, and the rest must be sent again"
        return f"{start}; run the same command again, or without --emit, to go on from here"

    def _share_read(self) -> float | None:
        done = self._bytes_done + (self._source.bytes_read if self._source else 0)
        return min(done / self._input_bytes, 1) if self._input_bytes else None

    async def _shut_down(self, is_whole: bool) -> None:
        self.scheduler.drop_all()
        self.measures.cancel()
        await asyncio.sleep(0)
        self.pool.close()
        self.side_pool.close()
        if self.checkpointer:
            try:
                if is_whole and self.driver.is_caught_up and self.checkpointer.has_news:
                    await self.checkpointer.save(
                        beside=partial(self._save_tables, self.checkpointer)
                    )
                self._journal_leftover()
            finally:
                self.checkpointer.close()
            if self.learner.needs_rescoring:
                self.logs.info(
                    "the words are counted but not analysed yet; until `learn` is run to its end, "
                    "each command that reads the state takes the time to analyse them"
                )
        if self.driver.emitter:
            self.driver.emitter.end_line()
            with suppress(OSError):
                await asyncio.wait_for(self.driver.flush(), _LAST_OUTPUT_SECONDS)

    def _save_tables(self, checkpointer: Checkpointer) -> None:
        checkpointer.writer.check()
        model = self.learner.model
        side_by_side(self.while_saving, partial(save_tables, checkpointer.writer.folder, model))

    def _journal_leftover(self) -> None:
        if self._source is None or self._source.place is not None:
            return
        deadline = monotonic() + _LEFTOVER_SECONDS
        with suppress(InputError):
            for batch in filter(None, chain([self._pacer.held_back], self._source.leftover())):
                self.driver.journal(Record(batch))
                if monotonic() > deadline:
                    self.logs.warning("stopping before all input received was unpacked")
                    return
