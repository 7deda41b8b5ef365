"""The description length of some signatures: equations 1 and 3 of Hu et al. (2005), in bits.

As in the paper, probabilities come from token counts, and the data holds each word type once.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from math import log2

import numpy as np

from learner.arrays import Floats, Ints
from learner.grammar.signatures import Affixes, Signature


@dataclass(frozen=True)
class Group:
    """One signature, or several collapsed into one. `words` and `tokens` are by affix and tag."""

    members: tuple[Affixes, ...]
    stems: tuple[str, ...]
    # The tokens of each stem.
    stem_tokens: Floats
    words: Counter[tuple[str, str | None]]
    tokens: Counter[tuple[str, str | None]]

    @classmethod
    def of(
        cls, signature: Signature, counts: Ints, tags: Sequence[Sequence[str | None]] | None = None
    ) -> Group:
        """`counts` has a row for each stem and a column for each affix; `tags` a list an affix."""
        words: Counter[tuple[str, str | None]] = Counter()
        tokens = words.copy()
        for column, affix in enumerate(signature.affixes):
            own = counts[:, column].tolist()
            if tags is None:
                words[affix, None], tokens[affix, None] = len(own), sum(own)
                continue
            for tag, count in zip(tags[column], own, strict=True):
                words[affix, tag] += 1
                tokens[affix, tag] += count
        return cls((signature.affixes,), signature.stems, counts.sum(1, float), words, tokens)

    @classmethod
    def union(cls, groups: Sequence[Group]) -> Group:
        return cls(
            tuple(member for group in groups for member in group.members),
            sum((group.stems for group in groups), ()),
            np.concatenate([group.stem_tokens for group in groups]),
            sum((group.words for group in groups), Counter()),
            sum((group.tokens for group in groups), Counter()),
        )

    @cached_property
    def affixes(self) -> Affixes:
        return tuple(sorted(by_affix(self.words)))


def by_affix(counts: Counter[tuple[str, str | None]]) -> Counter[str]:
    totals: Counter[str] = Counter()
    for (affix, _), count in counts.items():
        totals[affix] += count
    return totals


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
    """Measures any grouping of the given signatures."""

    def __init__(self, signatures: Sequence[Group]) -> None:
        self._affixes = sum((by_affix(group.tokens) for group in signatures), Counter[str]())
        self._tokens = self._affixes.total()
        stems = [stem for group in signatures for stem in group.stems]
        letters = Counter("".join([*stems, *self._affixes]))
        self._spelling = float(sum(n * log2(letters.total() / n) for n in letters.values()))
        # P(σ) P(stem | σ) is the stem's share of the tokens, however the signatures are grouped.
        self._stem_choice = float(
            sum(
                len(group.affixes) * np.log2(self._tokens / group.stem_tokens).sum()
                for group in signatures
            )
        )

    def length(self, groups: Iterable[Group]) -> Length:
        stems = affixes = tags = 0.0
        data = self._stem_choice
        for group in groups:
            size, transforms = group.tokens.total(), by_affix(group.tokens)
            stems += len(group.stems) * log2(self._tokens / size)
            for affix, count in transforms.items():
                affixes += log2(size / count) + log2(self._tokens / self._affixes[affix])
            for (affix, tag), count in group.tokens.items():
                tags += log2(transforms[affix] / count)
                # P(affix | σ) P(tag | σ, affix) is one probability of the two together.
                data += group.words[affix, tag] * log2(size / count)
        return Length(self._spelling, stems, affixes, tags, data)
