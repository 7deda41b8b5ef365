"""A job is a list of tasks and the frozen view that they run on, in this process or another."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from importlib import import_module

from learner.arrays import State
from learner.grammar.grammar import Grammar, Outcome
from learner.one_thread import one_thread
from learner.settings import Settings

# Each is a module here with `run(grammar, settings) -> Outcome`, and a section of the settings.
LEXICON_TASKS = ("rescoring", "cleanup")
STRUCTURE_TASKS = ("semantics", "collapse", "categories", "families")

# Other ways to run some of the tasks, by name.
Instead = Mapping[str, Callable[[Grammar, Settings], Outcome]] | None


@dataclass(eq=False)
class Job:
    # A lane runs one job at a time.
    lane: str
    tasks: list[str]
    view: State
    # Whoever runs the job elsewhere puts the result here.
    outcomes: list[Outcome] | None = None

    @property
    def words(self) -> int:
        return len(self.view["store"]["counts"])


def switched_on(tasks: tuple[str, ...], settings: Settings) -> list[str]:
    return [task for task in tasks if getattr(settings, task).enabled]


def run_job(job: Job, settings: Settings, instead: Instead = None) -> Iterator[Outcome]:
    """Run the tasks in order; each sees what those before it found."""
    grammar = Grammar.from_state(job.view, settings.tape_tokens)
    for task in job.tasks:
        run = (instead or {}).get(task) or import_module(f"learner.tasks.{task}").run
        with one_thread():
            outcome: Outcome = run(grammar, settings)
        grammar.merge(outcome)
        yield outcome
