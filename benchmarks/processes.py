"""Times a command from start to exit, and watches the memory of all its processes."""

import os
import random
import subprocess
import sys
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from statistics import median
from tempfile import TemporaryFile

import psutil

Command = Sequence[object]
Environment = Mapping[str, str] | None


def megabytes(pid: int) -> float:
    """The memory of a process and its descendants as PSS, which counts a shared page once.

    Where the system has no such figure, resident memory.
    """
    total = 0
    with suppress(psutil.Error):
        process = psutil.Process(pid)
        for each in (process, *process.children(recursive=True)):
            with suppress(psutil.Error):
                memory = each.memory_full_info()
                total += getattr(memory, "pss", memory.rss)
    return total / 1e6


def seconds(command: Command, stdin: Path | None = None, env: Environment = None) -> float:
    """From start to exit, with nothing looking on: reading PSS slows a process down."""
    start = time.perf_counter()
    with _running(command, stdin, env):
        pass
    return time.perf_counter() - start


def peak_megabytes(command: Command, stdin: Path | None = None, env: Environment = None) -> float:
    start, peak = time.perf_counter(), 0.0
    with _running(command, stdin, env) as process:
        while process.poll() is None:
            peak = max(peak, megabytes(process.pid))
            time.sleep(min(0.01 + (time.perf_counter() - start) / 200, 0.1))
    return peak


def medians(timers: Sequence[Callable[[], float]], runs: int) -> list[float]:
    """They take turns in random order, so that each meets the same load and follows each other."""
    times: list[list[float]] = [[] for _ in timers]
    sample = random.Random(0).sample
    for _ in range(runs):
        for number in sample(range(len(timers)), len(timers)):
            times[number].append(timers[number]())
    return list(map(median, times))


@contextmanager
def _running(command: Command, stdin: Path | None, env: Environment) -> Iterator[subprocess.Popen]:
    words = list(map(str, command))
    with (stdin or Path(os.devnull)).open("rb") as source, TemporaryFile() as errors:
        with subprocess.Popen(
            words, stdin=source, stdout=subprocess.DEVNULL, stderr=errors, env=env
        ) as process:
            yield process
        if process.returncode:
            errors.seek(0)
            said = errors.read()[-2000:].decode(errors="replace")
            sys.exit(f"{' '.join(words)} ended with status {process.returncode}\n{said}")
