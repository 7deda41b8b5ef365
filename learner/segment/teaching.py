"""Takes a lesson into a model: its own words are stored as taught, and the others follow."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

import numpy as np

from learner.model import Model
from learner.registry import Panel
from learner.segment.choice import segmenter_for
from learner.store.analyses import Analyses
from learner.store.annotations import Annotations, Lesson, Parses
from learner.store.packing import to_entry
from learner.store.texts import only_in

_FEW_SENTENCES = 10
# In a lexicon this large, a lesson on a few words changes only their relatives at once.
_LARGE_LEXICON, _FEW_WORDS, _MOST_RELATIVES = 20_000, 3, 200
# Relatives start or end with so many of the same letters.
_SHARED_LETTERS = 4
# Beside so many lessons, one more does not change the correction enough to wait for it.
_MANY_LESSONS = 300


def after_lesson(panel: Panel, model: Model, lesson: Lesson) -> Model:
    earlier = model.annotations
    taught = replace(model, annotations=earlier.after(lesson))
    if taught.annotations.agrees_with(earlier):
        return taught
    if is_slight(lesson, earlier):
        return _with_own_words(panel, taught, earlier)
    is_few = lesson == Lesson(lesson.words) and len(lesson.words) <= _FEW_WORDS
    if is_few and len(model.store) >= _LARGE_LEXICON and not model.needs_rescoring:
        return _with_relatives(panel, taught, list(lesson.words))
    if not earlier.parses or not segmenter_for(panel, model).carries_lessons_over:
        taught = replace(taught, untaught=_untaught(model))
    return under_annotations(panel, taught, earlier)


def is_slight(lesson: Lesson, earlier: Annotations) -> bool:
    """Whether it changes a few sentences of texts that were taught before.

    Glossing follows such a lesson at once. Other words' stored analyses wait for the next pass.
    """
    texts = {name: text for name, text in lesson.texts.items() if text and name in earlier.texts}
    if lesson.words or len(texts) < len(lesson.texts) or not (texts or lesson.corrections):
        return False
    before = {name: earlier.texts[name] for name in texts}
    changed = max(len(only_in(texts, before)), len(only_in(before, texts)))
    return changed + sum(map(len, lesson.corrections.values())) <= _FEW_SENTENCES


def _with_own_words(panel: Panel, model: Model, earlier: Annotations) -> Model:
    store, old, new = model.store, earlier.parses, model.annotations.parses
    changed = (word for word in old.keys() | new.keys() if old.get(word) is not new.get(word))
    words = sorted(word for word in changed if word in store.index)
    if model.needs_rescoring or not words:
        return model
    taught, freed = [word for word in words if word in new], [w for w in words if w not in new]
    analyses = store.analyses.replacing(
        [store.index[word] for word in taught], as_given(taught, new)
    )
    if freed:
        elected = segmenter_for(panel, model).elect(freed)
        analyses = analyses.replacing([store.index[word] for word in freed], elected)
    return model.revised(analyses)


def as_given(words: Sequence[str], parses: Mapping[str, Parses]) -> Analyses:
    """Taught words as they are stored before any plugin has added to their lessons."""
    stored = [to_entry(word, parses[word][0]) for word in words]
    return Analyses([codes for codes, _ in stored], [own for _, own in stored], np.ones(len(words)))


def _with_relatives(panel: Panel, model: Model, taught: list[str]) -> Model:
    """The other stored words follow at the next pass, and unattested ones at once."""
    store, segmenter = model.store, segmenter_for(panel, model)
    words = [word for word in taught if word in store.index]
    if segmenter.carries_lessons_over:
        if len(model.annotations.parses) <= _MANY_LESSONS:
            model = replace(model, correction=segmenter.correction())
        alike = _alike_at_an_end(store.words, taught)
        alike.sort(
            key=lambda word: (not any(own in word for own in taught), -store.frequency(word))
        )
        words = list(dict.fromkeys(words + alike[:_MOST_RELATIVES]))
    numbers = [store.index[word] for word in words]
    analyses = store.analyses.replacing(numbers, segmenter_for(panel, model).elect(words))
    return replace(model.revised(analyses), untaught=None, unspread=model.unspread + len(taught))


def _alike_at_an_end(words: list[str], taught: list[str]) -> list[str]:
    """Searching one text is several times faster than testing each word."""
    text = "\n".join(["", *words, ""])
    ends = [f"\n{word[:_SHARED_LETTERS]}" for word in taught]
    ends += [f"{word[-_SHARED_LETTERS:]}\n" for word in taught]
    starts = set()
    for end in ends:
        place = -1
        while (place := text.find(end, place + 1)) >= 0:
            starts.add(text.rindex("\n", 0, place + 1) + 1)
    return [text[start : text.index("\n", start)] for start in sorted(starts)]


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
    return replace(model.revised(analyses), untaught=model.untaught if taught else None, unspread=0)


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
