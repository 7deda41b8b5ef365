"""Reduplication: a copy of a stem or of its edge, as in `ta~takbo` and `orang~orang`."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

from learner.morphology.processes.evidence import SHORTEST_BASE, Corpus, Tally
from learner.morphology.processes.sounds import first_runs
from learner.types import Span

WHOLE = "whole"
# What is copied. `C` is all the consonants before a vowel, and `1` the first of several.
SHAPES = (WHOLE, "CV", "1V", "CVC", "CVCV", "C")
_SHORTEST_WHOLE = 3
_LONGEST_PART = 8


def _copies(base: str, vowels: str) -> dict[str, str]:
    onset, nucleus, middle, second = first_runs(base, vowels)
    found = {WHOLE: base}
    if nucleus:
        found["CV"] = onset + nucleus[0]
        if onset:
            found["C"] = onset
        if len(onset) > 1:
            found["1V"] = onset[0] + nucleus[0]
        if middle:
            found["CVC"] = onset + nucleus + middle[0]
        if second:
            found["CVCV"] = onset + nucleus + middle + second[0]
    return found


@dataclass(frozen=True, slots=True)
class Reduplication:
    shape: str
    # What stands between the copy and the stem: a hyphen, or the fixed vowel of Greek `le~luka`.
    filler: str
    at_end: bool
    vowels: str

    def __str__(self) -> str:
        if self.shape == WHOLE:
            return "the whole stem is repeated" + f", with {self.filler!r} between" * bool(
                self.filler
            )
        shape = self.shape.replace("1", "C")[:: -1 if self.at_end else 1]
        side = "last" if self.at_end else "first"
        cluster = " of a stem with a cluster" * (self.shape == "1V")
        return f"the {side} {shape}{cluster} is copied" + f", with {self.filler!r}" * bool(
            self.filler
        )

    @property
    def sign(self) -> str:
        return re.escape(self.filler)

    def apply(self, base: str) -> str | None:
        step = -1 if self.at_end else 1
        copy = _copies(base[::step], self.vowels).get(self.shape)
        return copy and (copy + self.filler[::step] + base[::step])[::step]

    def undo(self, stem: str) -> tuple[str, Span] | None:
        """The base, and where the copy and the filler stand in the stem."""
        size, edge = len(stem), stem[-1 if self.at_end else 0]
        half = (size + len(self.filler)) // 2
        for length in (half,) if self.shape == WHOLE else range(1, min(half, _LONGEST_PART) + 1):
            base = stem[: size - length] if self.at_end else stem[length:]
            if base and base[-1 if self.at_end else 0] == edge and self.apply(base) == stem:
                return base, (size - length, size) if self.at_end else (0, length)
        return None


def find_reduplication(corpus: Corpus) -> Iterator[Reduplication]:
    yield from _whole(corpus)
    for at_end in (False, True):
        yield from _partial(corpus, at_end)


def _whole(corpus: Corpus) -> Iterator[Reduplication]:
    tallies: defaultdict[str, Tally] = defaultdict(Tally)
    for word in corpus.sample:
        half = len(word) // 2
        if half >= _SHORTEST_WHOLE and word[:half] == word[-half:]:
            tallies[word[half:-half]].add(word[0], word[:half] in corpus.index, 0.02)
    for filler, tally in tallies.items():
        if tally.is_strong(corpus):
            yield Reduplication(WHOLE, filler, False, corpus.vowels)


def _partial(corpus: Corpus, at_end: bool) -> Iterator[Reduplication]:
    """Chance is how often as many letters can be taken from a word that has no copy."""
    step, vowels, index = -1 if at_end else 1, corpus.vowels, corpus.index
    tries, lucky, trials = Counter[tuple[int, int]](), Counter[tuple[int, int]](), defaultdict(list)
    for number, word in enumerate(corpus.sample):
        turned, longest = word[::step], min(len(word) - SHORTEST_BASE, _LONGEST_PART)
        length = 1 + number % min(max(longest, 1), 4)
        if longest > 0 and turned[length] != turned[0]:
            tries[length, min(len(word), 10)] += 1
            lucky[length, min(len(word), 10)] += turned[length:][::step] in index
        length = turned.find(turned[0], 1)
        if 0 < length <= longest and 2 * length < len(word):
            front, base = turned[:length], turned[length:]
            for shape, copy in _copies(base, vowels).items():
                filler = front[len(copy) :]
                may_fill = shape == "C" and filler.strip(vowels) == "" != filler
                if front.startswith(copy) and (may_fill if shape == "C" else filler in "-"):
                    kind = min(length, 4), min(len(word), 10)
                    trials[shape, filler].append((turned[0], base[::step] in index, kind))
                    break
    for (shape, filler), own in trials.items():
        tally = Tally()
        for letter, is_hit, kind in own:
            tally.add(letter, is_hit, (lucky[kind] + 0.05) / (tries[kind] + 5))
        if shape != WHOLE and tally.is_strong(corpus):
            yield Reduplication(shape, filler[::step], at_end, vowels)
