"""Boundary scores through the command. Name sections to run those alone: see SECTIONS."""

import gzip
import json
import signal
import subprocess
import sys
import time
from functools import cache
from itertools import accumulate
from pathlib import Path
from statistics import fmean
from tempfile import TemporaryDirectory

import numpy as np

from benchmarks import peers
from benchmarks.lookalikes import LOOKALIKES, TRUE_FORMS
from benchmarks.tracks import (
    COMMAND,
    TRACKS,
    gold,
    gold_file,
    header,
    left_out_weights,
    row,
    run,
    source,
    table,
)
from learner.grammar.hypothesis import Cuts

BANDS = np.linspace(0, 1, 6)
Answers = dict[str, tuple[Cuts, float]]


def scores(state: Path, track: str) -> dict[str, float]:
    report = json.loads(run("evaluate", "--state", state, "--gold", gold_file(track), "--json"))
    return dict(report["types"])


def answers(state: Path, words: list[str]) -> Answers:
    lines = run("analyze", "--state", state, stdin="\n".join(words).encode()).splitlines()
    return {
        found["word"]: (tuple(accumulate(map(len, found["morphs"])))[:-1], found["confidence"])
        for found in map(json.loads, lines)
    }


@cache
def learned(track: str, *options: object) -> tuple[dict[str, float], Answers]:
    with TemporaryDirectory() as folder:
        run("learn", source(track), "--state", folder, *options)
        return scores(Path(folder), track), answers(Path(folder), [*gold(track), *english(track)])


def english(track: str) -> tuple[str, ...]:
    return LOOKALIKES + TRUE_FORMS if track == "eng" else ()


def left_out(track: str) -> tuple[dict[str, float], Answers]:
    return learned(track, "--set", f"weights={left_out_weights(track)}")


def stopped_after_last_line(track: str) -> dict[str, float]:
    """SIGTERM with the pipe still open, so that no final round runs."""
    text = gzip.decompress(source(track).read_bytes())
    form = "counts" if "counts" in source(track).name else "text"
    with TemporaryDirectory() as folder, open(Path(folder, "out"), "w+b") as emitted:  # noqa: PTH123
        state = Path(folder, "state")
        command = [*COMMAND, "learn", "--state", str(state), "--format", form, "--emit", "text"]
        with subprocess.Popen(
            command, stdin=subprocess.PIPE, stdout=emitted, stderr=subprocess.DEVNULL
        ) as daemon:
            assert daemon.stdin
            daemon.stdin.write(text)
            daemon.stdin.flush()
            while Path(emitted.name).read_bytes().count(b"\n") < text.count(b"\n"):
                if daemon.poll() is not None:
                    sys.exit("the daemon ended early")
                time.sleep(0.2)
            daemon.send_signal(signal.SIGTERM)
            daemon.wait()
        return scores(state, track)


def cuts() -> None:
    by_track = {
        track: [
            left_out(track)[0]["f1"],
            learned(track)[0]["f1"],
            peers.f1(gold(track), peers.morfessor_batch(track)),
        ]
        for track in TRACKS
    }
    table(["Left out", "Shipped", "Morfessor 2"], by_track)


def confidence() -> None:
    titles = (f"{low:.1f}–{low + 0.2:.1f}" for low in BANDS[:-1])
    header("Confidence → wholly right (words)", *titles)
    for title, find in (("Left out", left_out), ("Shipped", learned)):
        pairs = [
            (find(track)[1][word][1], find(track)[1][word][0] in analyses)
            for track in TRACKS
            for word, analyses in gold(track).items()
        ]
        sure, right = np.array(pairs).T
        inside = [np.digitize(sure, BANDS[1:-1]) == band for band in range(len(BANDS) - 1)]
        row(title, *(f"{sure[n].mean():.2f} → {right[n].mean():.2f} ({n.sum():,})" for n in inside))


def lookalikes() -> None:
    header("After Brown", f"Cut of {len(LOOKALIKES)} look-alikes", "True forms left whole")
    for title, options in (
        ("`default`", ()),
        ("No `semantic`", ("--set", "voters.semantic.weight=0")),
    ):
        found = learned("eng", *options)[1]
        cut, whole = (
            [word for word in words if bool(found[word][0]) == wrong]
            for words, wrong in ((LOOKALIKES, True), (TRUE_FORMS, False))
        )
        row(title, f"{len(cut)}: {' '.join(cut)}", f"{len(whole)}: {' '.join(whole)}")


def profiles() -> None:
    header("peter", "Precision", "Recall", "F1")
    for profile in ("default", "precise", "paper", "paper-strict"):
        row(f"`{profile}`", *learned("peter", "--profile", profile)[0].values())
    adapting = learned("peter", "--set", "election.adapt_weights=true")
    row("`default`, adapting weights", *adapting[0].values())


def stopped() -> None:
    pairs = [(stopped_after_last_line(t)["f1"], learned(t)[0]["f1"]) for t in TRACKS]
    header("Boundary F1", "Stopped by SIGTERM", "Finished", "Largest loss")
    loss, track = max((done - cut, t) for (cut, done), t in zip(pairs, TRACKS, strict=True))
    row("mean", *map(fmean, zip(*pairs, strict=True)), f"{loss:.1f} ({track})")


SECTIONS = {
    section.__name__: section for section in (cuts, confidence, lookalikes, profiles, stopped)
}

if __name__ == "__main__":
    for name in sys.argv[1:] or SECTIONS:
        SECTIONS[name]()
