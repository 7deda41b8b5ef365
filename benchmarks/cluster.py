"""`learn` on shuffled copies of the eng track: on one core, and on workers with a core each.

The command and Dask's scheduler have no core of their own, so they take time from the workers.
It needs Linux, where a process can be pinned.
"""

import argparse
import gzip
import json
import os
import random
import subprocess
import sys
import time
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import psutil
from distributed import Client, LocalCluster

from benchmarks.tracks import COMMAND, ROOT, header, row, run, source

CORES = sorted(os.sched_getaffinity(0))
PROJECTED = (8, 64)


@dataclass
class Timing:
    seconds: float = 0.0
    tokens: int = 0
    counting: float = 0.0
    # The processor time of the command and the scheduler while the workers count.
    merging: float = 0.0
    megabytes: float = 0.0

    @property
    def serial(self) -> float:
        """All but the counting is taken as serial, since the last pass gains little."""
        return self.seconds - self.counting + self.merging

    def projected(self, workers: int, measured_with: int) -> float:
        """Where the command has a core of its own, and merges while the workers count."""
        counting = self.counting * measured_with - self.merging
        return self.seconds - self.counting + max(counting / workers, self.merging)


def write_shards(folder: Path, count: int, copies: int) -> None:
    lines = gzip.decompress(source("eng").read_bytes()).splitlines(keepends=True) * copies
    folder.mkdir()
    for number in range(count):
        random.Random(number).shuffle(lines)
        (folder / f"{number:04}.txt").write_bytes(b"".join(lines))


def loopback_bytes() -> int:
    return psutil.net_io_counters(pernic=True)["lo"].bytes_sent


def learn(shards: Path, state: Path, cores: list[int], *options: str) -> Timing:
    command = [*COMMAND, "learn", str(shards), f"--state={state}", "--log-format=json", *options]
    timing, sent, scheduler = Timing(), loopback_bytes(), time.process_time()
    started, pin = time.perf_counter(), partial(os.sched_setaffinity, 0, cores)
    with psutil.Popen(command, stderr=subprocess.PIPE, text=True, preexec_fn=pin) as process:
        for line in process.stderr:
            event = json.loads(line) if line.startswith("{") else sys.exit(line)
            if event["event"] == "counted":
                timing.counting = event["seconds"]
                timing.merging = sum(process.cpu_times()[:2]) + time.process_time() - scheduler
            timing.tokens = event.get("tokens", timing.tokens)
    timing.seconds = time.perf_counter() - started
    timing.megabytes = (loopback_bytes() - sent) / 1e6
    return timing


def pin_every_thread(core: int) -> None:
    for thread in psutil.Process().threads():
        os.sched_setaffinity(thread.id, [core])


def on_cluster(shards: Path, state: Path, cores: list[int]) -> Timing:
    with (
        LocalCluster(
            n_workers=len(cores),
            threads_per_worker=1,
            host="127.0.0.1",
            processes=True,
            dashboard_address=None,
            scheduler_kwargs={"dashboard_address": "127.0.0.1:0"},
            env={"PYTHONPATH": str(ROOT)},
        ) as cluster,
        Client(cluster) as client,
    ):
        for worker, core in zip(client.nthreads(), cores, strict=True):
            client.run(pin_every_thread, core, workers=[worker])
        return learn(shards, state, cores, f"--cluster={cluster.scheduler_address}")


def compare(folder: Path, count: int, copies: int) -> None:
    write_shards(shards := folder / "shards", count, copies)
    alone = learn(shards, folder / "alone", CORES[:1])
    shared = on_cluster(shards, folder / "shared", CORES[:2])
    exports = {
        run("export", "--state", folder / state, "--format", "segments")
        + run("export", "--state", folder / state, "--format", "counts")
        for state in ("alone", "shared")
    }
    if len(exports) > 1:
        sys.exit("the cluster's counts or analyses differ from those of one process")
    row(
        f"{count} files, {alone.tokens / 1e6:.0f} million tokens",
        f"{alone.seconds:.1f} s",
        f"{shared.seconds:.1f} s",
        f"{alone.seconds / shared.seconds:.2f}",
        f"{shared.serial / (shared.serial + 2 * shared.counting - shared.merging):.0%}",
        f"{shared.megabytes:,.0f} MB",
        *(f"{alone.seconds / shared.projected(n, 2):.1f}" for n in PROJECTED),
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "inputs",
        nargs="*",
        default=["10x1", "40x1", "40x10"],
        metavar="FILESxCOPIES",
        help="so many files, each with so many copies of the track",
    )
    projections = (f"Projected for {workers}" for workers in PROJECTED)
    inputs = [tuple(map(int, own.split("x"))) for own in parser.parse_args().inputs]
    header("Input", "One core", "Two workers", "Speed-up", "Serial share", "Moved", *projections)
    for count, copies in inputs:
        with TemporaryDirectory() as folder:
            compare(Path(folder), count, copies)


if __name__ == "__main__":
    main()
