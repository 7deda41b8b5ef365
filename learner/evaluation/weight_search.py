"""Weights for voters that judge whole hypotheses, by coordinate search on boundary F1."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from learner.election import Election, Tally, rank_points
from learner.evaluation.measures import boundary_score
from learner.grammar.grammar import Grammar
from learner.grammar.hypothesis import Cuts
from learner.protocols import CutVoter
from learner.settings import Settings

_CANDIDATES = (0.01, 0.1, 0.25, 0.5, 0.75, 1.0)
_SWEEPS = 2


def search_weights(
    samples: Sequence[tuple[Grammar, Mapping[str, list[Cuts]]]], settings: Settings
) -> Settings:
    """Each gold word is voted on once, under the stored grammar; only the weights then vary."""
    elections = [Election(settings, grammar) for grammar, _ in samples]
    golds = [gold for _, gold in samples]
    tallies = [{w: e.tally(w) for w in gold} for e, gold in zip(elections, golds, strict=True)]
    seats = [seat for seat in elections[0].panel.voters if not isinstance(seat.voter, CutVoter)]
    weights = {seat.name: seat.weight for seat in seats}

    def shifted(tally: Tally, name: str, step: float) -> Tally:
        scores = tally.votes[name]
        if scores is None:
            return tally
        points = rank_points(scores) if settings.election.combine == "rank" else scores
        return replace(tally, totals=np.add(tally.totals, np.multiply(step, points)).tolist())

    def mean_f1(trial: list[dict[str, Tally]]) -> float:
        return sum(
            boundary_score(gold, {w: t.hypotheses[t.winner].cuts for w, t in by_word.items()}).f1
            for gold, by_word in zip(golds, trial, strict=True)
        ) / len(golds)

    best = mean_f1(tallies)
    for name in [*weights] * _SWEEPS:
        for weight in _CANDIDATES:
            step = weight - weights[name]
            trial = [{w: shifted(t, name, step) for w, t in each.items()} for each in tallies]
            if (f1 := mean_f1(trial)) > best:
                best, tallies, weights[name] = f1, trial, weight
    changed = {name: settings.voters[name] | {"weight": weights[name]} for name in weights}
    return replace(settings, voters=settings.voters | changed)
