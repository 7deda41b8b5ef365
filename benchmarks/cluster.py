"""`learn` on shuffled copies of the eng track: in one process, and on clusters on loopback."""

import argparse
import gzip
import json
import random
import subprocess
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory

from dask.system import CPU_COUNT
from distributed import LocalCluster

from benchmarks.tracks import COMMAND, ROOT, gold, header, row, run, source
from learner import load
from learner.evaluation.measures import boundary_score


def write_shards(folder: Path, count: int) -> None:
    lines = gzip.decompress(source("eng").read_bytes()).splitlines(keepends=True)
    folder.mkdir()
    for number in range(count):
        random.Random(number).shuffle(lines)
        (folder / f"{number:04}.txt").write_bytes(b"".join(lines))


def learn(shards: Path, state: Path, *options: str) -> dict[str, float]:
    """Seconds in all, and in each step that the log reports."""
    command = [*COMMAND, "learn", str(shards), f"--state={state}", "--log-format=json", *options]
    started = time.perf_counter()
    done = subprocess.run(command, capture_output=True, text=True)
    seconds = {"all": time.perf_counter() - started}
    if done.returncode:
        sys.exit(done.stderr)
    logs = map(json.loads, done.stderr.splitlines())
    return seconds | {e.get("task", e["event"]): e["seconds"] for e in logs if "seconds" in e}


def on_cluster(shards: Path, state: Path, workers: int) -> dict[str, float]:
    with LocalCluster(
        n_workers=workers,
        threads_per_worker=1,
        host="127.0.0.1",
        processes=True,
        dashboard_address=None,
        scheduler_kwargs={"dashboard_address": "127.0.0.1:0"},
        env={"PYTHONPATH": str(ROOT)},
    ) as cluster:
        return learn(shards, state, f"--cluster={cluster.scheduler_address}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--shards", type=int, default=40, help="copies of the track")
    count = parser.parse_args().shards
    answers = gold("eng")
    with TemporaryDirectory() as name:
        folder = Path(name)
        write_shards(shards := folder / "shards", count)
        header("Run", "Counting s", "Rescoring s", "In all s", "Speed-up", "F1", "Same counts")
        for workers in sorted({0, 1, 2, CPU_COUNT}):
            state = folder / str(workers)
            seconds = on_cluster(shards, state, workers) if workers else learn(shards, state)
            counts = run("export", "--state", state, "--format", "counts")
            if not workers:
                alone, counts_alone = seconds["all"], counts
            learner = load(state)
            guesses = dict(zip(answers, learner.boundaries(list(answers)), strict=True))
            row(
                f"cluster of {workers}" if workers else "no cluster",
                *(seconds.get(step, "") for step in ("counted", "rescoring", "all")),
                f"{alone / seconds['all']:.2f}×",
                boundary_score(answers, guesses).f1,
                "yes" if counts == counts_alone else "NO",
            )
        print(f"\n{count} shards, {learner.model.store.totals.tokens:,} tokens, {CPU_COUNT} cores")


if __name__ == "__main__":
    main()
