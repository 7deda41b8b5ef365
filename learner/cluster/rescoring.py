"""Shares out the steps of a rescoring. Each worker builds the round's tables for itself, once."""

from __future__ import annotations

import pickle
from collections.abc import Iterable
from functools import partial
from typing import Any
from uuid import uuid4

from learner.arrays import State
from learner.cluster.connection import Cluster
from learner.model import RESCORING, Model, TaskResult
from learner.registry import Panel
from learner.segment.boundary.segmenter import RescoringPass
from learner.segment.protocol import Step
from learner.settings import Settings
from learner.tasks import rescoring

# More than one, so that a slow worker is left with less.
_SHARES_PER_WORKER = 3

# In a worker: the round that it last served, by name.
_opened: dict[str, RescoringPass] = {}


def rescore(cluster: Cluster, model: Model, settings: Settings) -> TaskResult:
    view = model.to_state(context=False)
    view["findings"].pop(RESCORING, None)
    # Packed by itself, so that a worker that has the round does not unpack it again.
    opening = uuid4().hex, pickle.dumps((view, settings))

    def spread(
        step: Step, rescoring_pass: RescoringPass, calls: Iterable[tuple[Any, ...]]
    ) -> list[Any]:
        listed = list(calls)
        size = max(1, -(-len(listed) // (_SHARES_PER_WORKER * cluster.workers)))
        shares = (listed[start : start + size] for start in range(0, len(listed), size))
        serve = partial(_serve, *opening, rescoring_pass.readings, step)
        results = cluster.map(serve, shares, step.__name__.strip("_"))
        return [result for share in results for result in share]

    result = rescoring.run(model, settings, spread)
    cluster.on_every_worker(_close_round)
    return result


def _serve(
    name: str, packed: bytes, readings: State, step: Step, calls: list[tuple[Any, ...]]
) -> list[Any]:
    if (rescoring_pass := _opened.get(name)) is None:
        _close_round()
        view, settings = pickle.loads(packed)
        model = Model.from_state(view, 1)
        rescoring_pass = _opened[name] = RescoringPass(Panel(settings), model)
    rescoring_pass.take(readings)
    return [step(rescoring_pass, *arguments) for arguments in calls]


def _close_round() -> None:
    _opened.clear()
