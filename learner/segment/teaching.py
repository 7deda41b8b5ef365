"""Takes a lesson into a model: its own words are stored as taught, and the others follow."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace

from learner.model import Model
from learner.registry import Panel
from learner.segment.choice import segmenter_for
from learner.store.analyses import Analyses
from learner.store.annotations import Annotations, Lesson


def after_lesson(panel: Panel, model: Model, lesson: Lesson) -> Model:
    earlier = model.annotations
    taught = replace(model, annotations=earlier.after(lesson))
    if taught.annotations.agrees_with(earlier):
        return taught
    if not earlier.parses or not segmenter_for(panel, model).carries_lessons_over:
        taught = replace(taught, untaught=_untaught(model))
    return under_annotations(panel, taught, earlier)


def under_annotations(panel: Panel, model: Model, earlier: Annotations) -> Model:
    """For a model whose words were analysed under `earlier` annotations than its own."""
    model = replace(model, correction=segmenter_for(panel, model).correction())
    if model.needs_rescoring:
        return model
    store, taught, segmenter = model.store, model.annotations.parses, segmenter_for(panel, model)
    touched: Iterable[str] = store.words
    if not segmenter.carries_lessons_over:
        touched = sorted(store.index.keys() & (earlier.parses.keys() | taught.keys()))
    untaught = None if taught and segmenter.carries_lessons_over else model.untaught
    restored: list[int] = []
    again: list[int] = []
    for number in map(store.index.__getitem__, touched):
        is_restored = untaught and store.words[number] not in taught and _holds(untaught, number)
        (restored if is_restored else again).append(number)
    analyses = store.analyses.replacing(again, segmenter.elect([store.words[n] for n in again]))
    if untaught:
        analyses = analyses.replacing(restored, untaught.of(restored))
    return replace(model.revised(analyses), untaught=model.untaught if taught else None)


def _holds(untaught: Analyses, number: int) -> bool:
    return number < len(untaught) and bool(untaught.confidence[number] >= 0)


def _untaught(model: Model) -> Analyses:
    """Every analysis that no lesson has touched, so that forgetting a lesson brings it back."""
    store, known = model.store, model.untaught
    taught = [store.index[word] for word in model.annotations.parses if word in store.index]
    kept = [number for number in taught if known and _holds(known, number)]
    analyses = store.analyses.replacing(kept, (known or store.analyses).of(kept))
    analyses.confidence[sorted(set(taught) - set(kept))] = -1
    return analyses
