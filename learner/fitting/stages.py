"""Fits every stage of the cut model, each on the beliefs that those before it give.

Several fits, each on its own choice of the samples, are made side by side, as they share the work
on the cues of the first turn.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from fnmatch import fnmatchcase
from functools import partial
from math import prod

import numpy as np

from learner.arrays import Flags, Floats, Ints, State, sigmoid
from learner.evaluation.measures import closest
from learner.fitting.training import Examples, Recipe, mean_of, train
from learner.grammar.hypothesis import Cuts
from learner.grammar.layout import Layout, parts
from learner.grammar.meanings import Meanings
from learner.registry import Panel
from learner.segment.boundary.model import BoundaryModel
from learner.segment.boundary.network import Network
from learner.segment.boundary.weights import Weights
from learner.settings import Settings
from learner.threads import in_threads
from learner.view.cut_view import CutView, ExtraEvidence
from learner.view.lexicon import Lexicon
from learner.view.slots import Stage

_LIKELY = 0.4
_COMMON = 1000


@dataclass(frozen=True, eq=False)
class Sample:
    """A lexicon, and gold for some of its words."""

    name: str
    counts: Mapping[str, int]
    gold: Mapping[str, list[Cuts]]
    weight: float
    meanings: State | None = None
    # Words that came after the round, and so are no evidence.
    later: frozenset[str] = frozenset()
    # Gold words that are scored, but that no fit may see.
    unseen: frozenset[str] = frozenset()
    # A word weighs as its count to this power.
    frequency_power: float = 0.0


@dataclass
class Fit:
    """One choice of samples, its weights, and every sample's examples at the last stage."""

    uses: Callable[[Sample], bool]
    weights: Weights = field(default_factory=lambda: Weights("unnamed"))
    examples: dict[Sample, Examples] = field(default_factory=dict)
    beliefs: dict[Sample, Ints] = field(default_factory=dict)
    # The first stages, if they are to be taken as they are.
    given: tuple[Network, ...] = ()

    def boundary_model(self, settings: Settings) -> BoundaryModel:
        return BoundaryModel(settings, Panel(settings).boundary_voters, self.weights, {})

    def log_odds(self, boundary_model: BoundaryModel, sample: Sample) -> Floats:
        """By slot of the sample's gold words, under the last stage that is fitted."""
        examples = self.examples[sample]
        cues = np.ascontiguousarray(examples.cues.T, np.float32)
        return boundary_model.log_odds(boundary_model.networks[-1], cues, examples.allowed)


def fit_stages(
    fits: Sequence[Fit],
    samples: Sequence[Sample],
    settings: Settings,
    stages: Sequence[Sequence[Recipe]],
) -> None:
    first_cues: dict[Sample, dict[int, Ints]] = {sample: {} for sample in samples}
    for number, recipes in enumerate(stages):
        boundary_models = [fit.boundary_model(settings) for fit in fits]
        in_threads(partial(_advance, fits, boundary_models, first_cues), samples)
        names = boundary_models[0].names if number else boundary_models[0].first.names
        in_threads(partial(_add_stage, names, recipes), fits)


def _add_stage(names: Sequence[str], recipes: Sequence[Recipe], fit: Fit) -> None:
    stages = fit.weights.stages
    given = fit.given[len(stages) :]
    stage = given[0] if given else trained_stage(names, recipes, fit)
    fit.weights = Weights("unnamed", (*stages, stage))


def trained_stage(names: Sequence[str], recipes: Sequence[Recipe], fit: Fit) -> Network:
    """The mean of one network for each recipe, on the fit's present examples."""
    used = sorted(filter(fit.uses, fit.examples), key=lambda sample: sample.name)
    networks = []
    for recipe in recipes:
        factors = (
            prod(k for pattern, k in recipe.emphasis.items() if fnmatchcase(sample.name, pattern))
            for sample in used
        )
        examples = [
            replace(own, weights=own.weights * factor)
            for own, factor in zip(map(fit.examples.__getitem__, used), factors, strict=True)
        ]
        networks.append(train(examples, names, recipe))
    return mean_of(networks, [own.share for own in recipes])


