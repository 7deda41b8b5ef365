"""Runs a new learner over transcripts, as they were or resampled."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from functools import partial
from multiprocessing import get_context

import numpy as np
from threadpoolctl import threadpool_limits

from learner.corpus.batch import Batch
from learner.corpus.speech import Transcript
from learner.engine import Learner
from learner.evaluation.acquisition import AffixHistory
from learner.evaluation.curve import LearningCurve
from learner.events import Event, Learned, Merged
from learner.settings import Settings
from learner.store.annotations import Lesson
from learner.threads import cores

# Utterances are drawn in runs of this many, since speech stays on a topic for a while.
BLOCK = 25
# Starting a worker costs about as much as learning so many tokens.
_WORTH_A_WORKER = 30_000


@dataclass(frozen=True)
class Beginning:
    """What each learner of a study starts with."""

    settings: Settings
    lesson: Lesson

    def learner(self) -> Learner:
        learner = Learner.of(self.settings)
        if self.lesson:
            learner.take_lesson(self.lesson)
        return learner


def run(curve: LearningCurve, transcripts: Iterable[tuple[Transcript, Iterable[Batch]]]) -> None:
    """As the daemon would: a point after each transcript, and the last after a full pass."""

    def watch(events: Iterator[Event]) -> None:
        for event in events:
            if isinstance(event, Learned | Merged):
                curve(event)

    for transcript, batches in transcripts:
        for batch in batches:
            watch(curve.learner.feed(batch))
        curve.add_point(transcript)
    watch(curve.learner.finish())
    curve.revise_last_point()


def resampled(
    beginning: Beginning, transcripts: Sequence[Sequence[Batch]], times: int, seed: Sequence[int]
) -> Iterator[AffixHistory]:
    """The histories of learners that each hear another sample. Workers change no result."""
    one = partial(_resampled, beginning, transcripts)
    seeds = [[*seed, number] for number in range(times)]
    tokens = sum(len(batch.words) for batches in transcripts for batch in batches)
    workers = min(cores(), times, times * tokens // _WORTH_A_WORKER)
    if workers < 2:
        yield from map(one, seeds)
        return
    pool = ProcessPoolExecutor(workers, get_context("spawn"), threadpool_limits, (1,))
    try:
        yield from pool.map(one, seeds)
    finally:
        pool.shutdown(cancel_futures=True)


def drawn(batches: Sequence[Batch], random: np.random.Generator) -> Batch:
    """A circular block bootstrap: as many utterances, in runs that start anywhere."""
    whole = Batch()
    for batch in batches:
        whole.ends += [len(whole.words) + end for end in batch.ends]
        whole.words += batch.words
    utterances = [words for words, _ in whole.pieces()]
    if not utterances:
        return whole
    size = min(BLOCK, max(1, len(utterances) // 4))
    starts = random.integers(len(utterances), size=len(utterances) // size + 1)
    numbers = (starts[:, None] + np.arange(size)).ravel()[: len(utterances)] % len(utterances)
    return Batch.of(utterances[number] for number in numbers.tolist())


def _resampled(
    beginning: Beginning, transcripts: Sequence[Sequence[Batch]], seed: Sequence[int]
) -> AffixHistory:
    random, curve = np.random.default_rng(seed), LearningCurve(beginning.learner(), None)
    run(curve, ((Transcript(""), [drawn(batches, random)]) for batches in transcripts))
    return curve.affixes
