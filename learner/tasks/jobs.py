"""A job is a list of tasks and the frozen view that they run on, in this process or another."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from importlib import import_module

from learner.arrays import State
from learner.model import Model, TaskResult
from learner.one_thread import one_thread
from learner.settings import Settings

# Other ways to run some of the tasks, by name.
Instead = Mapping[str, Callable[[Model, Settings], TaskResult]] | None


@dataclass(eq=False)
class Job:
    # A lane runs one job at a time.
    lane: str
    tasks: list[str]
    view: State
    # Whoever runs the job elsewhere puts the result here.
    results: list[TaskResult] | None = None

    @property
    def words(self) -> int:
        return len(self.view["store"]["counts"])


def run_job(job: Job, settings: Settings, instead: Instead = None) -> Iterator[TaskResult]:
    """Run the tasks in order; each sees what those before it found."""
    model = Model.from_state(job.view, settings.tape_tokens)
    model.store.freeze()
    for task in job.tasks:
        run = (instead or {}).get(task) or import_module(f"learner.tasks.{task}").run
        with one_thread():
            result: TaskResult = run(model, settings)
        model = model.merged(result)
        yield result
