"""Background tasks. Each is a module here with `run(model, settings) -> TaskResult`."""

from collections.abc import Iterable
from dataclasses import dataclass

from learner.settings import Settings

LEXICON, STRUCTURE = "lexicon", "structure"


@dataclass(frozen=True)
class Task:
    name: str
    # The series of jobs that runs it in mid-stream; with None, it runs only when the input ends.
    lane: str | None
    # Whether it runs again after lessons, when no new word has come.
    follows_lessons: bool = False
    # The section of the settings whose `enabled` switches it, if that is not its name.
    switch: str | None = None
    # It starts while this task runs, if that one is just before it. If its module has `head_start`,
    # only that part does, and `run` is given what it returns.
    beside: str | None = None


# In the order in which they run. Only those of the lexicon's lane, or of none, may revise words.
TASKS = (
    Task("semantics", STRUCTURE),
    Task("rescoring", LEXICON, beside="semantics"),
    Task("cleanup", LEXICON),
    Task("collapse", STRUCTURE, follows_lessons=True),
    Task("predictions", None, switch="collapse"),
    Task("categories", STRUCTURE, follows_lessons=True),
    Task("families", STRUCTURE, follows_lessons=True, beside="categories"),
    Task("glossing", STRUCTURE, follows_lessons=True),
)
SWITCHES = {task.name: task.switch or task.name for task in TASKS}
BESIDE = {task.name: task.beside for task in TASKS}
AFTER_LESSONS = tuple(task.name for task in TASKS if task.follows_lessons)


def in_lane(lane: str) -> list[str]:
    return [task.name for task in TASKS if task.lane == lane]


def switched_on(names: Iterable[str], settings: Settings) -> list[str]:
    return [name for name in names if getattr(settings, SWITCHES[name]).enabled]
