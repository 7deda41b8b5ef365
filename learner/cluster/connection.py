"""A Dask cluster, seen as a `map`. Nothing else in the package knows of Dask."""

from __future__ import annotations

import logging
import pickle
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import CancelledError
from contextlib import ExitStack, contextmanager, suppress
from importlib import import_module
from importlib.util import find_spec
from typing import Any, TypeVar
from uuid import uuid4

from threadpoolctl import threadpool_limits

from learner.errors import LearnerError, SettingsError

T = TypeVar("T")

LOCAL = "local"

# Calls under way for each worker. Results wait for those before them, so this bounds memory.
_CALLS_AHEAD = 3
_QUIET = {
    "distributed.admin.large-graph-warning-threshold": "1 TB",
    "logging.distributed": "critical",
}
# The learner's tables have scratch space, so a worker's threads take turns.
_turn = threading.Lock()


def _check(address: str) -> None:
    port = address.rpartition(":")[2]
    if address != LOCAL and not (":" in address and port.isdecimal() and int(port) <= 65535):
        raise SettingsError(
            f"bad --cluster {address!r}; give local, or a Dask scheduler as in tcp://HOST:8786"
        )
    if not find_spec("distributed"):
        raise LearnerError(
            "--cluster needs Dask; in the project's folder, run: pip install '.[cluster]'"
        )


@contextmanager
def connect(address: str, warn: Callable[[str], object]) -> Iterator[Cluster]:
    """`local` starts a worker for each core, on loopback, and stops them at the end."""
    _check(address)
    import dask

    with ExitStack() as held:
        held.enter_context(dask.config.set(_QUIET))
        distributed: Any = import_module("distributed")
        logging.getLogger("distributed").setLevel(logging.CRITICAL)
        try:
            place = held.enter_context(_local(distributed)) if address == LOCAL else address
            client = distributed.Client(place, set_as_default=False)
        except (OSError, ValueError, RuntimeError) as error:
            raise LearnerError(f"cannot reach the cluster {address}: {error}") from None
        held.callback(client.close)
        if not client.nthreads():
            warn(f"the cluster {address} has no workers yet; waiting for one")
        yield Cluster(client)


def _local(distributed: Any) -> Any:
    from dask.system import CPU_COUNT

    # Dask's own defaults listen on every interface.
    return distributed.LocalCluster(
        host="127.0.0.1",
        processes=True,
        n_workers=CPU_COUNT,
        threads_per_worker=1,
        memory_limit=0,
        dashboard_address=None,
        scheduler_kwargs={"dashboard_address": "127.0.0.1:0"},
        silence_logs=logging.CRITICAL,
        # Out of reach of the terminal's Ctrl-C. They end with this process all the same.
        preload=["from learner.system import leave_process_group; leave_process_group()"],
    )


class Cluster:
    def __init__(self, client: Any) -> None:
        self._client = client

    @property
    def workers(self) -> int:
        """How many there are now, and at least 1."""
        with _explained():
            return max(1, len(self._client.nthreads()))

    def map(
        self, function: Callable[[Any], T], items: Iterable[Any], name: str = "call"
    ) -> Iterator[T]:
        """Results in order. What a dead worker held is done again, so `function` must be pure."""
        submit, label = self._client.submit, f"{name}-{uuid4().hex}"
        running: deque[Any] = deque()
        with _explained():
            # Sent once, and as a task: scattered data would be lost with its worker.
            shared = submit(bytes, pickle.dumps(function), key=f"function-{label}")
            ahead = _CALLS_AHEAD * self.workers
            for number, item in enumerate(items):
                running.append(submit(_call, shared, pickle.dumps(item), key=(label, number)))
                if len(running) > ahead:
                    yield pickle.loads(running.popleft().result())
                    ahead = _CALLS_AHEAD * self.workers
            while running:
                yield pickle.loads(running.popleft().result())

    def on_every_worker(self, function: Callable[[], None]) -> None:
        """For tidying up: a worker that fails at it is let be."""
        with suppress(OSError):
            self._client.run(function, on_error="ignore")


def _call(function: bytes, item: bytes) -> bytes:
    """Dask would hand over arrays read-only, and look into every list."""
    with _turn, threadpool_limits(1):
        return pickle.dumps(pickle.loads(function)(pickle.loads(item)))


@contextmanager
def _explained() -> Iterator[None]:
    from distributed import KilledWorker

    try:
        yield
    except LearnerError:
        raise
    except (KilledWorker, MemoryError):
        raise LearnerError(
            "workers of the cluster keep dying at one task; "
            "if their memory is short, lower max_words or tape_tokens with --set"
        ) from None
    except (CancelledError, OSError) as error:
        raise LearnerError(f"the cluster has gone: {error}") from None
    except Exception as error:
        raise LearnerError(
            f"the cluster failed ({type(error).__name__}: {error!s:.200}); its scheduler and "
            "workers need the same Python, Dask, morph-learner and plugins as this command"
        ) from error
