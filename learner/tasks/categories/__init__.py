"""Categories: signature transforms, and the commonest words, grouped by their neighbours."""

from collections import Counter

import numpy as np

from learner.arrays import Floats, Ints, State
from learner.grammar.grammar import Grammar, Outcome
from learner.grammar.merges import Merges
from learner.grammar.signatures import NULL_AFFIX, transform
from learner.grammar.stems import Stems
from learner.settings import Settings
from learner.tasks.categories.kmeans import clusters
from learner.tasks.neighbours import adjacent_counts, commonest_words, has_context, without_context

_CATEGORIES = 40
_ELEMENTS_PER_CATEGORY = 3
_MAX_TRANSFORMS, _MAX_AFFIXES = 600, 100
_MIN_TOKENS = 20
_NEIGHBOURS = 300

# The table of the finding, and the key in it.
Element = tuple[str, str]


def run(grammar: Grammar, settings: Settings) -> Outcome:
    if not has_context(grammar):
        return without_context("categories")
    tape = grammar.tape.entries
    heard = np.bincount(tape[tape >= 0], minlength=len(grammar.store))
    elements, element_of = _elements(grammar, heard)
    finding: State = {"words": {}, "transforms": {}, "affixes": {}}
    names: dict[int, str] = {}
    if elements:
        adjacent = adjacent_counts(tape, element_of, len(elements))
        tokens = np.bincount(element_of + 1, heard, len(elements) + 1)[1:]
        types = np.bincount(element_of + 1, minlength=len(elements) + 1)[1:]
        # By tokens alone, the function words would take nearly every category.
        weights = np.sqrt(tokens + 1) * types**0.3
        count = min(_CATEGORIES, max(2, len(elements) // _ELEMENTS_PER_CATEGORY))
        chosen = clusters(_profiles(adjacent), weights, count).tolist()
        for number in np.argsort(-weights, kind="stable").tolist():
            table, key = elements[number]
            name = f"*_{key or NULL_AFFIX}" if table == "affixes" else key
            finding[table][key] = names.setdefault(chosen[number], name)
    figures: dict[str, float] = {"elements": len(elements), "categories": len(names)}
    return Outcome("categories", finding, figures=figures)


def _elements(grammar: Grammar, heard: Ints) -> tuple[list[Element], Ints]:
    """What stands for each word: itself, its transform or its affix; -1 if all are too rare."""
    # With collapse off, `analyze` undoes no stem change, so the transforms here must not either.
    merges = grammar.finding(Merges) or Merges.none()
    stems = Stems.of(grammar) if grammar.finding(Merges) else Stems(grammar, ())
    signatures = {stem: merges.widen(stem, affixes) for stem, affixes in stems.affixes.items()}
    kinds: dict[tuple[tuple[str, ...], str], int] = {}
    kind_of = np.array(
        [kinds.setdefault((signatures.get(s, ("",)), a), len(kinds)) for s, a in stems.splits]
    )
    common = commonest_words(grammar)
    uncommon = heard.copy()
    uncommon[common] = 0
    tokens = Counter(dict(zip(kinds, np.bincount(kind_of, uncommon).tolist(), strict=True)))
    placed = {kind: n for kind, n in tokens.most_common(_MAX_TRANSFORMS) if n >= _MIN_TOKENS}
    rest: Counter[str] = Counter()
    for kind in tokens.keys() - placed.keys():
        rest[kind[1]] += tokens[kind]
    affixes = sorted(filter(rest.get, rest), key=lambda a: (-rest[a], a))[:_MAX_AFFIXES]
    elements = [("words", grammar.store.words[number]) for number in common]
    by_kind = {kind: len(elements) + n for n, kind in enumerate(placed)}
    elements += [("transforms", transform(*kind)) for kind in placed]
    by_affix = {affix: len(elements) + n for n, affix in enumerate(affixes)}
    elements += [("affixes", affix) for affix in affixes]
    element_of = np.array([by_kind.get(kind, by_affix.get(kind[1], -1)) for kind in kinds])[kind_of]
    element_of[common] = np.arange(len(common))
    return elements, element_of


def _profiles(adjacent: Ints) -> Floats:
    """The square roots of each element's shares of the commonest neighbours, left and right."""
    commonest = np.argsort(-adjacent.sum(axis=0), kind="stable")[:_NEIGHBOURS]
    sides = adjacent[:-2, commonest], adjacent.T[:-2, commonest]
    return np.hstack([np.sqrt(side / side.sum(axis=1, keepdims=True).clip(1)) for side in sides])
