"""SIGINT, SIGTERM and SIGHUP ask the daemon to stop."""

import os
import signal
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from time import monotonic

from learner.system import stop_signals

# `timeout` and some supervisors send one signal twice at once; that is not impatience.
_PATIENCE_SECONDS = 2.0


@contextmanager
def stop_on_signals(stop: Callable[[str], object]) -> Iterator[None]:
    """A later signal ends the process at once, even inside a plugin. The journal is enough."""
    first_at: list[float] = []

    def handle(number: int, frame: object) -> None:
        if not first_at:
            first_at.append(monotonic())
            stop(signal.Signals(number).name)
        elif monotonic() - first_at[0] > _PATIENCE_SECONDS:
            os._exit(128 + number)

    before = {number: signal.signal(number, handle) for number in stop_signals()}
    try:
        yield
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)
