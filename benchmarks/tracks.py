"""The tracks, the command, and Markdown tables."""

import os
import subprocess
import sys
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from statistics import fmean

from learner.corpus.options import ReadOptions
from learner.corpus.reader import read_batches
from learner.evaluation.gold import read_gold
from learner.grammar.hypothesis import Cuts

ROOT = Path(__file__).resolve().parent.parent
DATA = ROOT / os.environ.get("MORPH_LEARNER_DATA", "../shared")
COMMAND = [sys.executable, str(ROOT / "run.py")]
LANGUAGES = {"peter": "en", "eng": "en", "fin": "fi", "tur": "tr", "ces": "cs"}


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


def score_row(title: str, scores: Iterable[float]) -> None:
    figures: Sequence[float] = list(scores)
    row(title, *figures, fmean(figures))
