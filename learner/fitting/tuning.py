"""Fits a profile to a user's gold, and scores it on words that the fit did not see.

The networks of the weights stay as they are: they need the gold of many languages. Every cue,
built in or not, gets a coefficient beside them, under a prior that little gold cannot overcome.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from statistics import fmean
from typing import Any
from zlib import crc32

import numpy as np

from learner.arrays import Flags, Floats, Ints, State
from learner.evaluation.measures import boundary_score
from learner.fitting.stages import labels_near
from learner.fitting.weight_search import learn_again, search_weights
from learner.grammar.hypothesis import Cuts, cuts_of
from learner.grammar.layout import Layout
from learner.model import RESCORING, Model
from learner.one_thread import one_thread
from learner.registry import Panel
from learner.segment.boundary.logistic import fit_logistic
from learner.segment.boundary.model import BoundaryModel
from learner.segment.boundary.network import CUE_STEPS
from learner.segment.boundary.segmenter import BoundarySegmenter
from learner.segment.choice import rescorer_for, segmenter_for
from learner.segment.odds import OddsSegmenter
from learner.settings import Settings, tunable
from learner.store.annotations import Annotations

# `map`, or something like it that runs each call on a cluster.
Spread = Callable[[Callable[[Any], Any], Iterable[Any]], Iterable[Any]]
Gold = dict[str, list[Cuts]]

_FOLDS = 5
# The prior's deviation for a cue that the networks have, and for one that is new to them.
_KNOWN_CUE, _NEW_CUE = 0.1, 1.0
_ABOUT = "Written by `morph-learner tune`."


@dataclass(frozen=True)
class Sample:
    """A grammar, as plain state, and gold analyses of words in its language."""

    language: str
    model: State
    gold: Gold

    def open(self) -> Model:
        """Without its lessons, which would answer for the weights."""
        untaught: State = self.model | {
            "annotations": Annotations().state,
            "correction": None,
            "untaught": None,
        }
        return Model.from_state(untaught, max(len(self.model["tape"]), 1))

    def of_folds(self, folds: Iterable[int]) -> Sample:
        kept = set(folds)
        return replace(self, gold={w: cuts for w, cuts in self.gold.items() if _fold(w) in kept})


@dataclass(frozen=True)
class Tuned:
    """The new settings; and for each sample, F1 by the settings it began with and by these."""

    settings: Settings
    before: list[float]
    held_out: list[float]
    fitted: list[float]
    # With no gold of the sample's language.
    left_out: list[float] | None


@dataclass(frozen=True)
class _Cuts:
    """Every possible cut of a sample's gold words."""

    sample: Sample
    cues: Floats
    log_odds: Floats
    labels: Floats
    fold: Ints
    graphemes: tuple[str, ...]

    def f1(self, made: Flags) -> float:
        layout = Layout(list(self.sample.gold), self.graphemes)
        role_codes = np.zeros(len(layout.text), np.uint8)
        role_codes[layout.cuts[made]] = 1
        guesses = dict(zip(layout.words, map(cuts_of, layout.split_codes(role_codes)), strict=True))
        return boundary_score(self.sample.gold, guesses).f1


def tune(
    samples: Sequence[Sample], start: Settings, spread: Spread = map, by_language: bool = False
) -> Tuned:
    settings = tunable(start)
    with one_thread():
        if _is_by_cuts(settings):
            before = list(spread(partial(score, start), samples))
            return _tune_cut_voters(samples, settings, spread, by_language, before)
        fitting = [sample.of_folds(range(2, _FOLDS)) for sample in samples]
        held = [sample.of_folds(range(2)) for sample in samples]
        tuned, left_out = _tune_all_voters(fitting, settings, spread), None
        if by_language:
            left_out = [
                score(_tune_all_voters(_others(samples, sample), settings, spread), sample)
                for sample in samples
            ]
        trials = (start, held), (tuned, held), (tuned, fitting)
        before, held_out, fitted = (list(spread(partial(score, s), own)) for s, own in trials)
        return Tuned(tuned, before, held_out, fitted, left_out)


def score(settings: Settings, sample: Sample) -> float:
    """Boundary F1 after a round with these settings."""
    if not _is_by_cuts(settings):
        return boundary_score(sample.gold, learn_again(sample.open(), sample.gold, settings)).f1
    role_codes = _rescored(sample, settings).paths(list(sample.gold)).analyses.role_codes
    return boundary_score(
        sample.gold, dict(zip(sample.gold, map(cuts_of, role_codes), strict=True))
    ).f1


def _fold(word: str) -> int:
    return crc32(word.encode("utf-8", "replace")) % _FOLDS


