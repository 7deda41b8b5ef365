"""Shares out the steps of a rescoring. Each worker builds the round's tables for itself, once."""

from __future__ import annotations

import pickle
from collections.abc import Iterable
from functools import partial
from typing import Any
from uuid import uuid4

from learner.arrays import State
from learner.cluster.connection import Cluster
from learner.grammar.basis import Basis
from learner.grammar.grammar import Grammar, Outcome
from learner.settings import Settings
from learner.tasks import rescoring
from learner.tasks.rescoring import Round, Step
from learner.voting.election import Election

# More than one, so that a slow worker is left with less.
_SHARES_PER_WORKER = 3

# In a worker: the round that it last served, by name.
_opened: dict[str, Round] = {}


def rescore(cluster: Cluster, grammar: Grammar, settings: Settings) -> Outcome:
    view = grammar.to_state(context=False)
    view["findings"].pop(Basis.task, None)
    # Packed by itself, so that a worker that has the round does not unpack it again.
    opening = uuid4().hex, pickle.dumps((view, settings))

    def spread(step: Step, round_: Round, calls: Iterable[tuple[Any, ...]]) -> list[Any]:
        listed = list(calls)
        size = max(1, -(-len(listed) // (_SHARES_PER_WORKER * cluster.workers)))
        shares = (listed[start : start + size] for start in range(0, len(listed), size))
        serve = partial(_serve, *opening, round_.readings, step)
        results = cluster.map(serve, shares, step.__name__.strip("_"))
        return [result for share in results for result in share]

    outcome = rescoring.run(grammar, settings, spread)
    cluster.on_every_worker(_close_round)
    return outcome


def _serve(
    name: str, packed: bytes, readings: State, step: Step, calls: list[tuple[Any, ...]]
) -> list[Any]:
    if (round_ := _opened.get(name)) is None:
        _close_round()
        view, settings = pickle.loads(packed)
        grammar = Grammar.from_state(view, 1)
        round_ = _opened[name] = Round(grammar, Election(settings, grammar))
    round_.take(readings)
    return [step(round_, *arguments) for arguments in calls]


def _close_round() -> None:
    _opened.clear()
