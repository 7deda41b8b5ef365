"""All that the server is given of a daemon."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from learner.daemon.reporting.statistics import Statistics
from learner.daemon.web.revisions import Revisions
from learner.daemon.web.workbench.texts import OpenText
from learner.daemon.workers.measures import Measures
from learner.daemon.workers.pool import Pool
from learner.engine import Learner
from learner.evaluation.curve import LearningCurve, Point
from learner.state.writer import Writer


@dataclass(frozen=True)
class View:
    """For reading only. Handlers run between the stream's events, so they see a whole grammar."""

    learner: Learner
    statistics: Statistics
    measures: Measures
    # For whatever takes a pass over the lexicon.
    side_pool: Pool
    writer: Writer | None
    # A replay follows the stream with one, and it has the gold.
    curve: LearningCurve | None
    input_ended: Callable[[], bool]
    running_tasks: Callable[[], list[str]]
    worker_deaths: Callable[[], int]
    revisions: Revisions
    texts: Sequence[OpenText]
    # The points of earlier runs of the replay.
    earlier_points: Sequence[Point]
