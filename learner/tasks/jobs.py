"""A job is a list of tasks and the frozen view that they run on, in this process or another."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import partial
from importlib import import_module
from itertools import zip_longest
from types import ModuleType

from learner.arrays import State
from learner.model import Model, TaskResult
from learner.one_thread import one_thread
from learner.settings import Settings
from learner.tasks import BESIDE
from learner.threads import cores, side_by_side

Run = Callable[[Model, Settings], TaskResult]
# Other ways to run some of the tasks, by name.
Instead = Mapping[str, Run] | None

_WORTH_A_THREAD = 2000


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
    model, instead = Model.from_state(job.view, settings.tape_tokens), instead or {}
    model.store.freeze()
    # In mid-stream, the other core belongs to the stream.
    may_overlap = not model.is_interim and job.words >= _WORTH_A_THREAD and cores() > 1
    started: dict[str, Run] = {}
    for task, following in zip_longest(job.tasks, job.tasks[1:]):
        own = started.pop(task) if task in started else instead.get(task) or _module(task).run
        run = partial(own, model)
        with one_thread():
            if may_overlap and following and BESIDE[following] == task and following not in instead:
                start = partial(_start, following, model, settings)
                result, started[following] = side_by_side(partial(run, settings), start)
            else:
                result = run(settings)
        model = model.merged(result)
        yield result


def _start(task: str, model: Model, settings: Settings) -> Run:
    """Does what can be done early, and gives the rest."""
    module = _module(task)
    try:
        if hasattr(module, "head_start"):
            return partial(module.run, head_start=module.head_start(model, settings))
        result: TaskResult = module.run(model, settings)
    except Exception:
        # It will fail again in its own turn, where the right task is blamed.
        return partial(module.run)
    return lambda *_: result


def _module(task: str) -> ModuleType:
    return import_module(f"learner.tasks.{task}")
