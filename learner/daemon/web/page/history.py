"""The daemon's figures since it started, at ever wider steps, in bounded memory."""

from __future__ import annotations

import asyncio
from collections import deque
from dataclasses import dataclass, fields, replace
from time import monotonic, time

from learner.arrays import State
from learner.daemon.web.view import View

MAX_SAMPLES = 480

_TICK_SECONDS = 0.25
_TICKS_OF_RATE = 12
# With nobody watching, the lexicon is measured only when it has changed by this factor.
_GROWTH = 1.05


@dataclass(frozen=True, slots=True)
class Sample:
    """Every count is a total, so no sample is needed to read another."""

    seconds: float
    utterances: int
    tokens: int
    words: int
    long_term: int
    description_length: float | None = None
    precision: float | None = None
    recall: float | None = None
    f1: float | None = None


class History:
    def __init__(self) -> None:
        self._kept: list[Sample] = []
        self._recent: deque[Sample] = deque(maxlen=_TICKS_OF_RATE)
        self._step = 0.0

    def add(self, sample: Sample) -> None:
        if self._recent and self._recent[-1].seconds == sample.seconds:
            self._recent.pop()
        elif self._recent and (
            not self._kept or self._recent[-1].seconds - self._kept[-1].seconds >= self._step
        ):
            self._kept.append(self._recent[-1])
        self._recent.append(sample)
        if len(self._kept) >= MAX_SAMPLES:
            self._kept = self._kept[::2]
            self._step = 2 * (sample.seconds - self._kept[0].seconds) / MAX_SAMPLES

    @property
    def latest(self) -> Sample:
        return self._recent[-1]

    @property
    def tokens_per_second(self) -> float:
        first, last = self._recent[0], self._recent[-1]
        return (last.tokens - first.tokens) / ((last.seconds - first.seconds) or 1)

    def columns(self) -> State:
        samples = [*self._kept, self.latest]
        return {spec.name: [getattr(s, spec.name) for s in samples] for spec in fields(Sample)}


class Recorder:
    def __init__(self, daemon: View) -> None:
        self.started_at = time()
        self.history = History()
        self._daemon = daemon
        self._started = monotonic()
        self._has_ended = False
        self.record()

    def record(self) -> None:
        model, measures = self._daemon.learner.model, self._daemon.measures
        bits = measures.description_length
        sample = Sample(
            # The clock stops with the input, or a flat line would push the run out of view.
            self.history.latest.seconds
            if self._has_ended
            else round(monotonic() - self._started, 3),
            model.store.totals.utterances,
            model.store.totals.tokens,
            len(model.store),
            int(model.store.long_term.sum()),
            None if bits is None else round(bits, 1),
        )
        if score := self._daemon.curve and self._daemon.curve.score():
            sample = replace(sample, precision=score.precision, recall=score.recall, f1=score.f1)
        self._has_ended = self._daemon.input_ended()
        self.history.add(sample)

    async def keep_recording(self) -> None:
        measures = self._daemon.measures
        while True:
            store = self._daemon.learner.model.store
            version, words = measures.measured or (-1, 0)
            if store.version != version or len(store) > words * _GROWTH:
                await measures.refresh()
            self.record()
            await asyncio.sleep(_TICK_SECONDS)
