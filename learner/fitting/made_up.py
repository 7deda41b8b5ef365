"""Made-up languages with their gold, so that a fit meets kinds of word that its real gold lacks."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass
from itertools import accumulate, product
from math import exp, log
from random import Random

from learner.grammar.hypothesis import Cuts

# Letters are taken from a block of ideographs: it is large, and holds nothing but letters.
_FIRST_LETTER = 0x4E00
_AFFIX_SHAPES = ("V", "C", "CV", "VC", "CVC", "CVCV", "VCV", "CCV")
_SCRIPTS = {"alphabet": 5, "abjad": 1, "syllabary": 2, "signs": 2}

Sounds = tuple[int, ...]


class _Zipf:
    def __init__(self, random: Random, size: int, slope: float) -> None:
        self._random, self._choices = random, range(size)
        self._weights = list(accumulate((rank + 1.5) ** -slope for rank in range(size)))

    def draw(self) -> int:
        return self._random.choices(self._choices, cum_weights=self._weights)[0]


@dataclass
class _Slot:
    affixes: list[Sounds]
    which: _Zipf
    filled: float


@dataclass
class _WordClass:
    stems: list[Sounds]
    which: _Zipf
    prefixes: list[_Slot]
    suffixes: list[_Slot]


class Language:
    """Vowels are sounds below 0, consonants above; from 1,000, signs that are each a root."""

    def __init__(self, seed: int, words: int, blocks: bool = False) -> None:
        self._random = random = Random(seed)
        self._script = random.choices(list(_SCRIPTS), list(_SCRIPTS.values()))[0]
        # Syllable blocks, like Hangul: as many as word signs, but no block is a morph.
        self._blocks = blocks
        if blocks:
            self._script = "signs"
        self._vowels = _Zipf(random, random.randint(3, 9), random.uniform(0.4, 1.3))
        self._consonants = _Zipf(random, random.randint(9, 30), random.uniform(0.5, 1.2))
        self._signs = _Zipf(random, random.randint(500, 2500) // (5 if blocks else 1), 0.8)
        self._codas = random.uniform(0, 0.7)
        self._clusters = random.choice((0, 0, 0.1, 0.3))
        self._syllables = random.uniform(1.1, 2.8)
        self._shapes = [random.random() ** 2 + 0.3 * (shape == "CV") for shape in _AFFIX_SHAPES]
        self._compounds = random.choice((0, 0.02, 0.1, 0.3))
        self._elides, self._harmony = random.random() < 0.5, random.random() < 0.2
        self._mutations = random.choice((0, 0, 0.15, 0.3))
        self._digraphs = random.choice((0, 0.15, 0.4))
        self._letters: dict[Sounds, str] = {}
        most_prefixes, most_suffixes = random.choice(
            ((0, 2), (0, 4), (1, 2), (1, 5), (2, 2), (3, 3), (3, 1), (5, 2), (5, 4))
        )
        stems = words * self._between(0.1, 1.5)
        self._classes = [
            self._word_class(stems, most_prefixes, most_suffixes)
            for _ in range(random.randint(1, 3))
        ]
        self._shares = [random.uniform(0.3, 1) for _ in self._classes]
        self._classes.append(self._word_class(stems, 0, 0))
        self._shares.append(random.uniform(0, 0.6))

    def text(self, words: int) -> tuple[dict[str, int], dict[str, list[Cuts]]]:
        """The counts and the gold of a text that ends when it has so many different words."""
        counts: Counter[str] = Counter()
        gold: dict[str, list[Cuts]] = {}
        for _ in range(6 * words):
            word, cuts = self._spell(self._morphs())
            counts[word] += 1
            gold.setdefault(word, [cuts])
            if len(counts) == words:
                break
        return dict(counts), gold

    def paradigms(self, stems: int) -> tuple[dict[str, int], dict[str, list[Cuts]]]:
        """A table of a few stems, each with the same few affixes."""
        kind, random = self._classes[0], self._random
        slot = max(kind.prefixes + kind.suffixes, key=lambda slot: len(slot.affixes))
        affixes = [()] * (random.random() < 0.7) + slot.affixes[: random.randint(1, 6)]
        order = 1 if slot in kind.suffixes else -1
        forms = product([self._stem() for _ in range(stems)], affixes)
        spelled = [self._spell([morph for morph in form[::order] if morph]) for form in forms]
        gold = {word: [cuts] for word, cuts in spelled}
        return dict.fromkeys(gold, 1), gold

    def _between(self, low: float, high: float) -> float:
        return exp(self._random.uniform(log(low), log(high)))

    def _sounds(self, shape: str) -> Sounds:
        vowels, consonants = self._vowels, self._consonants
        return tuple(-1 - vowels.draw() if s == "V" else 1 + consonants.draw() for s in shape)

    def _stem(self) -> Sounds:
        random = self._random
        if self._script == "signs" and random.random() < 0.8:
            return tuple(1000 + self._signs.draw() for _ in range(random.choice((1, 1, 2, 2))))
        shape = ""
        for _ in range(max(1, round(random.gauss(self._syllables, 0.8)))):
            onset = random.random()
            shape += "" if onset < 0.1 else "CC" if onset > 1 - self._clusters else "C"
            shape += "VC" if random.random() < self._codas else "V"
        return self._sounds(shape)

    def _slot(self, outermost: bool) -> _Slot:
        random = self._random
        shapes = random.choices(_AFFIX_SHAPES, self._shapes, k=int(self._between(1.5, 25)))
        filled = min(1.0, random.uniform(0.3, 1.2)) if outermost else random.uniform(0.05, 0.6)
        affixes = [self._sounds(shape) for shape in shapes]
        return _Slot(affixes, _Zipf(random, len(affixes), random.uniform(0.7, 1.5)), filled)

    def _word_class(self, stems: float, most_prefixes: int, most_suffixes: int) -> _WordClass:
        random = self._random
        prefixes, suffixes = (
            [
                self._slot(place == 0 and most > 1)
                for place in range(random.randint(most // 2, most))
            ]
            for most in (most_prefixes, most_suffixes)
        )
        listed = [self._stem() for _ in range(int(stems) + 3)]
        # Common stems tend to be short.
        listed.sort(key=lambda stem: len(stem) + random.gauss(0, 4))
        which = _Zipf(random, len(listed), random.uniform(0.7, 1.1))
        return _WordClass(listed, which, prefixes, suffixes[::-1])

    def _morphs(self) -> list[Sounds]:
        random = self._random
        kind = random.choices(self._classes, self._shares)[0]
        stems = [
            kind.stems[kind.which.draw()] for _ in range(1 + (random.random() < self._compounds))
        ]
        prefixes, suffixes = (
            [slot.affixes[slot.which.draw()] for slot in slots if random.random() < slot.filled]
            for slots in (kind.prefixes, kind.suffixes)
        )
        return [*prefixes, *stems, *suffixes]

    def _join(self, morphs: list[Sounds]) -> list[Sounds]:
        """Sounds change where morphs meet: a vowel goes or harmonises, or a consonant softens."""
        joined = [morphs[0]]
        for morph in morphs[1:]:
            last = joined[-1]
            if self._harmony and len(morph) < 4 and min(last) < 0:
                morph = tuple(s - (s - min(last)) % 2 if s < 0 else s for s in morph)
            if morph[0] < 0 and len(last) > 1:
                if last[-1] < 0 and self._elides:
                    joined[-1] = last[:-1]
                elif 0 < last[-1] < 1000 and last[-1] * 0.618 % 1 < self._mutations:
                    joined[-1] = (*last[:-1], last[-1] + 1)
            joined.append(morph)
        return joined

    def _written(self, sound: int) -> list[Sounds]:
        """An alphabet spells some sounds with two letters: a long vowel, or a digraph."""
        if self._script != "alphabet" or abs(sound) < 3 or sound * 0.414 % 1 >= self._digraphs:
            return [(sound,)]
        return [(sound + 2,), (sound + 2,)] if sound < 0 else [(sound // 2,), (2 + sound % 2,)]

    def _spell(self, morphs: list[Sounds]) -> tuple[str, Cuts]:
        units: list[Sounds] = []
        starts = []
        syllabic = self._script in ("syllabary", "signs")
        for morph in self._join(morphs):
            for place, sound in enumerate(morph):
                if not place or (sound >= 1000 and not self._blocks):
                    starts.append(len(units))
                if syllabic and sound < 0 and units and 0 < units[-1][-1] < 1000:
                    units[-1] += (sound,)
                elif not (self._script == "abjad" and sound < -2 and units):
                    units += self._written(sound)
        letters = self._letters
        word = "".join(letters.setdefault(u, chr(_FIRST_LETTER + len(letters))) for u in units)
        return word, tuple(sorted({start for start in starts if 0 < start < len(word)}))