def labels_near(layout: Layout, gold: Mapping[str, list[Cuts]], guessed: Flags) -> Floats:
    """By slot. Where the gold allows several analyses, the one nearest to the guess counts."""
    slots: list[int] = []
    for word, start in zip(layout.words, layout.starts.tolist(), strict=True):
        truth = gold[word][0]
        if len(gold[word]) > 1:
            guess = np.flatnonzero(guessed[start : start + len(word)]).tolist()
            truth = closest(gold[word], tuple(guess))
        slots += (start + cut for cut in truth)
    labels = np.zeros(len(layout.text), np.float32)
    labels[slots] = 1
    return labels


def _advance(
    fits: Sequence[Fit],
    boundary_models: Sequence[BoundaryModel],
    first_cues: Mapping[Sample, dict[int, Ints]],
    sample: Sample,
) -> None:
    """Each fit's newest stage judges the lexicon; that gives the examples for its next stage."""
    words = sorted(sample.counts.keys() - sample.later)
    lexicon = Lexicon(words, np.array([sample.counts[word] for word in words]))
    # Held, as every fit builds its tables from it.
    _whole = CutView(Layout([]), Stage(lexicon))._whole()
    meanings = Meanings(sample.meanings) if sample.meanings else None
    stages = [Stage(lexicon, fit.beliefs.get(sample)) for fit in fits]
    if number := len(fits[0].weights.stages):
        found: list[list[Ints]] = [[np.zeros(0, np.uint8)] for _ in fits]
        for part in parts(words):
            view = CutView._of_part(Stage(lexicon), part, (), ExtraEvidence(meanings))
            cues = boundary_models[0].first_cues(view, first_cues[sample].get(part.start))
            if number == 1:
                first_cues[sample][part.start] = cues[boundary_models[0].first.span].astype(np.int8)
            for boundary_model, own, beliefs in zip(boundary_models, stages, found, strict=True):
                if number > 1:
                    boundary_model.second_cues(view, own, cues)
                beliefs.append(
                    boundary_model.beliefs(boundary_model.networks[-1], cues, view._layout.allowed)
                )
        for fit, beliefs in zip(fits, found, strict=True):
            fit.beliefs[sample] = np.concatenate(beliefs)
        stages = [Stage(lexicon, fit.beliefs[sample]) for fit in fits]
    layout = Layout(sorted(sample.gold))
    extra = ExtraEvidence(meanings, lambda string, _: string in sample.counts)
    view = CutView(layout, Stage(lexicon), extra)
    cues = boundary_models[0].first_cues(view)
    # Of `babi es` and `babie s` the first is the label: doubt between them would leave it whole.
    gold = {
        w: list({len(c): c for c in own[::-1]}.values())[::-1] for w, own in sample.gold.items()
    }
    counts = np.array([min(sample.counts[word], _COMMON) for word in layout.words])
    by_word = counts**sample.frequency_power
    by_word *= np.array([word not in sample.unseen for word in layout.words]) / by_word.mean()
    for fit, boundary_model, own in zip(fits, boundary_models, stages, strict=True):
        guessed = np.zeros(len(view), np.bool_)
        if number:
            guessed = boundary_model.second_cues(view, own, cues).belief > _LIKELY
        labels = labels_near(layout, gold, guessed)
        # A sample's say does not grow with its size, nor much with how seldom it cuts.
        weight = sample.weight / np.sqrt((labels.sum() + 20) * (len(layout.cuts) + 20))
        weights = weight * by_word
        rows = (cues if number else cues[boundary_model.first.span]).T.astype(np.int8, order="C")
        fit.examples[sample] = Examples(rows, labels, layout.allowed, layout.lengths, weights)


def outcomes(sample: Sample, log_odds: Floats, threshold: float) -> tuple[Flags, Floats, Floats]:
    """By slot, the cuts made and the gold's; by word, the probability that all are right."""
    layout, probability = Layout(sorted(sample.gold)), sigmoid(log_odds.astype(float))
    made = (probability > threshold) & layout.allowed
    right = np.where(made, probability, 1 - probability)[layout.cuts]
    logs = np.bincount(layout.word_at[layout.cuts], np.log(right + 1e-12), len(layout.words))
    return made, labels_near(layout, sample.gold, made), np.exp(logs)
