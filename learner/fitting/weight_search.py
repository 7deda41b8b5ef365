"""Weights for voters that judge whole hypotheses, by coordinate search on boundary F1.

Such voters read counts that their own winners made, so each trial learns the words again.
"""

from collections import deque
from collections.abc import Callable
from dataclasses import replace

from learner.corpus.batch import Batch
from learner.engine import Learner
from learner.grammar.hypothesis import Cuts
from learner.model import Model
from learner.registry import Panel
from learner.settings import Settings
from learner.tables import merged

_FACTORS = (0.25, 0.5, 2.0)
_SWEEPS = 2
_WORDS_IN_TRIAL = 4000


def search_weights(settings: Settings, measure: Callable[[Settings], float]) -> Settings:
    """Scale one weight at a time, and keep each change that raises the measure."""
    names = [each.name for each in Panel(settings).analysis_voters]
    best = measure(settings)
    for name in names * _SWEEPS:
        table = settings.voters[name]
        for factor in _FACTORS:
            scaled = table | {"weight": round(factor * table.get("weight", 1.0), 4)}
            chosen = merged(settings.chosen, {"voters": {name: {"weight": scaled["weight"]}}})
            trial = replace(settings, voters=settings.voters | {name: scaled}, chosen=chosen)
            if (result := measure(trial)) > best:
                best, settings = result, trial
    return settings


def learn_again(model: Model, gold: dict[str, list[Cuts]], settings: Settings) -> dict[str, Cuts]:
    """The cuts of the gold words after learning the grammar's first words afresh."""
    learner, store = Learner.of(settings), model.store
    words = store.words[:_WORDS_IN_TRIAL]
    deque(learner.feed(Batch(words, counts=store.counts[: len(words)].tolist())), maxlen=0)
    deque(learner.finish(), maxlen=0)
    return dict(zip(gold, learner.boundaries(list(gold)), strict=True))
