"""The daemon's worker processes. One that dies is replaced; one that is not wanted is killed."""

from __future__ import annotations

import asyncio
import os
import subprocess
import sys
from collections.abc import Callable
from concurrent.futures import Future
from contextlib import suppress
from io import FileIO
from queue import SimpleQueue
from threading import Thread
from typing import Any, TypeVar

from learner import system
from learner.daemon.workers.messages import READY, receive, send
from learner.errors import LearnerError
from learner.pickling import Part, decode, encode

T = TypeVar("T")

# What a plugin prints, even as it is imported, goes to standard error.
_PROGRAM = """
import os
pipes = os.dup(0), os.dup(1)
os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
os.dup2(2, 1)
from learner.daemon.workers.worker import main
main(*pipes)
"""
_ONE_THREAD = {f"{name}_THREADS": "1" for name in ("OPENBLAS_NUM", "OMP_NUM", "MKL_NUM")}


class WorkerDiedError(LearnerError):
    pass


class _Worker:
    """Its standard input and output carry the calls, as every system can pass those to a child.

    Not every system's event loop can wait for them, so a thread does.
    """

    def __init__(self, warm_up: Callable[[], object] | None = None) -> None:
        self.is_ready = False
        self._warm_up = warm_up
        path = os.pathsep.join(map(os.path.abspath, sys.path))
        self.process = subprocess.Popen(
            [sys.executable, "-P", "-c", _PROGRAM],
            bufsize=0,
            env={**os.environ, **_ONE_THREAD, "PYTHONPATH": path},
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            **system.own_process_group(),
        )
        # None ends the thread.
        self._calls: SimpleQueue[tuple[list[Part], Future[list[memoryview]]] | None] = SimpleQueue()
        pipes = self.process.stdin, self.process.stdout
        Thread(target=self._relay, args=pipes, daemon=True).start()

    async def call(self, function: Callable[..., object], arguments: tuple[Any, ...]) -> Any:
        answer: Future[list[memoryview]] = Future()
        answer.set_running_or_notify_cancel()
        self._calls.put((encode((function, arguments)), answer))
        try:
            return decode(await asyncio.wrap_future(answer))
        except ConnectionError:
            self.kill()
            code = self.process.wait()
            how = f"was killed by signal {-code}" if code < 0 else f"exited with status {code}"
            raise WorkerDiedError(f"a worker process {how}") from None

    def _relay(self, outgoing: FileIO, incoming: FileIO) -> None:
        with outgoing, incoming:
            for pipe in (outgoing, incoming):
                system.widen_pipe(pipe.fileno())
            # Python's own start-up may print something first.
            has_started = any(line.endswith(READY) for line in incoming)
            if has_started and self._warm_up:
                # Whatever goes wrong here goes wrong again in the first call, and is told then.
                with suppress(OSError, EOFError):
                    send(outgoing, encode((self._warm_up, ())))
                    receive(incoming)
            self.is_ready = has_started
            while self._relay_one(outgoing, incoming):
                pass

    def _relay_one(self, outgoing: FileIO, incoming: FileIO) -> bool:
        if not (call := self._calls.get()):
            return False
        parts, answer = call
        try:
            send(outgoing, parts)
            parts.clear()
            answer.set_result(receive(incoming))
        except (OSError, EOFError):
            answer.set_exception(ConnectionError())
        except MemoryError as error:
            answer.set_exception(error)
        return True

    def kill(self) -> None:
        system.kill(self.process)
        self._calls.put(None)


class Pool:
    def __init__(self) -> None:
        self.deaths = 0
        # What a worker that is kept at hand does before its first call.
        self.warm_up: Callable[[], object] | None = None
        self._size = 0
        # The last to finish is the first to be used again, as it has the memory already.
        self._idle: list[_Worker] = []
        self._busy: set[_Worker] = set()
        self._killed: list[_Worker] = []

    def __len__(self) -> int:
        return len(self._idle) + len(self._busy)

    @property
    def has_ready_worker(self) -> bool:
        return bool(self._idle) and self._idle[-1].is_ready

    def keep(self, size: int) -> None:
        """Have this many processes at hand from now on."""
        self._size = size
        while len(self) < size:
            self._idle.insert(0, _Worker(self.warm_up))

    def wind_down(self) -> None:
        """Little work is left: keep at most one idle worker, and start others only on need."""
        self._size = 0
        while len(self._idle) > 1:
            self._discard(self._idle.pop(0))

    def tend(self) -> None:
        """Replace idle workers that have died."""
        for worker in list(self._idle):
            if worker.process.poll() is not None:
                self.deaths += 1
                self._idle.remove(worker)
                self._discard(worker)
        self._killed = [worker for worker in self._killed if worker.process.poll() is None]
        self.keep(self._size)

    async def call(self, function: Callable[..., T], *arguments: Any) -> T:
        """Cancelling the call stops the work."""
        worker = self._idle.pop() if self._idle else _Worker()
        self._busy.add(worker)
        try:
            result: T | Exception = await worker.call(function, arguments)
        except BaseException as error:
            self.deaths += isinstance(error, WorkerDiedError)
            self._discard(worker)
            raise
        finally:
            self._busy.remove(worker)
        self._idle.append(worker)
        if len(self) > max(self._size, 1):
            self._discard(self._idle.pop(0))
        if isinstance(result, Exception):
            raise result
        return result

    def close(self) -> None:
        for worker in [*self._idle, *self._busy]:
            self._discard(worker)
        for worker in self._killed:
            worker.process.wait()
        self._idle, self._killed, self._size = [], [], 0

    def _discard(self, worker: _Worker) -> None:
        worker.kill()
        self._killed.append(worker)


class SidePool(Pool):
    """One worker, started on need, for the metrics and the page: they must not take a lane's."""

    def __init__(self) -> None:
        super().__init__()
        self._turn = asyncio.Lock()

    async def call(self, function: Callable[..., T], *arguments: Any) -> T:
        async with self._turn:
            return await super().call(function, *arguments)
