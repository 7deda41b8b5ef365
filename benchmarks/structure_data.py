"""Grammars for the benchmarks of the structure tasks, learned in one round to save time."""

from collections import deque
from collections.abc import Iterable
from pathlib import Path

from benchmarks.tracks import source
from learner.configuration import configure
from learner.corpus.batch import Batch
from learner.corpus.options import ReadOptions
from learner.corpus.reader import read_batches
from learner.engine import new_stream
from learner.evaluation.gold import read_gold
from learner.stream import Stream
from learner.tasks.jobs import LEXICON_TASKS, STRUCTURE_TASKS


def read(path: Path, form: str) -> list[Batch]:
    return list(read_batches(path, ReadOptions(format=form), lambda notice: None))


def track_input(name: str) -> list[Batch]:
    path = source(name)
    return read(path, "counts" if "counts" in path.name else "text")


def track_lemmas(name: str) -> dict[str, set[str]]:
    return read_gold(source(name).with_name("lemmas.tsv"), lemmas=True).lemmas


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
