"""The daemon's numbers as Prometheus metrics, read at the moment of a scrape."""

from __future__ import annotations

import time
from collections.abc import Iterator, Mapping
from itertools import accumulate

from prometheus_client import CollectorRegistry, generate_latest
from prometheus_client.core import CounterMetricFamily as Counter
from prometheus_client.core import GaugeMetricFamily as Gauge
from prometheus_client.core import HistogramMetricFamily, Metric
from prometheus_client.registry import Collector

from learner.daemon.reporting.statistics import Histogram
from learner.daemon.web.process_metrics import ProcessMetrics
from learner.daemon.web.view import View
from learner.tasks import SWITCHES, switched_on

_PREFIX = "morph_learner_"
# Shown from the start, as `rate()` misses the first step of a series that appears with it.
_COMMON_REASONS = ("undecodable", "long_word")


class Metrics(Collector):
    def __init__(self, daemon: View) -> None:
        self._daemon = daemon
        self._registry = CollectorRegistry(auto_describe=False)
        self._registry.register(self)
        self._process = ProcessMetrics(_PREFIX)

    def render(self) -> bytes:
        return generate_latest(self._registry)

    def collect(self) -> Iterator[Metric]:
        yield from self._input()
        yield from self._model()
        yield from self._tasks()
        yield from self._folder()
        yield from self._process.collect()

    def _input(self) -> Iterator[Metric]:
        totals, statistics = self._daemon.learner.model.store.totals, self._daemon.statistics
        yield Counter(_PREFIX + "utterances", "Utterances learned.", totals.utterances)
        yield Counter(_PREFIX + "tokens", "Word tokens learned.", totals.tokens)
        yield _by_label(
            Counter,
            "passed_over",
            "Words, lines or files left out.",
            "reason",
            {**dict.fromkeys(_COMMON_REASONS, 0), **statistics.passed_over},
        )
        latency = HistogramMetricFamily(
            _PREFIX + "utterance_latency_seconds", "From reading an utterance to having learned it."
        )
        _add_histogram(latency, [], statistics.latency)
        yield latency

    def _model(self) -> Iterator[Metric]:
        model, measures = self._daemon.learner.model, self._daemon.measures
        words, long_term = len(model.store), int(model.store.long_term.sum())
        yield Gauge(_PREFIX + "words", "Word types stored.", words)
        sizes = {"short_term": words - long_term, "long_term": long_term}
        yield _by_label(Gauge, "store_words", "Word types in each store.", "store", sizes)
        forgotten = model.store.totals.forgotten_words
        yield Counter(_PREFIX + "forgotten_words", "Words forgotten at max_words.", forgotten)
        yield Gauge(
            _PREFIX + "tape_tokens", "Tokens in the history.", len(model.store.history.entries)
        )
        yield Gauge(_PREFIX + "signatures", "Signatures of the grammar.", measures.signatures)
        # promtool takes `bits` in a name for a unit that should have been bytes.
        yield Gauge(
            _PREFIX + "description_length",
            "Size of the lexicon under its analyses, in bits.",
            measures.description_length,
        )

    def _tasks(self) -> Iterator[Metric]:
        learner, statistics = self._daemon.learner, self._daemon.statistics
        tasks = switched_on(SWITCHES, learner.settings)
        durations = HistogramMetricFamily(
            _PREFIX + "task_duration_seconds", "Time of each background task.", labels=["task"]
        )
        for task in sorted({*tasks, *statistics.task_seconds}):
            _add_histogram(durations, [task], statistics.task_seconds[task])
        yield durations
        failures = {task: statistics.task_failures[task] for task in tasks}
        yield _by_label(Counter, "task_failures", "Runs of a task that failed.", "task", failures)
        deaths = self._daemon.worker_deaths()
        yield Counter(_PREFIX + "worker_deaths", "Worker processes that died.", deaths)
        figures = Gauge(
            _PREFIX + "task_figure", "What a task last reported.", labels=["task", "figure"]
        )
        for task, reported in sorted(learner.model.figures.items()):
            for figure, value in sorted(reported.items()):
                figures.add_metric([task, figure], value)
        yield figures

    def _folder(self) -> Iterator[Metric]:
        if writer := self._daemon.writer:
            age = max(0.0, time.time() - writer.saved_at)
            yield Gauge(_PREFIX + "snapshot_age_seconds", "Time since the last snapshot.", age)
            size = writer.journal_bytes
            yield Gauge(_PREFIX + "journal_bytes", "Journal since the last snapshot.", size)


def _by_label(
    kind: type[Counter | Gauge], name: str, text: str, label: str, values: Mapping[str, int]
) -> Metric:
    family = kind(_PREFIX + name, text, labels=[label])
    for key, value in sorted(values.items()):
        family.add_metric([key], value)
    return family


def _add_histogram(family: HistogramMetricFamily, labels: list[str], histogram: Histogram) -> None:
    bounds = [*map(str, histogram.bounds), "+Inf"]
    buckets = list(zip(bounds, accumulate(histogram.counts), strict=True))
    family.add_metric(labels, buckets, histogram.total)
