"""Boundary scores of each profile through the command, then the peers' unless `--no-peers`."""

import gzip
import json
import signal
import subprocess
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks import peers
from benchmarks.tracks import COMMAND, LANGUAGES, gold_file, header, row, run, score_row, source

ADAPT = ("--set", "election.adapt_weights=true")
SETUPS = {
    "`default`": (),
    "`default`, adapting weights": ADAPT,
    "`precise`": ("--profile", "precise"),
    "`paper`": ("--profile", "paper"),
    "`paper`, adapting weights": ("--profile", "paper", *ADAPT),
}


def scores(state: Path, track: str) -> dict[str, float]:
    report = json.loads(run("evaluate", "--state", state, "--gold", gold_file(track), "--json"))
    return dict(report["types"])


def learned(track: str, *options: object, stdin: bytes = b"") -> dict[str, float]:
    with TemporaryDirectory() as folder:
        run("learn", *(() if stdin else [source(track)]), "--state", folder, *options, stdin=stdin)
        return scores(Path(folder), track)


def stopped_after_last_line(text: bytes) -> dict[str, float]:
    """SIGTERM with the pipe still open, so that no final round runs."""
    with TemporaryDirectory() as folder, open(Path(folder, "out"), "w+b") as emitted:  # noqa: PTH123
        state = Path(folder, "state")
        command = [*COMMAND, "learn", "--state", str(state), "--emit", "text"]
        with subprocess.Popen(
            command, stdin=subprocess.PIPE, stdout=emitted, stderr=subprocess.DEVNULL
        ) as daemon:
            assert daemon.stdin
            daemon.stdin.write(text)
            daemon.stdin.flush()
            while Path(emitted.name).read_bytes().count(b"\n") < text.count(b"\n"):
                if daemon.poll() is not None:
                    sys.exit("the daemon ended early")
                time.sleep(0.1)
            daemon.send_signal(signal.SIGTERM)
            daemon.wait()
        return scores(state, "peter")


def main() -> None:
    text = gzip.decompress(source("peter").read_bytes())
    header("peter", "Precision", "Recall", "F1")
    row("`default`", *learned("peter").values())
    row("read backwards", *learned("peter", stdin=b"".join(text.splitlines(True)[::-1])).values())
    row("stopped by SIGTERM, no final round", *stopped_after_last_line(text).values())
    row("`precise`", *learned("peter", "--profile", "precise").values())
    header("Boundary F1", *LANGUAGES, "mean")
    for title, options in SETUPS.items():
        score_row(title, (learned(track, *options)["f1"] for track in LANGUAGES))
    if "--no-peers" not in sys.argv:
        peers.print_rows(list(peers.PEERS))


if __name__ == "__main__":
    main()
