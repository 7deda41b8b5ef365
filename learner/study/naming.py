"""Names the learner's affixes as morphemes: spellings are joined, and homophones kept apart.

The commonest morpheme of a spelling is called by it, `-s`, and each other one has its gloss added,
`-s (3S)`. One naming serves every learner of a study, so that their rows can be compared.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import combinations

from learner.engine import Learner
from learner.evaluation.acquisition import Use
from learner.sketch.inventory import Inventory
from learner.study.mor_labels import Reading

# A word counts for each reading that has this share of its tokens.
_LEAST_SHARE = 0.2
# A category marks a morpheme if it has so many of the affix's words, and consists mostly of them.
_LEAST_IN_CATEGORY, _PURITY = 10, 0.7

# An affix in its commonest spelling, and its gloss or "".
Sense = tuple[str, str]


class MorphemeNames:
    """A `Naming`. `uses` are the analyses that the learners ended with; the first knows most."""

    def __init__(
        self, learner: Learner, uses: Sequence[Use], readings: Counter[tuple[str, Reading]]
    ) -> None:
        self.has_tier = bool(readings)
        self._labels = _common_labels(readings)
        self._sizes = Counter(affix for use in uses for affix in use.affixes)
        at_edge = Counter(use.affixes[edge] for use in uses for edge in _edges(use.affixes))
        # A lone letter that needs an affix after it is a piece of spelling: `finish-e-s`.
        self._links = {a for a, n in self._sizes.items() if len(a) == 2 and 5 * at_edge[a] < n}
        self._usual: dict[str, str] = {}
        self._by_category: Mapping[tuple[str, str], str] = {}
        self._main = self._main_glosses(uses)
        for rarer, usual in [*_variants(learner), *_spellings_of_one_gloss(self._main)]:
            glosses = {self._main.get(rarer), self._main.get(usual)} - {"", None}
            if len(glosses) < 2 and usual not in self._links and self._usual_of(usual) != rarer:
                self._usual.setdefault(rarer, usual)
        if not self.has_tier:
            self._by_category = _by_category(
                learner, [(u.word, list(self._affixes(u))) for u in uses]
            )
        self._main = self._main_glosses(uses)
        self._senses: dict[str, Sense] = {}

    def __call__(self, use: Use) -> Iterator[str]:
        for affix, gloss in self._senses_of(use):
            main = self._main.get(affix, "")
            if not gloss and main and use.word in self._labels:
                # The tier says that `your-s` and `morn-ing` do not have these morphemes.
                continue
            gloss = gloss or main
            name = affix if gloss == main else f"{affix} ({gloss})"
            self._senses[name] = affix, gloss
            yield name

    def sense(self, name: str) -> Sense:
        return self._senses[name]

    def _main_glosses(self, uses: Iterable[Use]) -> dict[str, str]:
        """The gloss that each affix has in most words; the commonest comes first."""
        known = (use for use in uses if use.word in self._labels or not self.has_tier)
        senses = Counter(sense for use in known for sense in self._senses_of(use))
        main: dict[str, str] = {}
        for affix, gloss in sorted(senses, key=lambda sense: (-senses[sense], sense)):
            main.setdefault(affix, gloss)
        return main

    def _usual_of(self, affix: str) -> str:
        while affix in self._usual:
            affix = self._usual[affix]
        return affix

    def _senses_of(self, use: Use) -> set[Sense]:
        affixes = list(self._affixes(use))
        suffixes = [affix for affix in reversed(affixes) if affix.startswith("-")]
        senses = {(affix, "") for affix in affixes if affix not in suffixes}
        for labels in self._labels.get(use.word) or [()]:
            # The tier's labels are matched from the end of the word.
            glosses = [*reversed(labels), *[""] * len(suffixes)]
            senses.update(zip(suffixes, glosses, strict=False))
        return {(a, gloss or self._by_category.get((use.word, a), "")) for a, gloss in senses}

    def _affixes(self, use: Use) -> Iterator[str]:
        for affix in use.affixes:
            # The root's last letter, doubled: `put-ting`.
            single = "-" + affix.removeprefix("-" + use.root[-1])
            if self._sizes[single] > self._sizes[affix]:
                affix = single
            if affix not in self._links:
                yield self._usual_of(affix)


def _edges(affixes: Sequence[str]) -> set[int]:
    """The places of the affixes that stand at an end of the word, or inside its root."""
    outer = {at for at, affix in enumerate(affixes) if "-" not in affix}
    outer |= {0} if affixes[0].endswith("-") else set()
    return outer | ({len(affixes) - 1} if affixes[-1].startswith("-") else set())


def _common_labels(readings: Counter[tuple[str, Reading]]) -> dict[str, list[tuple[str, ...]]]:
    by_word: defaultdict[str, Counter[tuple[str, ...]]] = defaultdict(Counter)
    for (word, reading), count in readings.items():
        by_word[word][reading.suffixes + reading.clitics] += count
    return {
        word: [labels for labels, count in own.items() if count >= _LEAST_SHARE * own.total()]
        for word, own in by_word.items()
    }


def _variants(learner: Learner) -> Iterator[tuple[str, str]]:
    """Each spelling that its neighbours choose, with the commonest, as `show` has them."""
    for usual, *others in Inventory(learner.model).variants:
        yield from ((other.affix.written, usual.affix.written) for other in others)


def _spellings_of_one_gloss(main: Mapping[str, str]) -> Iterator[tuple[str, str]]:
    """Suffixes with one gloss that differ by a letter at the joint: -es and -s."""
    for (usual, gloss), (rarer, other) in combinations(
        [each for each in main.items() if each[1]], 2
    ):
        if gloss == other and (usual[2:] == rarer[1:] or rarer[2:] == usual[1:]):
            yield rarer, usual


def _by_category(
    learner: Learner, words: Sequence[tuple[str, Sequence[str]]]
) -> Mapping[tuple[str, str], str]:
    """Glosses such as `like goes`, for a last suffix whose stems fall into two word classes."""
    store = learner.model.store
    analyses = learner.analyze_many(store.words)
    category = {each.word: each.category for each in analyses if each.category}
    stems = {each.word: category.get(each.stem) for each in analyses}
    sizes, members = Counter(category.values()), defaultdict[tuple[str, str], list[str]](list)
    for word, affixes in dict(words).items():
        if affixes and word in category:
            members[affixes[-1], category[word]].append(word)
    hosts: defaultdict[str, set[str | None]] = defaultdict(set)
    glosses: dict[tuple[str, str], str] = {}
    for (affix, name), own in sorted(members.items(), key=lambda each: (-len(each[1]), each[0])):
        host = Counter(filter(None, map(stems.get, own))).most_common(1)
        is_own_class = len(own) >= max(_LEAST_IN_CATEGORY, _PURITY * sizes[name])
        if host and hosts[affix] and is_own_class and host[0][0] not in hosts[affix]:
            glosses |= {(word, affix): f"like {max(own, key=store.frequency)}" for word in own}
        hosts[affix].update(name for name, _ in host)
    return glosses
