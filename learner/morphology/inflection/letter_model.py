"""How much a string sounds like a word: letter 4-grams with Witten and Bell's smoothing."""

from collections import Counter
from collections.abc import Iterable
from math import log

_ORDER = 4
_EDGE = "\n"


def _grams(word: str) -> list[str]:
    padded = _EDGE * (_ORDER - 1) + word + _EDGE
    return [padded[place : place + _ORDER] for place in range(len(word) + 1)]


class LetterModel:
    def __init__(self, words: Iterable[str]) -> None:
        self._counts: Counter[str] = Counter()
        for gram, count in Counter(gram for word in words for gram in _grams(word)).items():
            for start in range(_ORDER):
                self._counts[gram[start:]] += count
        self._totals: Counter[str] = Counter()
        for gram, count in self._counts.items():
            self._totals[gram[:-1]] += count
        self._kinds = Counter(gram[:-1] for gram in self._counts)
        self._surprisals: dict[str, float] = {}

    def _surprisal(self, gram: str) -> float:
        if gram not in self._surprisals:
            probability = 1 / (self._kinds[""] + 1)
            for start in reversed(range(_ORDER)):
                if kinds := self._kinds[gram[start:-1]]:
                    probability = self._counts[gram[start:]] + kinds * probability
                    probability /= self._totals[gram[start:-1]] + kinds
            self._surprisals[gram] = -log(probability)
        return self._surprisals[gram]

    def describe(self, lemma: str, form: str) -> list[float]:
        """Of the runs of letters that the form has and its lemma lacks."""
        grams = _grams(form)
        new = [self._surprisal(gram) for gram in grams if gram.strip(_EDGE) not in lemma] or [0.0]
        return [
            sum(map(self._surprisal, grams)) / 8,
            sum(new) / 8,
            max(new) / 4,
            sum(gram[-2:] not in self._counts and gram[-2:] not in lemma for gram in grams),
            sum(gram[-3:] not in self._counts and gram[-3:] not in lemma for gram in grams) / 2,
        ]
