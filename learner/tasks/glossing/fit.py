"""Fits the ranker of glossing to the taught sentences.

Each sentence that it learns from is glossed without its own part of the texts. Otherwise every word
would be a taught one, and the ranker would learn to trust look-up.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from hashlib import blake2b
from itertools import accumulate

from learner.arrays import State
from learner.model import Model, TaskResult
from learner.morphology.glossing.examples import Example, gathered
from learner.morphology.glossing.ranker import Fit, fitted_shifts, packed_senses
from learner.morphology.glossing.senses import Senses
from learner.registry import Panel
from learner.segment.choice import segmenter_for
from learner.segment.glosser import Glosser
from learner.settings import Settings
from learner.store.annotations import Annotations, Lesson, Text
from learner.types import Sentence

# The ranker learns from about so many tokens, in parts of at most a fifth of all.
_TOKENS, _PARTS = 700, 5
# Of long texts only the last tokens are used, which bounds the time.
_LEAST_TOKENS, _MOST_TOKENS = 100, 24_000
_MOST_WORDS_FOR_BOUNDARIES = 1000


def fitted(model: Model, settings: Settings) -> TaskResult:
    texts, earlier = model.annotations.texts.values(), model.read(Fit)
    packed = [own for text in texts for own in text.packed]
    inputs = repr((packed, model.annotations.state["words"], settings.voters, settings.glossing))
    digest = blake2b(inputs.encode(errors="replace"), digest_size=16).hexdigest()
    if earlier and earlier.state.get("of") == digest:
        return TaskResult(Fit.task, figures=dict(model.figures.get(Fit.task, {})))
    panel, pairs = Panel(settings), zip(packed, model.annotations.sentences, strict=True)
    taught = [(own, sentence) for own, sentence in pairs if _size(sentence)]
    sizes = accumulate(_size(sentence) for _, sentence in reversed(taught))
    taught = taught[-sum(size <= _MOST_TOKENS for size in sizes) :]
    whole = Text.known([own for own, _ in taught], [sentence for _, sentence in taught])
    state: State = {"of": digest}
    if sum(map(_size, whole.sentences)) < _LEAST_TOKENS or not panel.feature_voters:
        return TaskResult(Fit.task, state)
    examples: defaultdict[str, list[Example]] = defaultdict(list)
    annotations = Annotations(model.annotations.words)
    for number, (start, stop) in enumerate(_parts(whole.sentences)):
        annotations = annotations.after(Lesson(texts={"": whole.without(start, stop)}))
        part = whole.sentences[start:stop]
        senses = trained_senses(annotations, annotations.sentences)
        if not number:
            last, senses_before = part, senses
        glosser = glosser_of(panel, replace(model, annotations=annotations), senses, part)
        for place, sentence in enumerate(part):
            for name, example in glosser.examples(place, sentence):
                examples[name].append(example)
    for name, own in examples.items():
        choices = gathered(own)
        state[name] = fitted_shifts(glosser.network(name, choices.names), choices)
    annotations = annotations.after(Lesson(texts={"": whole}))
    state["senses"] = packed_senses(trained_senses(annotations, last, senses_before).weights)
    return TaskResult(Fit.task, state, figures={name: len(own) for name, own in examples.items()})


def trained_senses(
    annotations: Annotations, sentences: Sequence[Sentence], start: Senses | None = None
) -> Senses:
    return (start or Senses()).trained(annotations.morphemes, annotations.usage, sentences)


def glosser_of(
    panel: Panel, model: Model, senses: Senses, sentences: Sequence[Sentence]
) -> Glosser:
    """For sentences without their analyses, under the model's annotations and no earlier fit."""
    state = {"senses": packed_senses(senses.weights)}
    model, parses = (
        replace(model.having(Fit(state), state), correction=None),
        model.annotations.parses,
    )
    words = sorted(parses)[:: len(parses) // _MOST_WORDS_FOR_BOUNDARIES + 1]
    sample = replace(model, annotations=Annotations({word: parses[word] for word in words}))
    model = replace(model, correction=segmenter_for(panel, sample).correction())
    return Glosser(segmenter_for(panel, model), [own.unanalysed() for own in sentences])


def _size(sentence: Sentence) -> int:
    return sum(token.approved for token in sentence.tokens)


def _parts(sentences: Sequence[Sentence]) -> Iterator[tuple[int, int]]:
    """Runs of sentences from the end, where a person's conventions are those of today."""
    totals = [0, *accumulate(map(_size, sentences))]
    size, stop = min(totals[-1] / _PARTS, _TOKENS), len(sentences)
    while stop and totals[-1] - totals[stop] < 0.8 * _TOKENS:
        start = stop - 1
        while start and totals[stop] - totals[start] < size:
            start -= 1
        yield start, stop
        stop = start
