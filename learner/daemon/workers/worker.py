"""A worker process, and the work that it is given. It answers one call at a time on a pipe."""

from __future__ import annotations

import gc
import io
import os
import pickle
import signal
import threading
from collections.abc import Callable
from contextlib import suppress
from queue import SimpleQueue
from time import perf_counter

from learner.arrays import State
from learner.daemon.workers.memory import release_memory
from learner.daemon.workers.messages import READY, receive, send
from learner.errors import LearnerError
from learner.grammar.description_length import description_length
from learner.grammar.ends import SUFFIXES
from learner.model import TaskResult
from learner.pickling import Part, decode, encode
from learner.settings import Settings
from learner.store.words import Store
from learner.system import give_way, share_one_heap, trim_heap
from learner.tasks.jobs import Instead, Job, run_job

# Jobs on so many words take turns and give memory back, so that their peaks do not add up.
HUGE_LEXICON = 60_000

# Each task's outcome, and the seconds that it took.
Timed = list[tuple[TaskResult, float]]


def run_timed(job: Job, settings: Settings, instead: Instead = None) -> Timed:
    results: Timed = []
    started = perf_counter()
    try:
        for result in run_job(job, settings, instead):
            results.append((result, perf_counter() - started))
            if job.words >= HUGE_LEXICON:
                trim_heap()
            started = perf_counter()
    except (LearnerError, MemoryError):
        raise
    except Exception as error:
        task = job.tasks[len(results)]
        raise LearnerError(
            f"the background task {task} failed ({type(error).__name__}: {error}); "
            f"--set {task}.enabled=false goes on without it"
        ) from error
    return results


def measure(store_state: State) -> tuple[int, float]:
    """The number of signatures, and the description length."""
    store = Store.from_state(store_state)
    return store.stems(SUFFIXES).table.count(), description_length(store.words, store.role_codes)


def main(incoming: int, outgoing: int) -> None:
    share_one_heap()
    give_way()
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    calls: SimpleQueue[list[memoryview]] = SimpleQueue()
    threading.Thread(target=_listen, args=(io.FileIO(incoming), calls), daemon=True).start()
    gc.freeze()
    with suppress(ConnectionError), io.FileIO(outgoing, "w") as answers:
        send(answers, [READY])
        while True:
            send(answers, _answer(*decode(calls.get())))
            release_memory()


def _answer(function: Callable[..., object], arguments: tuple[object, ...]) -> list[Part]:
    try:
        result = function(*arguments)
    except (LearnerError, MemoryError) as error:
        result = error
    try:
        return encode(result)
    except (pickle.PicklingError, TypeError, AttributeError) as error:
        return encode(LearnerError(f"a worker's result cannot be sent: {error}"))


def _listen(incoming: io.FileIO, calls: SimpleQueue[list[memoryview]]) -> None:
    """The pipe closes however the daemon ends, and then so does this process, even in a job."""
    try:
        while True:
            calls.put(receive(incoming))
    finally:
        os._exit(0)
