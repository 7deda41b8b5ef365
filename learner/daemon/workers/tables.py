"""Builds the voters' tables ahead of need. Left to a new word, they would stall the stream."""

import gc
from contextlib import suppress
from dataclasses import replace
from importlib import import_module
from pickle import PicklingError

from learner.daemon.workers.worker import Timed, run_timed
from learner.engine import Learner
from learner.errors import LearnerError, PluginError
from learner.model import RESCORING, Model
from learner.pickling import Part, decode, encode
from learner.settings import Settings
from learner.tasks import LEXICON, in_lane, switched_on
from learner.tasks.jobs import Job


def build_tables(learner: Learner) -> None:
    # A voter that fails is named when a real word makes it fail.
    with suppress(PluginError):
        if RESCORING in learner.model.found:
            learner.segmenter.elect(["tables"])


def warm_up(settings: Settings) -> None:
    """For a new worker. The first passes are due within milliseconds, too soon to load anything."""
    for task in switched_on(in_lane(LEXICON), settings):
        import_module(f"learner.tasks.{task}")
    Learner.of(settings).segmenter.elect(["tables"])
    # Or the collection after each job would walk all that was just imported.
    gc.freeze()


def run_with_tables(job: Job, settings: Settings) -> tuple[Timed, list[Part] | None]:
    """For a worker. Tables are encoded apart, so that one that pickle refuses fails no pass."""
    results, encoded = run_timed(job, settings), None
    for result, _ in results:
        if result.task == RESCORING and RESCORING in result.found:
            with suppress(LearnerError, PicklingError, TypeError, AttributeError):
                if not result.found[RESCORING].readers:
                    build_tables(Learner.of(settings, Model(found=result.found)))
                encoded = encode(result.found)[1:]
    return [(result.without_tables(), seconds) for result, seconds in results], encoded


def put_together(results: Timed, encoded: list[Part] | None) -> Timed:
    """What `run_with_tables` gave, as if the job had run here."""
    if not encoded:
        return results
    found = decode([memoryview(part) for part in encoded])
    return [
        (replace(result, found=found) if result.task == RESCORING else result, seconds)
        for result, seconds in results
    ]
