"""Fits a profile's weights to gold segmentations, and scores them on what they have not seen."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np

from learner.arrays import Floats, Ints, State, logit, sigmoid
from learner.election import Election
from learner.evaluation.fitting import fit_logistic, fit_network
from learner.evaluation.measures import Score, boundary_score, closest
from learner.evaluation.small_lexicons import small_lexicons
from learner.evaluation.weight_search import learn_again, search_weights
from learner.grammar.grammar import Grammar
from learner.grammar.hypothesis import Cuts, cuts_of
from learner.grammar.layout import Layout
from learner.one_thread import one_thread
from learner.settings import Settings
from learner.tasks.rescoring import build_basis, fresh_basis

# `map`, or something like it that runs each call on a cluster.
Spread = Callable[[Callable[[Any], Any], Iterable[Any]], Iterable[Any]]

_NETWORK, _UNITS = "interaction", 48
_BEFORE_RESCORING = 30


@dataclass(frozen=True)
class Sample:
    """A grammar, as plain state, and gold analyses of words in its language."""

    language: str
    grammar: State
    gold: dict[str, list[Cuts]]
    weight: float = 1.0
    # False for the first words of a stream, which come before any rescoring.
    rescored: bool = True

    def open(self) -> Grammar:
        return Grammar.from_state(self.grammar, max(len(self.grammar["tape"]), 1))


@dataclass(frozen=True)
class _Examples:
    """One row for each possible cut of a gold word."""

    cues: Floats
    labels: Floats
    weights: Floats
    word: Ints


def tune(samples: Sequence[Sample], settings: Settings, spread: Spread = map) -> Settings:
    """The settings with new weights: the first guess, the cut voters, then any other voters."""
    election = Election(settings, Grammar(1))
    with one_thread():
        if election.cut_panel.seated:
            grown = [stage for sample in samples for stage in (sample, *_small_lexicons(sample))]
            settings = _fit_cut_voters(grown, settings, spread)
        if len(election.cut_panel.seated) < len(election.panel.voters):
            settings = search_weights(
                settings,
                lambda trial: sum(s.f1 for s in spread(partial(score, settings=trial), samples)),
            )
    return settings


def analyses(sample: Sample, settings: Settings) -> dict[str, tuple[Cuts, float]]:
    """The cuts and confidence of each gold word after a round with these settings."""
    marks, confidence = Election(settings, _rescored(sample, settings)).elect(list(sample.gold))
    chosen = zip(map(cuts_of, marks), confidence.tolist(), strict=True)
    return dict(zip(sample.gold, chosen, strict=True))


def score(sample: Sample, settings: Settings) -> Score:
    if Election(settings, Grammar(1)).by_cuts_alone:
        guesses = {word: cuts for word, (cuts, _) in analyses(sample, settings).items()}
    else:
        guesses = learn_again(sample.open(), sample.gold, settings)
    return boundary_score(sample.gold, guesses)


def without_each_language(
    samples: Sequence[Sample], settings: Settings, spread: Spread = map
) -> dict[str, Settings]:
    """For each language, settings fitted on the others."""
    return {
        language: tune([s for s in samples if s.language != language], settings, spread)
        for language in dict.fromkeys(sample.language for sample in samples)
    }


def _rescored(sample: Sample, settings: Settings) -> Grammar:
    grammar = sample.open()
    if settings.rescoring.enabled and sample.rescored:
        build_basis(grammar, Election(settings, grammar), settings.rescoring.passes)
    return grammar


def _small_lexicons(sample: Sample) -> Iterable[Sample]:
    grammar = sample.open()
    store = grammar.store
    for words, weight in small_lexicons(store.words, store.counts, sample.gold):
        numbers = [store.index[word] for word in words]
        small = Grammar(1)
        small.store.add(words, [store.marks[n] for n in numbers], store.confidence[numbers])
        small.store.counts[:] = store.counts[numbers]
        gold = {word: sample.gold[word] for word in words if word in sample.gold}
        yield Sample(sample.language, small.to_state(), gold, weight)
        if len(words) <= _BEFORE_RESCORING:
            yield Sample(sample.language, small.to_state(), gold, weight, rescored=False)


def _fit_cut_voters(samples: Sequence[Sample], settings: Settings, spread: Spread) -> Settings:
    voters = {name: dict(table) for name, table in settings.voters.items()}
    election = replace(settings.election, means={})
    rescoring = replace(settings.rescoring, seed={})
    panel = Election(settings, Grammar(1)).cut_panel

    def gather(first_guess: bool) -> _Examples:
        current = replace(settings, election=election, rescoring=rescoring)
        return _join(list(spread(partial(_examples, current, first_guess), samples)))

    early = gather(first_guess=True)
    coefficients, intercept = fit_logistic(early.cues, early.labels, early.weights)
    seed = _named(panel.names, coefficients) | {"intercept": intercept}
    rescoring = replace(rescoring, seed=seed)

    late = gather(first_guess=False)
    # A cue that is mostly 0 belongs to a voter that abstains, and must stay 0 when it does.
    means = np.average(late.cues, 0, late.weights).round(3) * (np.mean(late.cues != 0, 0) > 0.1)
    intercept += float(coefficients @ means[: len(coefficients)])
    rescoring = replace(rescoring, seed=seed | {"intercept": round(intercept, 3)})
    # A cue that these words never show keeps the coefficient that it has.
    fitted = late.cues.any(0) & ~np.char.startswith(panel.names, f"{_NETWORK}.")
    cues = (late.cues - means)[:, fitted]
    linear = panel.coefficients.copy()
    if any(seat.name == _NETWORK for seat, *_ in panel.seated):
        fit = fit_network(cues, late.labels, late.weights, _UNITS)
        linear[fitted], intercept = fit.linear, fit.intercept
        network = np.maximum(cues @ fit.weights + fit.bias, 0) @ fit.output
        row = panel.names.index(f"{_NETWORK}.network")
        linear[row], means[row] = 1.0, np.average(network, weights=late.weights).round(3)
        log_odds = cues @ fit.linear + network + intercept
        intercept += means[row]
        names = np.array(panel.names)[fitted].tolist()
        voters[_NETWORK] |= {"bias": _short(fit.bias), "output": _short(fit.output)}
        # Written over the old profile, an input that has gone must not keep its old weights.
        gone = {name: [0.0] * len(fit.bias) for name in voters[_NETWORK].get("weights", ())}
        voters[_NETWORK]["weights"] = gone | dict(zip(names, map(_short, fit.weights), strict=True))
    else:
        linear[fitted], intercept = fit_logistic(cues, late.labels, late.weights)
        log_odds = cues @ linear[fitted] + intercept
    for seat, voter, rows in panel.seated:
        if fitted[rows].any() or seat.name == _NETWORK:
            voters[seat.name] |= {"weight": 1.0, "cues": _named(voter.cue_names, linear[rows])}
    slope, shift = _calibrate(late, log_odds, panel.threshold)
    election = replace(
        election,
        intercept=round(float(intercept), 3),
        means=_named(panel.names, means),
        confidence_slope=slope,
        confidence_shift=shift,
    )
    return replace(settings, election=election, rescoring=rescoring, voters=voters)


def _examples(settings: Settings, first_guess: bool, sample: Sample) -> _Examples:
    grammar = sample.open() if first_guess else _rescored(sample, settings)
    if first_guess and settings.rescoring.enabled and sample.rescored:
        fresh_basis(grammar)
    votes = Election(settings, grammar).cut_votes(list(sample.gold))
    table = votes.table
    cues = table.cues if first_guess else votes.cues
    # Where the gold allows several analyses, the one nearest to the code's own is the label.
    guessed = table.at[:0] if first_guess else table.at[table.shares[table.at, 0] > 0.5]
    labels = _labels(table.layout, sample.gold, guessed)
    weights = np.full(len(labels), sample.weight / (labels.sum() + 10))
    return _Examples(cues.T, labels, weights, table.layout.word_at[table.at])


def _labels(layout: Layout, gold: dict[str, list[Cuts]], guessed: Ints) -> Floats:
    marks = np.zeros(len(layout.text), np.uint8)
    marks[guessed] = 1
    labels = np.zeros(len(marks))
    for word, start, own in zip(gold, layout.starts, layout.split_marks(marks), strict=True):
        truth = closest(gold[word], cuts_of(own)) if len(guessed) else gold[word][0]
        labels[[start + cut for cut in truth]] = 1
    return labels[layout.cuts]


def _join(parts: list[_Examples]) -> _Examples:
    firsts = np.cumsum([0, *(part.word.max(initial=0) + 1 for part in parts)])
    return _Examples(
        np.concatenate([part.cues for part in parts]),
        np.concatenate([part.labels for part in parts]),
        np.concatenate([part.weights for part in parts]),
        np.concatenate([part.word + first for part, first in zip(parts, firsts, strict=False)]),
    )


def _calibrate(examples: _Examples, log_odds: Floats, threshold: float) -> tuple[float, float]:
    """Map the product of a word's cut probabilities to how often such words are wholly right."""
    made = log_odds > threshold
    _, first, word = np.unique(examples.word, return_index=True, return_inverse=True)
    product = np.exp(np.bincount(word, np.log(sigmoid(np.where(made, 1, -1) * log_odds) + 1e-12)))
    right = 1.0 * (np.bincount(word, made != examples.labels) == 0)
    slope, shift = fit_logistic(logit(product)[:, None], right, examples.weights[first])
    return round(float(slope[0]), 3), round(shift, 3)


def _short(values: Floats) -> list[float]:
    return [round(value, 3) + 0.0 for value in values.tolist()]


def _named(names: Sequence[str], values: Floats) -> dict[str, float]:
    return dict(zip(names, _short(values), strict=False))
