"""Runs the stream's background jobs in workers or a thread, one job at a time in each lane."""

from __future__ import annotations

import asyncio
from contextlib import nullcontext
from dataclasses import dataclass
from functools import partial

from learner.daemon.reporting.logs import Logs
from learner.daemon.reporting.statistics import Statistics
from learner.daemon.waiting import in_thread
from learner.daemon.workers.memory import release_memory
from learner.daemon.workers.pool import Pool, WorkerDiedError
from learner.daemon.workers.tables import put_together, run_with_tables, warm_up
from learner.daemon.workers.worker import HUGE_LEXICON, Timed, run_timed
from learner.engine import Learner
from learner.errors import LearnerError
from learner.model import RESCORING
from learner.settings import Settings
from learner.tasks import LEXICON, STRUCTURE, in_lane, switched_on
from learner.tasks.jobs import Job

# A job on fewer words than this takes less time than a worker takes to start.
SMALL_LEXICON = 1000
_LARGE_LEXICON = 10_000
_SMALL_INPUT_BYTES = 1 << 16
_ATTEMPTS = 5


@dataclass
class _Run:
    job: Job
    task: asyncio.Task[None] | None = None
    results: Timed | None = None

    @property
    def is_running(self) -> bool:
        return self.task is not None and not self.task.done()


class Scheduler:
    def __init__(self, settings: Settings, pool: Pool, statistics: Statistics, logs: Logs) -> None:
        self._settings = settings
        self._pool = pool
        self._statistics = statistics
        self._logs = logs
        self._runs: dict[str, _Run] = {}
        self._turn = asyncio.Lock()
        # If nothing is to be learned meanwhile, a job runs here, in a thread, when it is due.
        # That spares a worker's start, and its copy of the grammar.
        self.works_alone = False

    @property
    def tasks(self) -> list[str]:
        """The names of the tasks in the jobs that are running."""
        return [name for run in self._runs.values() if run.is_running for name in run.job.tasks]

    def is_running(self, lane: str) -> bool:
        return lane in self._runs and self._runs[lane].is_running

    def prepare(self, input_bytes: int | None) -> None:
        """Start a worker for each lane in use, unless the input is known to be small."""
        if not self.works_alone and (input_bytes is None or input_bytes >= _SMALL_INPUT_BYTES):
            self._pool.warm_up = partial(warm_up, self._settings)
            lanes = map(in_lane, (LEXICON, STRUCTURE))
            self._pool.keep(sum(bool(switched_on(tasks, self._settings)) for tasks in lanes))

    def start(self, job: Job) -> None:
        self._drop(job.lane)
        run = self._runs[job.lane] = _Run(job)
        if not self.works_alone and (job.words >= SMALL_LEXICON or self._pool.has_ready_worker):
            run.task = asyncio.create_task(self._run(run))

    async def complete(self, job: Job) -> float:
        """Wait for the job's results and put them in it. Returns the seconds of work."""
        run = self._run_of(job)
        if self.works_alone:
            run.task = asyncio.create_task(self._run_in_thread(run))
        try:
            if run.task:
                await run.task
            results = run_timed(job, self._settings) if run.results is None else run.results
        except LearnerError:
            self._statistics.task_failures.update(job.tasks)
            raise
        self._drop(job.lane)
        job.results = [result for result, _ in results]
        for result, seconds in results:
            self._statistics.task_seconds[result.task].observe(seconds)
        return sum(seconds for _, seconds in results)

    def free_tables(self, due: Job, learner: Learner) -> None:
        """Tables that the job will replace need not take up memory while it is waited for."""
        is_awaited = self._run_of(due).is_running or self.works_alone
        if RESCORING in due.tasks and is_awaited and RESCORING in learner.model.found:
            learner.model = learner.model.without_tables(RESCORING)
            if len(learner.model.store) >= _LARGE_LEXICON:
                release_memory()

    def drop_all(self) -> None:
        for lane in list(self._runs):
            self._drop(lane)

    def wind_down(self) -> None:
        """Before the last round, which replaces every job."""
        self.drop_all()
        self._pool.wind_down()

    def _run_of(self, job: Job) -> _Run:
        """A job that was dropped here, or that the stream has replaced, starts now."""
        if job.lane not in self._runs or self._runs[job.lane].job is not job:
            self.start(job)
        return self._runs[job.lane]

    def _drop(self, lane: str) -> None:
        run = self._runs.pop(lane, None)
        if run and run.task and not run.task.cancel() and not run.task.cancelled():
            # Nobody wants its result now, nor its failure.
            run.task.exception()

    async def _run(self, run: _Run) -> None:
        async with self._turn if run.job.words >= HUGE_LEXICON else nullcontext():
            run.results = await self._in_worker(run.job)

    async def _run_in_thread(self, run: _Run) -> None:
        run.results = await in_thread(partial(run_timed, run.job, self._settings))

    async def _in_worker(self, job: Job) -> Timed:
        for _ in range(_ATTEMPTS):
            try:
                return put_together(*await self._pool.call(run_with_tables, job, self._settings))
            except WorkerDiedError as error:
                cause = error
                self._statistics.task_failures.update(job.tasks)
                self._logs.warning(f"{error}; its job starts again", tasks=",".join(job.tasks))
        raise LearnerError(
            f"{', '.join(job.tasks)} failed {_ATTEMPTS} times: {cause}; "
            "if memory is short, lower max_words or tape_tokens with --set"
        )
