"""Grammars for the benchmarks of the structure tasks, learned in one round to save time."""

from collections import deque
from collections.abc import Iterable
from pathlib import Path

from benchmarks.tracks import source
from learner.configuration import configure
from learner.corpus.batch import Batch
from learner.corpus.options import ReadOptions
from learner.corpus.reader import read_batches
from learner.engine import Learner
from learner.evaluation.gold import read_gold


def read(path: Path, form: str) -> list[Batch]:
    return list(read_batches(path, ReadOptions(format=form), lambda notice: None))


def track_input(name: str) -> list[Batch]:
    path = source(name)
    return read(path, "counts" if "counts" in path.name else "text")


def track_lemmas(name: str) -> dict[str, set[str]]:
    return read_gold(source(name).with_name("lemmas.tsv"), lemmas=True).lemmas


def learned(
    batches: Iterable[Batch], off: Iterable[str] = (), profile: str | None = None
) -> Learner:
    learner = Learner.of(configure(profile, overrides={f"{task}.enabled": False for task in off}))
    for batch in batches:
        deque(learner.feed(batch, count_only=True), maxlen=0)
    deque(learner.finish(), maxlen=0)
    return learner
