"""Adapts the glosser to the taught sentences. Without any, the glosser is not even imported."""

from learner.model import Model, TaskResult
from learner.settings import Settings

_TASK = "glossing"


def run(model: Model, settings: Settings) -> TaskResult:
    if not (model.annotations.texts or _TASK in model.found):
        return TaskResult(_TASK)
    from learner.tasks.glossing.fit import fitted

    return fitted(model, settings)
