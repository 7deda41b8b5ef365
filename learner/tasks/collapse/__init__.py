"""Signature collapse: Hu, Matveeva, Goldsmith and Sprague (2005), section 4."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Sequence
from itertools import combinations

import numpy as np

from learner.arrays import Flags, Floats, Ints, State, join_words
from learner.grammar.ends import PREFIXES, SUFFIXES, End
from learner.grammar.signatures import Affixes
from learner.grammar.stems import Stems
from learner.model import Model, TaskResult
from learner.settings import Settings
from learner.store.words import Store
from learner.tasks.collapse.signature_code import Group, SignatureCode, by_affix
from learner.tasks.neighbours import NO_CONTEXT, adjacent_counts, commonest_words, has_context

_SIGNATURES = 50
_FEATURES = 10
# PMI is highest for rare neighbours met by chance, which would fill the top features.
_MIN_MEETINGS = 3
_MAX_EXTRA_AFFIXES = 2
_MIN_ATTESTED = 0.05
_RESPELLED_LISTED = 50

Clique = tuple[int, ...]


def run(model: Model, settings: Settings) -> TaskResult:
    found, figures = _collapse_at(SUFFIXES, model, settings)
    found["prefixes"], of_prefixes = _collapse_at(PREFIXES, model, settings)
    figures |= {f"prefix_{name}": figure for name, figure in of_prefixes.items()}
    notice = None if has_context(model) else NO_CONTEXT
    return TaskResult("collapse", found, figures=figures, notice=notice)


def _respelled(store: Store, stems: Stems) -> Counter[tuple[Affixes, Affixes]]:
    """How many stems of each signature, as it is spelled, have joined each other signature."""
    moved = defaultdict(list)
    for number, base, _ in zip(*store.stems(stems.end).splits(), strict=True):
        if store.entries[number]:
            stem, affix = stems.end.split(store.words[number], store.role_codes[number])
            if stem != base:
                moved[stem, int(stems.signature[stems.stem_of[number]])].append(affix)
    joins = Counter((tuple(sorted(own)), number) for (_, number), own in moved.items())
    return Counter({(own, stems.affixes_of(number)): n for (own, number), n in joins.items()})


def _collapse_at(end: End, model: Model, settings: Settings) -> tuple[State, dict[str, float]]:
    stems = model.store.stems(end).table
    collapse = Collapse(model, stems)
    groups = collapse.signatures
    for _ in range(settings.collapse.rounds):
        if not (cliques := collapse.cliques(groups, settings.collapse.theta, collapse.pays)):
            break
        groups = merge(groups, cliques)
    respelled = _respelled(model.store, stems)
    found = {
        "respelled": [
            [list(cut), list(joined), count]
            for (cut, joined), count in respelled.most_common(_RESPELLED_LISTED)
        ],
        "merged": [
            [list(group.affixes), list(map(list, group.members)), join_words(sorted(group.stems))]
            for group in groups
            if len(group.members) > 1
        ],
    }
    figures = {
        "signatures_before": len(collapse.signatures),
        "signatures_after": len(groups),
        "description_length_before": collapse.code.length(collapse.signatures).total,
        "description_length_after": collapse.code.length(groups).total,
        "respelled_stems": respelled.total(),
    }
    return found, figures


class Collapse:
    """The most reliable signatures of one end, and the contexts of their transforms."""

    def __init__(self, model: Model, stems: Stems) -> None:
        store = model.store
        reliable = [stems.table(number) for number in stems.ranked(_SIGNATURES, min_stems=2)]
        common = commonest_words(model)
        self._common = len(common)
        self._transforms = [(s.affixes, affix) for s, _ in reliable for affix in s.affixes]
        self.signatures = [
            Group.of(signature, store.counts[words].clip(1), _tags(model, words))
            for signature, words in reliable
        ]
        element_of = np.full(len(store), -1)
        element = len(common)
        for signature, words in reliable:
            for affix, numbers in zip(signature.affixes, words.T, strict=True):
                # `worker` is both `work` + `er` and the stem of `workers`; its suffix comes first.
                element_of[numbers if affix else numbers[element_of[numbers] < 0]] = element
                element += 1
        element_of[common] = np.arange(len(common))
        self._adjacent = adjacent_counts(model.store.history.entries, element_of, element)
        self.code = SignatureCode(self.signatures)

    def pays(self, groups: Sequence[Group]) -> bool:
        """Whether their union is shorter, and no few stems in it license an affix for the rest."""
        union = Group.union(groups)
        attested = min(by_affix(union.words).values()) >= _MIN_ATTESTED * len(union.stems)
        return attested and self.code.length([union]).total < self.code.length(groups).total

    def cliques(
        self, groups: Sequence[Group], theta: float, allowed: Callable[[list[Group]], bool] = bool
    ) -> list[Clique]:
        """Sets of groups that are all similar to each other, largest first, none overlapping."""
        element, adjacent = self._pooled(groups)
        alike = similar_elements(adjacent, theta)

        def similar(one: int, other: int) -> bool:
            few, many = sorted((set(groups[one].affixes), set(groups[other].affixes)), key=len)
            return (
                few <= many
                and len(many) - len(few) <= _MAX_EXTRA_AFFIXES
                and all(alike[element[one, affix], element[other, affix]] for affix in few)
            )

        found = all_cliques([p for p in combinations(range(len(groups)), 2) if similar(*p)])
        return disjoint(clique for clique in found if allowed([groups[n] for n in clique]))

    def _pooled(self, groups: Sequence[Group]) -> tuple[dict[tuple[int, str], int], Ints]:
        """Each group's element for each affix, and the adjacent counts of these elements."""
        group_of = {member: n for n, group in enumerate(groups) for member in group.members}
        element: dict[tuple[int, str], int] = {}
        pooled = list(range(self._common)) + [
            element.setdefault((group_of[member], affix), self._common + len(element))
            for member, affix in self._transforms
        ]
        size = self._common + len(element)
        into = np.array([*pooled, size, size + 1])
        cells = (into[:, None] * (size + 2) + into).ravel()
        counts = np.bincount(cells, self._adjacent.ravel(), (size + 2) ** 2)
        return element, counts.astype(np.int64).reshape(size + 2, size + 2)


