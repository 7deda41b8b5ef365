"""Runs the stream's background jobs in workers, one job at a time in each lane."""

from __future__ import annotations

import asyncio

from learner.daemon.logs import Logs
from learner.daemon.pool import Pool, WorkerDiedError
from learner.daemon.statistics import Statistics
from learner.daemon.worker import run_timed
from learner.errors import LearnerError
from learner.grammar.grammar import Outcome
from learner.settings import Settings
from learner.tasks.jobs import LEXICON_TASKS, STRUCTURE_TASKS, Job, switched_on

# A job on fewer words than this takes less time than a worker takes to start.
SMALL_LEXICON = 1000
_SMALL_INPUT_BYTES = 1 << 16
_ATTEMPTS = 5

_Results = list[tuple[Outcome, float]]


class Scheduler:
    def __init__(self, settings: Settings, pool: Pool, statistics: Statistics, logs: Logs) -> None:
        self._settings = settings
        self._pool = pool
        self._statistics = statistics
        self._logs = logs
        self._running: dict[str, tuple[Job, asyncio.Task[_Results]]] = {}

    @property
    def tasks(self) -> list[str]:
        """The names of the tasks in the jobs that are running."""
        return [
            name for job, task in self._running.values() if not task.done() for name in job.tasks
        ]

    def prepare(self, input_bytes: int | None) -> None:
        """Start a worker for each lane in use, unless the input is known to be small."""
        if input_bytes is None or input_bytes >= _SMALL_INPUT_BYTES:
            lanes = (LEXICON_TASKS, STRUCTURE_TASKS)
            self._pool.keep(sum(bool(switched_on(tasks, self._settings)) for tasks in lanes))

    def start(self, job: Job) -> None:
        self.drop(job.lane)
        if len(job.view["store"]["counts"]) >= SMALL_LEXICON or self._pool.has_ready_worker:
            self._running[job.lane] = job, asyncio.create_task(self._run(job))

    async def complete(self, job: Job) -> float:
        """Wait for the job's outcomes and put them in it. Returns the seconds of work."""
        running, task = self._running.get(job.lane, (None, None))
        try:
            results = await task if task and running is job else run_timed(job, self._settings)
        except LearnerError:
            self._statistics.task_failures.update(job.tasks)
            raise
        self.drop(job.lane)
        job.outcomes = [outcome for outcome, _ in results]
        for outcome, seconds in results:
            self._statistics.task_seconds[outcome.task].observe(seconds)
        return sum(seconds for _, seconds in results)

    def drop(self, lane: str) -> None:
        if lane in self._running:
            task = self._running.pop(lane)[1]
            if not task.cancel() and not task.cancelled():
                # Nobody wants its result now, nor its failure.
                task.exception()

    def drop_all(self) -> None:
        for lane in list(self._running):
            self.drop(lane)

    async def _run(self, job: Job) -> _Results:
        for _ in range(_ATTEMPTS):
            try:
                return await self._pool.call(run_timed, job, self._settings)
            except WorkerDiedError as error:
                cause = error
                self._statistics.task_failures.update(job.tasks)
                self._logs.warning(f"{error}; its job starts again", tasks=",".join(job.tasks))
        raise LearnerError(
            f"{', '.join(job.tasks)} failed {_ATTEMPTS} times: {cause}; "
            "if memory is short, lower max_words or tape_tokens with --set"
        )
