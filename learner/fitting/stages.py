"""Fits every stage of the cut model, each on the beliefs that those before it give.

Several fits, each on its own choice of the samples, are made side by side, as they share the work
on the cues of the first turn.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial

import numpy as np

from learner.arrays import Flags, Floats, Ints, State, sigmoid
from learner.evaluation.measures import closest
from learner.fitting.training import Examples, Recipe, train
from learner.grammar.hypothesis import Cuts
from learner.grammar.layout import Layout, parts
from learner.grammar.meanings import Meanings
from learner.model.judge import Judge
from learner.model.lexicon import Lexicon
from learner.model.view import CutView, Hearsay, Stage
from learner.model.weights import Weights
from learner.registry import Panel
from learner.settings import Settings
from learner.threads import in_threads

_LIKELY = 0.4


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


@dataclass
class Fit:
    """One choice of samples, its weights, and every sample's examples at the last stage."""

    uses: Callable[[Sample], bool]
    weights: Weights = field(default_factory=lambda: Weights("unnamed"))
    examples: dict[Sample, Examples] = field(default_factory=dict)
    beliefs: dict[Sample, list[Ints]] = field(default_factory=dict)

    def judge(self, settings: Settings) -> Judge:
        return Judge(settings, Panel(settings).voters, self.weights, {})

    def log_odds(self, judge: Judge, sample: Sample) -> Floats:
        """By slot of the sample's gold words, under the last stage that is fitted."""
        examples = self.examples[sample]
        cues = np.ascontiguousarray(examples.cues.T, np.float32)
        return judge.log_odds(judge.networks[-1], cues, examples.allowed)


def fit_stages(
    fits: Sequence[Fit], samples: Sequence[Sample], settings: Settings, recipes: Sequence[Recipe]
) -> None:
    first_cues: dict[Sample, dict[int, Ints]] = {sample: {} for sample in samples}
    for number, recipe in enumerate(recipes):
        judges = [fit.judge(settings) for fit in fits]
        in_threads(partial(_advance, fits, judges, first_cues), samples)
        names = judges[0].names if number else judges[0].first.names
        in_threads(partial(add_stage, names, recipe), fits)


def add_stage(names: Sequence[str], recipe: Recipe, fit: Fit) -> None:
    used = [fit.examples[s] for s in sorted(fit.examples, key=lambda s: s.name) if fit.uses(s)]
    fit.weights = Weights("unnamed", (*fit.weights.stages, train(used, names, recipe)))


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
    judges: Sequence[Judge],
    first_cues: Mapping[Sample, dict[int, Ints]],
    sample: Sample,
) -> None:
    """Each fit's newest stage judges the lexicon; that gives the examples for its next stage."""
    words = sorted(sample.counts.keys() - sample.later)
    lexicon = Lexicon(words, np.array([sample.counts[word] for word in words]))
    # Held, as every fit builds its tables from it.
    _whole = CutView(Layout([]), Stage(lexicon))._whole()
    meanings = Meanings(sample.meanings) if sample.meanings else None
    stages = [
        [Stage(lexicon), *(Stage(lexicon, own) for own in fit.beliefs.get(sample, ()))]
        for fit in fits
    ]
    if number := len(fits[0].weights.stages):
        found: list[list[Ints]] = [[np.zeros(0, np.uint8)] for _ in fits]
        for part in parts(words):
            view = CutView._of_part(lexicon, part, (), Hearsay(meanings))
            cues = judges[0].first_cues(view, first_cues[sample].get(part.start))
            if number == 1:
                first_cues[sample][part.start] = cues[judges[0].first.span].astype(np.int8)
            for judge, own, beliefs in zip(judges, stages, found, strict=True):
                judge.last_cues(view, own, cues)
                beliefs.append(judge.beliefs(judge.networks[-1], cues, view._layout.allowed))
        for fit, own, beliefs in zip(fits, stages, found, strict=True):
            fit.beliefs.setdefault(sample, []).append(np.concatenate(beliefs))
            own.append(Stage(lexicon, fit.beliefs[sample][-1]))
    layout = Layout(sorted(sample.gold))
    hearsay = Hearsay(meanings, lambda string, _: string in sample.counts)
    view = CutView(layout, Stage(lexicon), hearsay)
    cues = judges[0].first_cues(view)
    for fit, judge, own in zip(fits, judges, stages, strict=True):
        guessed = np.zeros(len(view), np.bool_)
        if number:
            guessed = judge.last_cues(view, own, cues, judge.networks).belief > _LIKELY
        labels = labels_near(layout, sample.gold, guessed)
        # A sample's say does not grow with its size, nor much with how seldom it cuts.
        weight = sample.weight / np.sqrt((labels.sum() + 20) * (len(layout.cuts) + 20))
        weights = weight * np.array([word not in sample.unseen for word in layout.words])
        rows = (cues if number else cues[judge.first.span]).T.astype(np.int8, order="C")
        fit.examples[sample] = Examples(rows, labels, layout.allowed, layout.lengths, weights)


def outcomes(sample: Sample, log_odds: Floats, threshold: float) -> tuple[Flags, Floats, Floats]:
    """By slot, the cuts made and the gold's; by word, the probability that all are right."""
    layout, probability = Layout(sorted(sample.gold)), sigmoid(log_odds.astype(float))
    made = (probability > threshold) & layout.allowed
    right = np.where(made, probability, 1 - probability)[layout.cuts]
    logs = np.bincount(layout.word_at[layout.cuts], np.log(right + 1e-12), len(layout.words))
    return made, labels_near(layout, sample.gold, made), np.exp(logs)
