"""Regular and irregular inflection as the %mor tier has it, and Yang's Tolerance Principle."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from math import log
from typing import NamedTuple

from learner.study.mor_labels import Reading

Readings = Counter[tuple[str, Reading]]

# A way of spelling a suffix is regular if so many lemmas show it.
_LEAST_LEMMAS = 2


class Tolerance(NamedTuple):
    """A rule for N lemmas is productive if it has at most N / ln N exceptions (Yang 2016)."""

    lemmas: int
    exceptions: int

    @property
    def threshold(self) -> float:
        return self.lemmas / log(self.lemmas)

    @property
    def is_productive(self) -> bool:
        return self.exceptions <= self.threshold


class Irregular(NamedTuple):
    gloss: str
    lemma: str
    form: str


class Inflections:
    """What a whole corpus shows of each inflection."""

    def __init__(self, readings: Readings) -> None:
        self._spellings: defaultdict[str, Counter[tuple[str, str]]] = defaultdict(Counter)
        self._categories: defaultdict[str, set[str]] = defaultdict(set)
        regular = {(w, r) for w, r in readings if len(r.suffixes) == 1 and _is_inflected(r)}
        for gloss, lemma, word in sorted({(r.suffixes[0], r.lemma, w) for w, r in regular}):
            if word.startswith(lemma[:-1]) and word != lemma:
                self._spellings[gloss][lemma[-1], word[len(lemma) - 1 :]] += 1
        for _, reading in regular:
            self._categories[reading.suffixes[0]].add(reading.category)
        self._usual = {gloss: _usual_suffix(own) for gloss, own in self._spellings.items()}
        forms: defaultdict[tuple[str, str], Counter[str]] = defaultdict(Counter)
        regulars: Counter[tuple[str, str]] = Counter()
        for (word, reading), count in readings.items():
            for gloss, is_regular in self._cells(word, reading):
                if is_regular:
                    regulars[gloss, reading.lemma] += count
                else:
                    forms[gloss, reading.lemma][word] += count
        # The inflection with more lemmas comes first, and so names a form that two could have.
        self.irregulars = sorted(
            (
                Irregular(*cell, min(own, key=lambda form: (-own[form], form)))
                for cell, own in forms.items()
                if own.total() > regulars[cell]
            ),
            key=lambda each: (-self._spellings[each.gloss].total(), each),
        )

    def tolerance(self, readings: Readings) -> dict[str, Tolerance]:
        """By gloss, over the lemmas that these readings have in that inflection.

        With one or two lemmas the threshold says nothing, as it is above their number.
        """
        lemmas: defaultdict[str, set[str]] = defaultdict(set)
        exceptions: defaultdict[str, set[str]] = defaultdict(set)
        for word, reading in readings:
            for gloss, is_regular in self._cells(word, reading):
                lemmas[gloss].add(reading.lemma)
                if not is_regular:
                    exceptions[gloss].add(reading.lemma)
        return {
            g: Tolerance(len(own), len(exceptions[g])) for g, own in lemmas.items() if len(own) > 2
        }

    def regular_words(self, readings: Readings, gloss: str) -> Iterator[tuple[str, str]]:
        """Each word that is a lemma and the usual suffix, with that lemma; commonest first."""
        for (word, reading), _ in sorted(readings.items(), key=lambda each: (-each[1], each[0])):
            if reading.suffixes == (gloss,) and word == reading.lemma + self._usual[gloss]:
                yield word, reading.lemma

    def regularised(self, base: str, gloss: str) -> set[str]:
        """The spellings of a base with the regular suffix, by the bases that end as it does."""
        spellings = self._spellings[gloss].items()
        seen = {end for (last, end), n in spellings if last == base[-1] and n >= _LEAST_LEMMAS}
        usual = self._usual[gloss]
        return {base[:-1] + end for end in seen} | ({base + usual} if usual else set())

    def glosses_for(self, category: str) -> Iterable[str]:
        """Of the inflections that have exceptions."""
        glosses = dict.fromkeys(each.gloss for each in self.irregulars)
        return [gloss for gloss in glosses if category in self._categories[gloss]]

    def _cells(self, word: str, reading: Reading) -> Iterator[tuple[str, bool]]:
        if not _is_inflected(reading) or (reading.suffixes and reading.fused):
            return
        for gloss in filter(self._usual.__contains__, reading.suffixes + reading.fused):
            fits = not reading.is_by_letters or word.endswith(self._usual[gloss][-2:])
            yield gloss, gloss in reading.suffixes and fits


def _is_inflected(reading: Reading) -> bool:
    """The tier marks no exceptions to a derivation, and a clitic hides the end of its host."""
    return not (reading.is_derived or reading.clitics)


def _usual_suffix(spellings: Counter[tuple[str, str]]) -> str:
    """The one that follows most different letters: `ed`, however many verbs take a bare `d`."""
    added = Counter(end.removeprefix(last) for last, end in spellings)
    return min(added, key=lambda suffix: (-added[suffix], suffix))
