"""The description length of some signatures: equations 1 and 3 of Hu et al. (2005), in bits."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from math import log2

from learner.grammar.signatures import Affixes


@dataclass(frozen=True)
class Group:
    """One signature, or several collapsed into one. `words` counts words by affix and tag."""

    members: tuple[Affixes, ...]
    stems: tuple[str, ...]
    words: Counter[tuple[str, str | None]]

    @classmethod
    def union(cls, groups: Sequence[Group]) -> Group:
        return cls(
            tuple(member for group in groups for member in group.members),
            tuple(stem for group in groups for stem in group.stems),
            sum((group.words for group in groups), Counter()),
        )

    @cached_property
    def by_affix(self) -> Counter[str]:
        counts: Counter[str] = Counter()
        for (affix, _), words in self.words.items():
            counts[affix] += words
        return counts

    @cached_property
    def affixes(self) -> Affixes:
        return tuple(sorted(self.by_affix))


@dataclass(frozen=True)
class Length:
    # The letters of the stems and the affixes, which no collapse changes.
    spelling: float
    # Each stem's pointer to its signature: DL(σ).
    stem_pointers: float
    # Each signature's pointers to its affixes: DL(F).
    affix_pointers: float
    # Each transform's pointers to its tags: DL(P). It is 0 for input without tags.
    tag_pointers: float
    # The words, given the grammar: DL(D).
    data: float

    @property
    def morphology(self) -> float:
        return self.spelling + self.stem_pointers + self.affix_pointers + self.tag_pointers

    @property
    def total(self) -> float:
        return self.morphology + self.data


class SignatureCode:
    """Measures any grouping of the given signatures. Every count is of word types."""

    def __init__(self, signatures: Sequence[Group]) -> None:
        self._affixes = sum((group.by_affix for group in signatures), Counter[str]())
        self._words = self._affixes.total()
        stems = [stem for group in signatures for stem in group.stems]
        self._spelling = _coded_length(Counter("".join([*stems, *self._affixes])).values())
        # P(σ) P(stem | σ) is the stem's share of the words, however the signatures are grouped.
        self._stem_choice = sum(
            group.words.total() * log2(self._words / len(group.affixes)) for group in signatures
        )

    def length(self, groups: Iterable[Group]) -> Length:
        stems = affixes = tags = 0.0
        data = self._stem_choice
        for group in groups:
            size, by_affix = group.words.total(), group.by_affix
            stems += len(group.stems) * log2(self._words / size)
            for affix, words in by_affix.items():
                affixes += log2(size / words) + log2(self._words / self._affixes[affix])
            tags += sum(log2(by_affix[affix] / words) for (affix, _), words in group.words.items())
            # P(affix | σ) P(tag | σ, affix) is one probability of the two together.
            data += _coded_length(group.words.values())
        return Length(self._spelling, stems, affixes, tags, data)


def _coded_length(counts: Iterable[int]) -> float:
    ordered = sorted(counts)
    total = sum(ordered)
    return sum(count * log2(total / count) for count in ordered)
