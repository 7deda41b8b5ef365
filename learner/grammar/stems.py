"""Every stored word as a stem and its outermost affix at one end, with stem changes undone."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from functools import cached_property
from itertools import repeat
from weakref import WeakKeyDictionary

import numpy as np

from learner.arrays import Floats, Ints
from learner.grammar.ends import End
from learner.grammar.hypothesis import SUFFIX
from learner.grammar.respelling import Respelling
from learner.grammar.signatures import Affixes, Signature
from learner.grammar.store import Store


class Splits:
    """The words that have an affix at one end, as they are cut."""

    def __init__(self, store: Store, end: End) -> None:
        self.store, self.end = store, end
        marks = np.frombuffer(b"".join(store.marks), np.uint8)
        lengths = np.fromiter(map(len, store.marks), np.intp, len(store))
        stops, morphs = np.cumsum(lengths), np.flatnonzero(marks)
        starts = stops - lengths
        at_last = end.role == SUFFIX
        outermost = np.searchsorted(morphs, stops if at_last else starts) - at_last
        self.numbers: Ints = np.flatnonzero(marks[morphs[outermost]] == end.role)
        cuts = (morphs[outermost[self.numbers] + (not at_last)] - starts[self.numbers]).tolist()
        words = list(map(store.words.__getitem__, self.numbers.tolist()))
        before = [word[:cut] for word, cut in zip(words, cuts, strict=True)]
        after = [word[cut:] for word, cut in zip(words, cuts, strict=True)]
        self.stems, self.affixes = (before, after) if at_last else (after, before)


def merit(store: Store) -> Floats:
    """How good an example each word is: a common one, whose cuts are sure."""
    return np.log1p(store.counts) * store.confidence**4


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

    def __init__(self, splits: Splits, respelling: Respelling) -> None:
        self.end, self.respelling = splits.end, respelling
        index = splits.store.index
        bases, listed = list(splits.stems), list(splits.affixes)
        self._moved: list[tuple[str, str, str]] = []
        for place in respelling.may_change(bases, listed, index):
            stem, affix = bases[place], listed[place]
            bases[place], listed[place] = respelling.plain(stem, affix, index)
            if bases[place] != stem:
                self._moved.append((stem, bases[place], affix))
        self.stems, stem_of = numbered(bases)
        self.affixes, affix_of = numbered(listed, [""])
        alone = np.fromiter(map(index.get, self.stems, repeat(-1)), np.intp, len(self.stems))
        free = np.flatnonzero(alone >= 0)
        keys = np.append(free * len(self.affixes), stem_of * len(self.affixes) + affix_of)
        words = np.append(alone[free], splits.numbers)
        # By word, or -1: the stem that it is, and the stem that it has. `worker` has `work`.
        self.as_stem = np.full(len(splits.store), -1)
        self.as_stem[alone[free]] = free
        self.stem_of = self.as_stem.copy()
        self.stem_of[splits.numbers] = stem_of
        self.affix_of = np.zeros(len(splits.store), np.intp)
        self.affix_of[splits.numbers] = affix_of
        keys, first = np.unique(keys, return_index=True)
        self.word: Ints = words[first]
        self.stem, self.affix = np.divmod(keys, len(self.affixes))
        self._bounds = np.searchsorted(self.stem, np.arange(len(self.stems) + 1))
        # A sum of random numbers is as good as a name for a set.
        random = np.random.default_rng(0).integers(1 << 63, size=len(self.affixes), dtype=np.uint64)
        sums = np.add.reduceat(random[self.affix], self._bounds[:-1])
        _, self._example, self.signature = np.unique(sums, return_index=True, return_inverse=True)

    @classmethod
    def of(cls, store: Store, respelling: Respelling, splits: Splits | None = None) -> "Stems":
        """Built once for the tasks of a job."""
        kept = _KEPT.setdefault(store, {})
        key = store.version, len(store), respelling.rules, respelling.lookalikes
        end = respelling.end
        if end.role not in kept or kept[end.role][0] != key:
            kept[end.role] = key, cls(splits or Splits(store, end), respelling)
        return kept[end.role][1]

    @classmethod
    def as_cut(cls, store: Store, end: End) -> "Stems":
        return cls(Splits(store, end), Respelling(end=end))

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

    def respelled(self) -> Counter[tuple[Affixes, Affixes]]:
        """How many stems of each signature, as it was cut, have joined each other signature."""
        moved = defaultdict(list)
        for stem, base, affix in self._moved:
            moved[stem, base].append(affix)
        signature = dict(zip(self.stems, self.signature.tolist(), strict=True))
        joins = Counter((tuple(sorted(cut)), signature[base]) for (_, base), cut in moved.items())
        return Counter({(cut, self.affixes_of(number)): n for (cut, number), n in joins.items()})


_KEPT: WeakKeyDictionary[Store, dict[int, tuple[object, Stems]]] = WeakKeyDictionary()
