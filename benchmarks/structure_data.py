"""Grammars for the benchmarks of the structure tasks, learned in one round to save time."""

import os
from collections import deque
from collections.abc import Iterable
from pathlib import Path

from learner.configuration import configure
from learner.corpus.batch import Batch
from learner.corpus.options import ReadOptions
from learner.corpus.reader import read_batches
from learner.engine import new_stream
from learner.stream import Stream
from learner.tasks.jobs import LEXICON_TASKS, STRUCTURE_TASKS

DATA = Path(os.environ.get("MORPH_LEARNER_DATA", "../shared"))


def read(path: Path, form: str) -> list[Batch]:
    return list(read_batches(path, ReadOptions(format=form), lambda notice: None))


def track_input(name: str) -> list[Batch]:
    path = next((DATA / "tracks" / name).glob("input.*"))
    return read(path, "counts" if "counts" in path.name else "text")


def track_lemmas(name: str) -> dict[str, set[str]]:
    lines = (DATA / "tracks" / name / "lemmas.tsv").read_text("utf-8").splitlines()
    return {word: set(lemmas.split()) for word, lemmas in (line.split("\t") for line in lines)}


def learned(batches: Iterable[Batch], off: Iterable[str] = ()) -> Stream:
    """The last round starts afresh from the counts and the tape, so the others can be left out."""
    idle = {f"{task}.enabled": False for task in (*LEXICON_TASKS, *STRUCTURE_TASKS)}
    counting = new_stream(configure(overrides=idle))
    for batch in batches:
        deque(counting.feed(batch), maxlen=0)
    switches = {f"{task}.enabled": task not in off for task in STRUCTURE_TASKS}
    stream = Stream(configure(overrides=switches), counting.grammar)
    deque(stream.finish(), maxlen=0)
    return stream
