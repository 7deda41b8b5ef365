"""What a learner tells its caller while it takes input in."""

from dataclasses import dataclass

from learner.corpus.batch import Batch
from learner.model import TaskResult
from learner.tasks.jobs import Job


@dataclass(frozen=True)
class Learned:
    """These words are counted and stored; `new_words` were first heard among them."""

    batch: Batch
    new_words: list[str]


@dataclass(frozen=True)
class Started:
    """The job may run now. It replaces any job still running in its lane."""

    job: Job


@dataclass(frozen=True)
class Due:
    """The job's results are needed before anything more is learned."""

    job: Job


@dataclass(frozen=True)
class Merged:
    results: list[TaskResult]


Event = Learned | Started | Due | Merged
