"""The daemon's worker processes. One that dies is replaced; one that is not wanted is killed."""

from __future__ import annotations

import asyncio
import os
import select
import socket
import subprocess
import sys
from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar

from learner.daemon.workers.messages import READY, SIZE, blank, decode, encode, sizes_in
from learner.errors import LearnerError

T = TypeVar("T")

_PROGRAM = "from learner.daemon.workers.worker import main; main()"
_STANDARD_ERROR = 2
_ONE_THREAD = {f"{name}_THREADS": "1" for name in ("OPENBLAS_NUM", "OMP_NUM", "MKL_NUM")}


class WorkerDiedError(LearnerError):
    pass


class _Worker:
    def __init__(self) -> None:
        self._socket, theirs = socket.socketpair()
        self._socket.setblocking(False)
        self._greeted = False
        path = os.pathsep.join(map(os.path.abspath, sys.path))
        with theirs:
            self.process = subprocess.Popen(
                [sys.executable, "-P", "-c", _PROGRAM, str(theirs.fileno())],
                env={**os.environ, **_ONE_THREAD, "PYTHONPATH": path},
                pass_fds=[theirs.fileno()],
                stdin=subprocess.DEVNULL,
                # What a plugin prints must not mix with results.
                stdout=_STANDARD_ERROR,
                # Out of reach of the terminal's Ctrl-C, even while it starts.
                process_group=0,
            )

    @property
    def is_ready(self) -> bool:
        if not self._greeted and select.select([self._socket], [], [], 0)[0]:
            with suppress(OSError):
                self._greeted = self._socket.recv(len(READY)) == READY
        return self._greeted

    async def call(self, function: Callable[..., object], arguments: tuple[Any, ...]) -> Any:
        loop = asyncio.get_running_loop()
        try:
            if not self._greeted:
                self._greeted = await self._receive(len(READY)) == READY
            for part in encode((function, arguments)):
                await loop.sock_sendall(self._socket, part)
            (parts,) = sizes_in(await self._receive(SIZE.size))
            sizes = sizes_in(await self._receive(parts * SIZE.size))
            return decode([await self._receive(size) for size in sizes])
        except ConnectionError:
            self.kill()
            code = self.process.wait()
            how = f"was killed by signal {-code}" if code < 0 else f"exited with status {code}"
            raise WorkerDiedError(f"a worker process {how}") from None

    async def _receive(self, size: int) -> memoryview:
        data = missing = blank(size)
        while missing:
            received = await asyncio.get_running_loop().sock_recv_into(self._socket, missing)
            if not received:
                raise ConnectionError
            missing = missing[received:]
            # A quick sender would otherwise keep the loop to itself.
            await asyncio.sleep(0)
        return data

    def kill(self) -> None:
        self.process.kill()
        self._socket.close()


class Pool:
    def __init__(self) -> None:
        self.deaths = 0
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
            self._idle.insert(0, _Worker())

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
