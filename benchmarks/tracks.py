"""The tracks, the command, and Markdown tables."""

import os
import subprocess
import sys
from collections import Counter, deque
from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from pathlib import Path
from statistics import fmean

from learner.arrays import State
from learner.configuration import configure
from learner.corpus.options import ReadOptions
from learner.corpus.reader import read_batches
from learner.engine import Learner
from learner.evaluation.gold import read_gold
from learner.grammar.hypothesis import Cuts
from learner.tasks import semantics

ROOT = Path(__file__).resolve().parent.parent
DATA = ROOT / os.environ.get("MORPH_LEARNER_DATA", "../shared")
COMMAND = [sys.executable, str(ROOT / "run.py")]
# No language family has tracks in two groups.
GROUPS = (
    ("peter", "eng", "ces", "deu", "fas", "epo"),
    ("fin", "hun", "tur", "jpn", "kor"),
    ("arp", "tau", "azd", "mfy", "nah", "hch"),
    ("ddo", "lez", "arz", "cop", "bej", "trg", "cng"),
)
TRACKS = tuple(track for group in GROUPS for track in group)
# Holds what takes minutes to make: the left-out weights, and the peers' scores.
KEPT = ROOT / "build" / "benchmarks"


def source(track: str) -> Path:
    found = next((DATA / "tracks" / track).glob("input.*"), None)
    if found is None:
        sys.exit(f"no track {track!r} under {DATA}; set MORPH_LEARNER_DATA")
    return found


def gold_file(track: str) -> Path:
    return source(track).with_name("segments.tsv")


def gold(track: str) -> dict[str, list[Cuts]]:
    return read_gold(gold_file(track)).cuts


def tokens(track: str) -> Iterator[tuple[str, int]]:
    """Each word of the input in order, with its count."""
    for batch in read_batches(source(track), ReadOptions(), lambda notice: None):
        yield from zip(batch.words, batch.counts or [1] * len(batch.words), strict=True)


@cache
def heard(track: str) -> State:
    """The state of a stream that has counted the track's words, and has run no round yet."""
    learner = Learner.of(configure())
    for batch in read_batches(source(track), ReadOptions(), lambda notice: None):
        deque(learner.feed(batch, count_only=True), maxlen=0)
    model = learner.model.merged(semantics.run(learner.model, learner.settings))
    return model.to_state(context=False)


def left_out_weights(track: str) -> Path:
    """The weights that `benchmarks.fit` fitted without the track's group."""
    number = next(number for number, group in enumerate(GROUPS, 1) if track in group)
    path = KEPT / f"without-group-{number}.weights.json"
    if not path.exists():
        sys.exit("no left-out weights yet; run: make bench ARGS=fit")
    return path


def word_counts(track: str) -> Counter[str]:
    counts: Counter[str] = Counter()
    for word, count in tokens(track):
        counts[word] += count
    return counts


def run(*arguments: object, stdin: bytes = b"") -> str:
    done = subprocess.run([*COMMAND, *map(str, arguments)], input=stdin, capture_output=True)
    if done.returncode:
        sys.exit(done.stderr.decode())
    return done.stdout.decode()


def header(*titles: str) -> None:
    print()
    row(*titles)
    print("|" + "---|" * len(titles))


def row(*cells: object) -> None:
    print(
        "|",
        " | ".join(f"{c:.1f}" if isinstance(c, float) else str(c) for c in cells),
        "|",
        flush=True,
    )


def table(titles: Sequence[str], by_track: Mapping[str, Sequence[float]]) -> None:
    header("Boundary F1", *titles)
    for track, scores in by_track.items():
        row(track, *scores)
    row("**mean**", *map(fmean, zip(*by_track.values(), strict=True)))
