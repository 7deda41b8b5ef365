"""A change of the last vowel inside a stem, as in German `Baum`, `Bäum-e` and English `sang`."""

import re
from collections import Counter, defaultdict
from collections.abc import Collection, Iterator
from dataclasses import dataclass

from learner.morphology.processes.evidence import Corpus, Tally
from learner.morphology.processes.sounds import first_runs

_SHORTEST_STEM = 4


def around_last_vowel(stem: str, vowels: str) -> tuple[str, str, str]:
    """What is before the last vowels that a consonant follows, those vowels, and the rest."""
    coda, nucleus, middle, earlier = first_runs(stem[::-1], vowels)
    after, size = (len(coda), len(nucleus)) if coda else (len(nucleus + middle), len(earlier))
    start = len(stem) - after - size
    return stem[:start], stem[start : start + size], stem[start + size :]


@dataclass(frozen=True, slots=True)
class VowelChange:
    plain: str
    changed: str
    # The suffix that brings it about. With none, it holds only before the letters of `coda`.
    suffix: str
    coda: str
    vowels: str

    def __str__(self) -> str:
        place = f"before -{self.suffix}" if self.suffix else f"in stems that end in {self.coda}"
        return f"{self.plain} becomes {self.changed} {place}"

    @property
    def sign(self) -> str:
        return re.escape(self.changed) + ".+" + re.escape(self.suffix)

    def _exchange(self, stem: str, old: str, new: str) -> str | None:
        before, vowel, coda = around_last_vowel(stem, self.vowels)
        return before + new + coda if vowel == old and self.coda in ("", coda) else None

    def apply(self, base: str) -> str | None:
        return self._exchange(base, self.plain, self.changed)

    def undo(self, stem: str) -> str | None:
        return self._exchange(stem, self.changed, self.plain)


def find_vowel_changes(corpus: Corpus, suffixes: Collection[str]) -> Iterator[VowelChange]:
    """Among words whose stem is no word. Chance is how often the same exchange makes a word of a
    stem that is one already: `bat` and `bit`.
    """
    vowels, index = corpus.vowels, corpus.index
    # For each stem: its suffix, and whether it is a word.
    stems: defaultdict[tuple[str, str, str], list[tuple[str, bool]]] = defaultdict(list)
    lengths = sorted(set(map(len, suffixes)))
    for word in corpus.sample:
        for length in lengths:
            stem, suffix = word[:-length], word[-length:]
            if suffix in suffixes and len(stem) >= _SHORTEST_STEM and stem[-1] not in vowels:
                stems[around_last_vowel(stem, vowels)].append((suffix, stem in index))
    common = Counter(vowel for _, vowel, _ in stems if vowel)
    plains = [vowel for vowel, _ in common.most_common(8)]
    tries, lucky = Counter[tuple[str, str | None]](), Counter[tuple[str, str]]()
    hits: defaultdict[tuple[str, str, str], Counter[str]] = defaultdict(Counter)
    for (before, vowel, coda), uses in stems.items():
        found = [own for own in plains if own != vowel and before + own + coda in index]
        # A vowel in a suffix is no part of the stem: Latin `am-at` and `am-et`.
        found = [
            v for v in found if not any(corpus.role_codes_of(before + v + coda)[len(before) or 1 :])
        ]
        for suffix, is_word in uses:
            tries[vowel, None if is_word else suffix] += 1
            for plain in found:
                if is_word:
                    lucky[plain, vowel] += 1
                else:
                    hits[plain, vowel, suffix][coda] += 1
    for (plain, vowel, suffix), own in sorted(hits.items()):
        chance = (lucky[plain, vowel] + 0.3) / (tries[vowel, None] + 10)
        tally = Tally(tries[vowel, suffix], min(chance, 0.05) * tries[vowel, suffix], own)
        if vowel and tally.is_strong(corpus):
            yield VowelChange(plain, vowel, suffix, "", vowels)