def _others(samples: Sequence[Sample], sample: Sample) -> list[Sample]:
    return [other for other in samples if other.language != sample.language]


def _is_by_cuts(settings: Settings) -> bool:
    panel = Panel(settings)
    return bool(panel.boundary_voters) and not panel.votes_on_every_word


def _rescored(sample: Sample, settings: Settings) -> OddsSegmenter:
    panel, model = Panel(settings), sample.open().without(RESCORING)
    if settings.rescoring.enabled:
        model = rescorer_for(panel, model).read_again()[0]
    segmenter = segmenter_for(panel, model)
    assert isinstance(segmenter, OddsSegmenter)
    return segmenter


def _tune_all_voters(samples: Sequence[Sample], settings: Settings, spread: Spread) -> Settings:
    if Panel(settings).boundary_voters:
        found = list(spread(partial(_cuts, settings), samples))
        settings = _with_coefficients(settings, _fit(settings, found))
    return search_weights(settings, lambda trial: fmean(spread(partial(score, trial), samples)))


def _tune_cut_voters(
    samples: Sequence[Sample],
    settings: Settings,
    spread: Spread,
    by_language: bool,
    before: list[float],
) -> Tuned:
    found: list[_Cuts] = list(spread(partial(_cuts, settings), samples))
    threshold = BoundaryModel.of(Panel(settings), {}).threshold

    def made(cuts: _Cuts, change: Floats) -> Flags:
        flags: Flags = cuts.log_odds + change[:-1] @ cuts.cues + change[-1] > threshold
        return flags

    change, by_fold = _fit(settings, found), [_fit(settings, found, n) for n in range(_FOLDS)]
    held_out = [c.f1(np.choose(c.fold, [made(c, own) for own in by_fold])) for c in found]
    left_out = None
    if by_language:
        others = ([o for o in found if o.sample.language != c.sample.language] for c in found)
        left_out = [c.f1(made(c, _fit(settings, o))) for c, o in zip(found, others, strict=True)]
    fitted = [cuts.f1(made(cuts, change)) for cuts in found]
    return Tuned(_with_coefficients(settings, change), before, held_out, fitted, left_out)


def _cuts(settings: Settings, sample: Sample) -> _Cuts:
    segmenter = _rescored(sample, settings)
    assert isinstance(segmenter, BoundarySegmenter)
    votes = segmenter.cut_votes(list(sample.gold))
    layout, at = votes.layout, votes.at
    guessed = np.zeros(len(layout.text), np.bool_)
    guessed[at] = votes.log_odds > 0
    labels = labels_near(layout, sample.gold, guessed)[at]
    fold = np.array([_fold(word) for word in layout.words])[layout.word_at[at]]
    cues = votes.cues[:, at] / CUE_STEPS
    return _Cuts(sample, cues, votes.untaught, labels, fold, settings.spelling.graphemes)


def _fit(settings: Settings, found: Sequence[_Cuts], without_fold: int = -1) -> Floats:
    """What to add to each cue's coefficient, and last to the intercept."""
    boundary_model = BoundaryModel.of(Panel(settings), {})
    known = boundary_model.weights.stages[-1].cues if boundary_model.weights.stages else ()
    scales = np.array([_KNOWN_CUE if name in known else _NEW_CUE for name in boundary_model.names])
    used = np.concatenate([cuts.fold for cuts in found]) != without_fold
    cues = np.hstack([cuts.cues for cuts in found])[:, used]
    labels = np.concatenate([cuts.labels for cuts in found])[used]
    offset = np.concatenate([cuts.log_odds for cuts in found])[used]
    means = cues.sum(1) / max(len(labels), 1)
    dense = np.vstack([(cues - means[:, None]) * scales[:, None], np.ones(len(labels))])
    fitted, _ = fit_logistic(dense, labels, offset)
    return np.append(fitted[:-1] * scales, fitted[-1] - (fitted[:-1] * scales) @ means)


def _with_coefficients(settings: Settings, change: Floats) -> Settings:
    boundary_model = BoundaryModel.of(Panel(settings), {})
    weights, tuned = boundary_model.weights, {}
    for name, present, more in zip(
        boundary_model.names, boundary_model.direct * CUE_STEPS, change, strict=False
    ):
        tuned[name] = round(
            float(present + more) / boundary_model.factors[name.rpartition(".")[0]], 4
        )
    tuned["intercept"] = round(weights.tuned.get("intercept", 0.0) + float(change[-1]), 4)
    extends = weights.extends if settings.weights_text else settings.weights
    text = replace(weights, name="tuned", tuned=tuned, extends=extends).text(_ABOUT)
    return replace(settings, weights="tuned", weights_text=text)
