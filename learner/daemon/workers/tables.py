"""Builds the voters' tables ahead of need. Left to a new word, they would stall the stream."""

import gc
from contextlib import suppress
from dataclasses import replace
from importlib import import_module
from pickle import PicklingError
from typing import Any

from learner.arrays import State
from learner.daemon.workers.messages import Part, decode, encode
from learner.daemon.workers.worker import Timed, run_timed
from learner.engine import new_stream
from learner.errors import LearnerError, PluginError
from learner.grammar.basis import Basis
from learner.settings import Settings
from learner.stream import Stream
from learner.tasks.jobs import LEXICON_TASKS, Job, switched_on


def build_tables(stream: Stream) -> None:
    # A voter that fails is named when a real word makes it fail.
    with suppress(PluginError):
        if stream.grammar.basis:
            stream.election.elect(["tables"])


def warm_up(settings: Settings) -> None:
    """For a new worker. The first rounds are due within milliseconds, too soon to load anything."""
    for task in switched_on(LEXICON_TASKS, settings):
        import_module(f"learner.tasks.{task}")
    new_stream(settings).election.elect(["tables"])
    # Or the collection after each job would walk all that was just imported.
    gc.freeze()


def run_with_tables(job: Job, settings: Settings) -> tuple[Timed, list[Part] | None]:
    """For a worker. Tables are encoded apart, so that one that pickle refuses fails no round."""
    results, encoded = run_timed(job, settings), None
    for outcome, _ in results:
        if outcome.task == Basis.task and outcome.finding and job.view.get("is_interim"):
            with suppress(LearnerError, PicklingError, TypeError, AttributeError):
                encoded = encode(outcome.tables or _tables_of(outcome.finding, settings))[1:]
    return [(replace(outcome, tables=None), seconds) for outcome, seconds in results], encoded


def put_together(results: Timed, encoded: list[Part] | None) -> Timed:
    """What `run_with_tables` gave, as if the job had run here."""
    tables = decode([memoryview(part) for part in encoded]) if encoded else None
    return [
        (replace(outcome, tables=tables) if outcome.task == Basis.task else outcome, seconds)
        for outcome, seconds in results
    ]


def _tables_of(finding: State, settings: Settings) -> dict[str, Any]:
    """The tables are built from the finding alone, just as the daemon would."""
    stream, basis = new_stream(settings), Basis(finding)
    stream.grammar.adopt(basis)
    build_tables(stream)
    return basis.derived
