"""A worker process, and the work that it is given. It answers one call at a time on a socket."""

from __future__ import annotations

import os
import pickle
import signal
import struct
import sys
import threading
from queue import SimpleQueue
from time import perf_counter
from typing import BinaryIO

from learner.arrays import State
from learner.errors import LearnerError
from learner.grammar.description_length import description_length
from learner.grammar.grammar import Outcome
from learner.grammar.store import Store
from learner.settings import Settings
from learner.tasks.jobs import Job, run_job

# Messages are pickles after their length. They pass only between a daemon and its own children.
LENGTH = struct.Struct("<Q")
READY = b"!"


def run_timed(job: Job, settings: Settings) -> list[tuple[Outcome, float]]:
    """Each task's outcome, and the seconds that it took."""
    results: list[tuple[Outcome, float]] = []
    started = perf_counter()
    try:
        for outcome in run_job(job, settings):
            results.append((outcome, perf_counter() - started))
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
    return len(store.signatures()), description_length(store.words, store.marks)


def serve(descriptor: int) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    calls: SimpleQueue[bytes] = SimpleQueue()
    incoming = os.fdopen(os.dup(descriptor), "rb")
    threading.Thread(target=_listen, args=(incoming, calls), daemon=True).start()
    # Loaded now, so that the first job does not wait for it.
    import learner.election  # noqa: F401

    try:
        with os.fdopen(descriptor, "wb") as outgoing:
            outgoing.write(READY)
            while True:
                outgoing.flush()
                outgoing.writelines(_answer(calls))
    except ConnectionError:
        os._exit(0)


def _answer(calls: SimpleQueue[bytes]) -> tuple[bytes, bytes]:
    function, arguments = pickle.loads(calls.get())
    try:
        result = function(*arguments)
    except (LearnerError, MemoryError) as error:
        result = error
    answer = pickle.dumps(result, pickle.HIGHEST_PROTOCOL)
    return LENGTH.pack(len(answer)), answer


def _listen(incoming: BinaryIO, calls: SimpleQueue[bytes]) -> None:
    """The socket closes however the daemon ends, and then so does this process, even in a job."""
    try:
        while True:
            calls.put(_exactly(incoming, LENGTH.unpack(_exactly(incoming, LENGTH.size))[0]))
    finally:
        os._exit(0)


def _exactly(incoming: BinaryIO, size: int) -> bytes:
    data = incoming.read(size)
    if len(data) < size:
        raise EOFError
    return data


def main() -> None:
    serve(int(sys.argv[1]))