def _tags(model: Model, table: Ints) -> list[list[str | None]] | None:
    if not model.store.tags:
        return None
    words = model.store.words
    return [[model.store.commonest_tag(words[n]) for n in column] for column in table.T.tolist()]


def similar_elements(adjacent: Ints, theta: float) -> Flags:
    """Whether both the left and the right contexts of two elements overlap by more than θ."""
    return (_overlap(adjacent) > theta) & (_overlap(adjacent.T) > theta)


def _overlap(counts: Ints) -> Floats:
    """cᵀMd for each two rows, cut to their top features by PMI; M holds the idf, in base 10."""
    # Within a row, PMI orders the features as this ratio does.
    ratio = (counts * (counts >= _MIN_MEETINGS) / counts.sum(axis=0).clip(1))[:-2, :-2]
    features, rows = np.zeros(ratio.shape), np.arange(len(ratio))
    ratio = np.ascontiguousarray(ratio)
    for _ in range(min(_FEATURES, len(ratio))):
        best = ratio.argmax(axis=1)
        features[rows, best] += ratio[rows, best] > 0
        ratio[rows, best] = 0
    idf = np.log10(len(features) / features.sum(axis=0).clip(1))
    overlap: Floats = ((features * idf) @ features.T).round(9)
    return overlap


def all_cliques(edges: Sequence[Clique]) -> list[Clique]:
    """Largest first; among equals, those of the most reliable signatures.

    Similar signatures are subsets that differ by two affixes at most, so cliques are tiny.
    """
    linked, level = set(edges), sorted(edges)
    vertices = sorted({vertex for edge in edges for vertex in edge})
    cliques: list[Clique] = []
    while level:
        cliques = level + cliques
        level = [(*c, new) for c in level for new in vertices if all((v, new) in linked for v in c)]
    return cliques


def disjoint(cliques: Iterable[Clique]) -> list[Clique]:
    """Each vertex goes to the first clique that holds it and is still whole."""
    chosen: list[Clique] = []
    taken: set[int] = set()
    for clique in cliques:
        if taken.isdisjoint(clique):
            chosen.append(clique)
            taken.update(clique)
    return chosen


def merge(groups: Sequence[Group], cliques: Sequence[Clique]) -> list[Group]:
    """Each clique as one group, in the place of its first."""
    unions = {min(clique): Group.union([groups[n] for n in clique]) for clique in cliques}
    gone = {number for clique in cliques for number in clique} - unions.keys()
    return [unions.get(number, group) for number, group in enumerate(groups) if number not in gone]
