"""Every stored word as a stem and its outermost affix at one end, with stem changes undone."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from functools import cached_property
from itertools import repeat

import numpy as np

from learner.arrays import Ints
from learner.grammar.ends import End
from learner.grammar.signatures import Affixes, Signature


def numbered(texts: list[str], first: Iterable[str] = ()) -> tuple[list[str], Ints]:
    """The distinct texts in order of appearance, and the place of each text among them."""
    distinct = list(dict.fromkeys([*first, *texts]))
    places = dict(zip(distinct, range(len(distinct)), strict=True))
    return distinct, np.fromiter(map(places.__getitem__, texts), np.intp, len(texts))


class Stems:
    """A table of forms, sorted by stem and affix: `word[n]` is `stem[n]` with `affix[n]`.

    These are places in the store, in `stems` and in `affixes`. A stem that is a word has a form
    with affix 0, which is "". `signature` numbers each stem's set of affixes.
    """

    def __init__(
        self,
        end: End,
        index: Mapping[str, int],
        affixed: list[int],
        bases: list[str],
        listed: list[str],
    ) -> None:
        """`affixed` are the numbers of the words that have these stems and affixes."""
        self.end, numbers = end, np.array(affixed, np.intp)
        self.stems, stem_of = numbered(bases)
        self.affixes, affix_of = numbered(listed, [""])
        alone = np.fromiter(map(index.get, self.stems, repeat(-1)), np.intp, len(self.stems))
        free = np.flatnonzero(alone >= 0)
        keys = np.append(free * len(self.affixes), stem_of * len(self.affixes) + affix_of)
        words = np.append(alone[free], numbers)
        # By word, or -1: the stem that it is, and the stem that it has. `worker` has `work`.
        self.as_stem = np.full(len(index), -1)
        self.as_stem[alone[free]] = free
        self.stem_of = self.as_stem.copy()
        self.stem_of[numbers] = stem_of
        self.affix_of = np.zeros(len(index), np.intp)
        self.affix_of[numbers] = affix_of
        keys, first = np.unique(keys, return_index=True)
        self.word: Ints = words[first]
        self.stem, self.affix = np.divmod(keys, len(self.affixes))
        self._bounds = np.searchsorted(self.stem, np.arange(len(self.stems) + 1))
        # A sum of random numbers is as good as a name for a set.
        random = np.random.default_rng(0).integers(1 << 63, size=len(self.affixes), dtype=np.uint64)
        sums = np.add.reduceat(random[self.affix], self._bounds[:-1])
        _, self._example, self.signature = np.unique(sums, return_index=True, return_inverse=True)

    def affixes_of(self, signature: int) -> Affixes:
        stem = self._example[signature]
        own = self.affix[self._bounds[stem] : self._bounds[stem + 1]]
        return tuple(sorted(map(self.affixes.__getitem__, own.tolist())))

    @cached_property
    def sizes(self) -> Ints:
        """The number of stems in each signature."""
        return np.bincount(self.signature)

    def ranked(self, limit: int | None = None, min_stems: int = 1) -> list[int]:
        """Signatures of two affixes or more, the most robust first; see `Signature.robustness`."""
        stem_letters = np.bincount(self.signature, list(map(len, self.stems)))
        lengths = np.array(list(map(len, self.affixes)))
        affix_letters = np.bincount(self.stem, lengths[self.affix])[self._example]
        width = np.diff(self._bounds)[self._example]
        robustness = (width - 1) * stem_letters + (self.sizes - 1) * affix_letters
        usable = np.flatnonzero((width > 1) & (self.sizes >= min_stems))
        if limit and len(usable) > limit:
            usable = usable[robustness[usable] >= np.sort(robustness[usable])[-limit]]
        return sorted(usable.tolist(), key=lambda n: (-robustness[n], self.affixes_of(n)))[:limit]

    def signatures(self) -> list[Signature]:
        members = defaultdict(list)
        for stem, number in zip(self.stems, self.signature.tolist(), strict=True):
            members[number].append(stem)
        return [Signature(self.affixes_of(n), tuple(sorted(members[n]))) for n in self.ranked()]

    def count(self) -> int:
        """The signatures of two affixes or more."""
        return int(np.count_nonzero(np.diff(self._bounds)[self._example] > 1))

    def table(self, signature: int) -> tuple[Signature, Ints]:
        """The signature, and its words with a row for each stem and a column for each affix."""
        members = np.flatnonzero(self.signature == signature)
        stems = list(map(self.stems.__getitem__, members.tolist()))
        rows = sorted(range(len(stems)), key=stems.__getitem__)
        affixes, starts = self.affixes_of(signature), self._bounds[members[rows]]
        own = [self.affixes[affix] for affix in self.affix[starts[0] : starts[0] + len(affixes)]]
        words = self.word[starts[:, None] + np.array([own.index(affix) for affix in affixes])]
        return Signature(affixes, tuple(sorted(stems))), words
