"""Marks cuts that are drawn by their probability, anew for each occurrence of a word."""

from __future__ import annotations

import random
from collections.abc import Callable, Container, Sequence

from learner.corpus.marking import own_offsets
from learner.corpus.protection import Term, open_word_spans
from learner.corpus.words import MAX_WORD_LENGTH, AnySpelling, rules_for, stored_form

ProbabilitiesOf = Callable[[list[str]], Sequence[Sequence[float]]]

_MAX_CACHED_WORDS = 200_000


class Sampler:
    """As `Marker`. Draws are made in the order of the text, so its blocks' sizes cannot show.

    `probabilities_of` gives, for normalised words, the probability of a cut at each offset.
    """

    def __init__(
        self,
        probabilities_of: ProbabilitiesOf,
        seed: int | None,
        marker: str = "@@ ",
        spelling: AnySpelling = None,
        stored: Container[str] = (),
        glossary: Sequence[Term] = (),
    ) -> None:
        self._probabilities_of = probabilities_of
        # As a string, since Random takes a number without its sign.
        self._draw = random.Random(None if seed is None else str(seed)).random
        self._marker = marker
        self._spelling = spelling
        self._stored = stored
        self._glossary = glossary
        # For each word as it is written: where a cut may fall, and its probability.
        self._chances: dict[str, list[tuple[int, float]]] = {}

    def mark(self, text: str) -> str:
        if len(self._chances) > _MAX_CACHED_WORDS:
            self._chances = {}
        spans = open_word_spans(text, self._spelling, self._glossary)
        words = [(start, text[start:end]) for start, end in spans]
        self._look_up(dict.fromkeys(word for _, word in words if word not in self._chances))
        draw, chances = self._draw, self._chances
        cuts = [
            start + offset
            for start, word in words
            for offset, probability in chances.get(word, ())
            if draw() < probability
        ]
        return self._marker.join(
            [text[start:end] for start, end in zip([0, *cuts], [*cuts, len(text)], strict=True)]
        )

    def _look_up(self, new: dict[str, None]) -> None:
        normal = {word: stored_form(word, self._spelling, self._stored) for word in new}
        normal = {word: form for word, form in normal.items() if len(form) <= MAX_WORD_LENGTH}
        forms = list(dict.fromkeys(normal.values()))
        found = dict(zip(forms, self._probabilities_of(forms) if forms else (), strict=True))
        rules = rules_for(self._spelling)
        for word, form in normal.items():
            offsets = own_offsets(word, form, rules)
            self._chances[word] = [
                (offsets[cut], probability)
                for cut, probability in enumerate(found[form][: len(form)])
                if cut and probability > 0 and cut in offsets
            ]
