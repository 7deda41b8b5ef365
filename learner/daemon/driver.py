"""Takes one record at a time into the state: journals it, runs its jobs, and tells the watchers."""

from __future__ import annotations

import asyncio
from collections.abc import Callable, Iterator
from functools import partial
from time import monotonic

from learner.daemon.checkpointer import Checkpointer
from learner.daemon.reporting.emitter import Emitter
from learner.daemon.reporting.logs import Logs
from learner.daemon.waiting import in_thread
from learner.daemon.workers.scheduler import Scheduler
from learner.errors import StateError
from learner.events import Due, Event, Learned, Merged, Started
from learner.state.journal import Record
from learner.state.journaled import JournaledState
from learner.store.annotations import Lesson

# Told of each event at once, on the loop; not of those that a restart replays from the journal.
Observer = Callable[[Learned | Merged], None]

_TURN_SECONDS = 0.005
# More words at once come from a backlog, which must not outrun the jobs.
_MOST_LIVE_WORDS = 2000
_PAUSE_IN_TEACHING_SECONDS = 3.0


class Driver:
    def __init__(
        self,
        journaled: JournaledState,
        checkpointer: Checkpointer | None,
        scheduler: Scheduler,
        logs: Logs,
    ) -> None:
        self._journaled = journaled
        self._learner = journaled.learner
        self._checkpointer = checkpointer
        self._scheduler = scheduler
        self._logs = logs
        self.observers: list[Observer] = []
        self.emitter: Emitter | None = None
        # Whether the journal of an earlier run has been replayed.
        self.is_caught_up = False
        # Held while a record is taken in, so that lessons fall where the journal has them.
        self.taking_in = asyncio.Lock()
        self._was_taught = asyncio.Event()
        self._follow_up: asyncio.Task[None] | None = None
        self._turn_ends = 0.0

    async def learn(self, record: Record, *, is_live: bool = False) -> None:
        """If it `is_live`, someone waits for the answer, so a short record waits for no job."""
        async with self.taking_in:
            if is_live and (words := len(record.batch.words)) <= _MOST_LIVE_WORDS:
                due = self._learner.lanes_due_within(words)
                record.postponed = tuple(filter(self._scheduler.is_running, due))
            self.journal(record)
            await self.drive(self._journaled.take_in(record))
        await self.flush()

    async def teach(self, lesson: Lesson) -> dict[str, bytes]:
        """Returns once it is on the disk, with the old role codes of each word that is cut anew."""
        if self._follow_up and self._scheduler.tasks:
            # Nothing has changed until that round ends, and it would have to run again.
            self._follow_up.cancel()
        async with self.taking_in:
            await self.drive(self._learner.settle())
            started = monotonic()
            after = partial(self._learner.after, lesson)
            # A vote on every word changes the store's morph counts meanwhile, which others read.
            model = after() if self._learner.panel.votes_on_every_word else await in_thread(after)
            self.journal(Record(lesson=lesson))
            changed = self._learner.take_lesson(lesson, model)
        self._was_taught.set()
        if self._checkpointer:
            self._checkpointer.note_work(monotonic() - started)
            try:
                await self._checkpointer.sync()
            except StateError as error:
                raise StateError(
                    f"the correction is taught, but may not be kept: {error}"
                ) from None
        return changed

    async def finish(self) -> None:
        """The last round."""
        async with self.taking_in:
            self._scheduler.wind_down()
            await self.drive(self._journaled.take_in(Record(finished=True)))
            self.journal(Record(finished=True))

    async def follow_up_lessons(self) -> None:
        """With no more input, nothing else would bring families and the like up to date."""
        while True:
            await self._was_taught.wait()
            while self._was_taught.is_set():
                self._was_taught.clear()
                await asyncio.sleep(_PAUSE_IN_TEACHING_SECONDS)
            if not self._learner.finished:
                self._follow_up = task = asyncio.create_task(self.finish())
                try:
                    await asyncio.wait([task])
                finally:
                    self._follow_up = None
                    task.cancel()
                if task.cancelled():
                    self._scheduler.drop_all()
                    self._was_taught.set()
                else:
                    task.result()

    def journal(self, record: Record) -> None:
        if self._checkpointer:
            self._checkpointer.append(record)

    async def drive(self, events: Iterator[Event]) -> None:
        for event in events:
            if isinstance(event, Started):
                self._scheduler.start(event.job)
                # Lets the job go to its worker now.
                self._turn_ends = 0.0
            elif isinstance(event, Due):
                await self.flush()
                self._scheduler.free_tables(event.job, self._learner)
                seconds = await self._scheduler.complete(event.job)
                if self._checkpointer:
                    self._checkpointer.note_work(seconds)
            else:
                self._take_note(event)
            if monotonic() >= self._turn_ends:
                await self.flush()
                await asyncio.sleep(0)
                self._turn_ends = monotonic() + _TURN_SECONDS

    async def flush(self) -> None:
        if self.emitter:
            await self.emitter.flush()

    def _take_note(self, event: Learned | Merged) -> None:
        if isinstance(event, Merged):
            for result in event.results:
                if result.notice:
                    self._logs.once(result.notice)
        elif self.emitter and self.is_caught_up:
            self.emitter.add(event.batch)
        for observer in self.observers if self.is_caught_up else ():
            observer(event)
