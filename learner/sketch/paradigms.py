"""Paradigm tables: the forms that the stems of a signature were heard in, and those it predicts."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from learner.grammar.ends import DOUBLED, End
from learner.grammar.merges import Merges
from learner.grammar.signatures import Affixes
from learner.grammar.stems import Stems
from learner.model import Model
from learner.sketch.variants import Variant
from learner.tasks.neighbours import has_context

_SIGNATURES = 300
_CONTEXT_LETTERS = 3


@dataclass(frozen=True)
class Form:
    """A count of 0 marks a predicted form."""

    word: str
    count: int


@dataclass(frozen=True)
class Paradigm:
    """`rows` are a few of its `stems`, with a form for each affix."""

    end: End
    affixes: Affixes
    stems: int
    # Its heard words times its affixes but one: wide tables of many stems say most.
    weight: int
    rows: list[tuple[str, list[Form]]]


def paradigms(
    model: Model, merges: Merges, variants: Sequence[Sequence[Variant]], limit: int, rows: int
) -> list[Paradigm]:
    """Those of one end that hold most words."""
    stems = model.store.stems(merges.end).table
    heard = {stems.affixes_of(number): number for number in stems.ranked(_SIGNATURES)}
    members: defaultdict[Affixes, list[Affixes]] = defaultdict(list)
    by_context = has_context(model)
    for affixes in heard:
        wider = merges.widen("", affixes) if by_context else _one_wider(affixes, stems, heard)
        members[wider].append(affixes)
    weights = {
        wider: (len(wider) - 1) * sum(len(a) * int(stems.sizes[heard[a]]) for a in members[wider])
        for wider in members
    }
    speller = _Speller(model, stems, variants)
    found = []
    for affixes in sorted(weights, key=lambda a: -weights[a])[:limit]:
        tables = [_forms(model, stems, heard[own], rows) for own in members[affixes]]
        # The member signatures take turns, so that a table shows what it predicts.
        turns = sorted((turn, n) for n, table in enumerate(tables) for turn in range(len(table)))
        shown = [tables[n][turn] for turn, n in turns[:rows]]
        filled = [
            (stem, [forms.get(affix) or speller.form(stem, affix) for affix in affixes])
            for stem, forms in shown
        ]
        size = sum(int(stems.sizes[heard[own]]) for own in members[affixes])
        found.append(Paradigm(merges.end, affixes, size, weights[affixes], filled))
    return found


def _one_wider(affixes: Affixes, stems: Stems, heard: dict[Affixes, int]) -> Affixes:
    """With no contexts to merge by: a signature with one affix more, and half as many stems."""
    enough = stems.sizes[heard[affixes]] / 2
    wider = (
        other
        for other, number in heard.items()
        if len(other) == len(affixes) + 1 and set(affixes) < set(other)
        if stems.sizes[number] >= max(enough, 2)
    )
    return next(wider, affixes)


def _forms(model: Model, stems: Stems, number: int, rows: int) -> list[tuple[str, dict[str, Form]]]:
    store = model.store
    signature, table = stems.table(number)
    # By the worst form, so that one very common word does not put a false stem first.
    best = np.argsort(-store.merit[table].min(1), kind="stable")[:rows]
    return [
        (
            signature.stems[row],
            {
                affix: Form(store.words[word], max(int(store.counts[word]), 1))
                for affix, word in zip(signature.affixes, table[row].tolist(), strict=True)
            },
        )
        for row in best.tolist()
    ]


class _Speller:
    """Spells a form as most stems with the same last letters spell theirs: `stop` has `stopped`."""

    def __init__(self, model: Model, stems: Stems, variants: Sequence[Sequence[Variant]]) -> None:
        self._store, self._stems, self._end = model.store, stems, stems.end
        sets = [
            [v.affix.morph for v in each] for each in variants if each[0].affix.end is stems.end
        ]
        self._variants = {morph: morphs for morphs in sets for morph in morphs}

    def form(self, stem: str, affix: str) -> Form:
        turned = self._end.facing(stem)
        models = [m for each in self._variants.get(affix, [affix]) for m in self._models(each)]
        for letters in range(_CONTEXT_LETTERS, -1, -1):
            context = turned[len(turned) - letters :] if letters else ""
            ways = Counter(
                way for model, way in models if model.endswith(context) and turned.endswith(way[0])
            )
            if ways:
                break
        dropped, added = ways.most_common(1)[0][0] if ways else ("", self._end.facing(affix))
        word = self._end.facing(turned.removesuffix(dropped) + added.replace(DOUBLED, turned[-1]))
        return Form(word, self._store.frequency(word))

    def _models(self, affix: str) -> Iterator[tuple[str, tuple[str, str]]]:
        """Each stem that was heard with the affix, with the letters that it drops and adds."""
        stems, facing = self._stems, self._end.facing
        forms = np.flatnonzero((np.array(stems.affixes, object) == affix)[stems.affix])
        for place, number in zip(
            stems.stem[forms].tolist(), stems.word[forms].tolist(), strict=True
        ):
            stem, word = facing(stems.stems[place]), facing(self._store.words[number])
            shared = len(stem) - (not word.startswith(stem))
            doubles = word == stem + stem[-1] + facing(affix)
            yield stem, (stem[shared:], DOUBLED + facing(affix) if doubles else word[shared:])
