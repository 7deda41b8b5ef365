"""Times a command from start to exit, and watches the memory of all its processes."""

import subprocess
import sys
import time
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

import psutil


def megabytes(pid: int) -> float:
    """The resident memory of a process and its descendants, shared pages counted in each."""
    total = 0
    with suppress(psutil.Error):
        process = psutil.Process(pid)
        for each in (process, *process.children(recursive=True)):
            with suppress(psutil.Error):
                total += each.memory_info().rss
    return total / 1e6


def measure(command: Sequence[object], stdin: Path | None = None) -> tuple[float, float]:
    """Seconds, and peak megabytes."""
    null = subprocess.DEVNULL
    start, peak = time.perf_counter(), 0.0
    with (stdin or Path("/dev/null")).open("rb") as source:
        process = subprocess.Popen(list(map(str, command)), stdin=source, stdout=null, stderr=null)
    while process.poll() is None:
        peak = max(peak, megabytes(process.pid))
        # Short waits at first, so that a quick command is timed closely.
        time.sleep(min(0.002 + (time.perf_counter() - start) / 100, 0.05))
    if process.returncode:
        sys.exit(f"{' '.join(map(str, command))} ended with status {process.returncode}")
    return time.perf_counter() - start, peak
