"""Builds the voters' tables ahead of need. Left to a new word, they would stall the stream."""

import gc
from contextlib import suppress
from importlib import import_module

from learner.arrays import State
from learner.engine import new_stream
from learner.errors import PluginError
from learner.grammar.basis import Basis
from learner.settings import Settings
from learner.stream import Stream
from learner.tasks.jobs import LEXICON_TASKS, switched_on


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


def basis_with_tables(finding: State, settings: Settings) -> Basis:
    """For a worker. The tables are built from the finding alone, just as the daemon would."""
    stream, basis = new_stream(settings), Basis(finding)
    stream.grammar.adopt(basis)
    build_tables(stream)
    return basis
