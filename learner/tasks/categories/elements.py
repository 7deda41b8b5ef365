"""What stands for each word when contexts are pooled: itself, its transform or its suffix."""

from functools import cache

import numpy as np

from learner.arrays import Floats, Ints
from learner.grammar.ends import PREFIXES, SUFFIXES
from learner.grammar.merges import Merges
from learner.grammar.signatures import NULL_AFFIX, transform
from learner.grammar.stems import Stems, numbered
from learner.model import Model
from learner.tasks.neighbours import commonest_words

_MAX_TRANSFORMS, _MAX_AFFIXES = 400, 60
_MIN_TOKENS = 20


class Elements:
    """`of` is each word's element, or -1 if all three are too rare. The commonest words come
    first, then the transforms, then the suffixes of the other transforms, written `*_ed`.
    """

    def __init__(self, model: Model, heard: Ints) -> None:
        merges = model.merges
        stems = model.store.stems(SUFFIXES).table
        self.common = commonest_words(model)
        uncommon = heard.copy()
        uncommon[self.common] = 0
        self.transform_of, self.transforms = _transforms(stems, merges, uncommon)
        self.suffix_of, self.suffixes = stems.affix_of, stems.affixes
        self.prefix_of = model.store.stems(PREFIXES).table.affix_of
        pooled = np.bincount(self.suffix_of, uncommon * (self.transform_of < 0))
        suffixes = _largest(pooled, _MAX_AFFIXES, 1)
        self.names = [model.store.words[number] for number in self.common] + self.transforms
        by_suffix = np.full(len(pooled), -1)
        by_suffix[suffixes] = len(self.names) + np.arange(len(suffixes))
        self.names += [f"*_{self.suffixes[suffix] or NULL_AFFIX}" for suffix in suffixes]
        by_transform = len(self.common) + self.transform_of
        self.of = np.where(self.transform_of >= 0, by_transform, by_suffix[self.suffix_of])
        self.of[self.common] = np.arange(len(self.common))


def _largest(tokens: Ints | Floats, limit: int, least: int) -> Ints:
    best = np.argsort(-tokens, kind="stable")[:limit]
    return best[tokens[best] >= least]


def _transforms(stems: Stems, merges: Merges, tokens: Ints) -> tuple[Ints, list[str]]:
    """Each word's place among the commonest transforms, or -1; and their names."""
    # A word that is no stem of another has the signature ∅, which gets the last number.
    alone = len(stems.sizes)
    signature = np.append(stems.signature, alone)[stems.stem_of]
    kinds, kind_of = np.unique(signature * len(stems.affixes) + stems.affix_of, return_inverse=True)
    placed = _largest(np.bincount(kind_of, tokens), _MAX_TRANSFORMS, _MIN_TOKENS)
    labels, affixes_of = [], cache(stems.affixes_of)
    for number, affix in zip(*np.divmod(kinds[placed], len(stems.affixes)), strict=True):
        affixes = ("",) if number == alone else merges.widen("", affixes_of(number))
        labels.append(transform(affixes, stems.affixes[affix]))
    names, places = numbered(labels)
    transform_of = np.full(len(kinds), -1)
    transform_of[placed] = places
    return transform_of[kind_of], names
