"""Paradigm tables: the forms that the stems of a signature were heard in, and those it predicts."""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from learner.forms.answers import Form
from learner.forms.inflector import Inflector
from learner.grammar.ends import End
from learner.grammar.signatures import Affixes
from learner.grammar.stems import Stems
from learner.model import Model
from learner.tasks.neighbours import has_context

_SIGNATURES = 300


@dataclass(frozen=True)
class Table:
    """`rows` are a few of its `stems`, with a form for each affix, or None for a gap."""

    end: End
    affixes: Affixes
    stems: int
    # Its heard words times its affixes but one: wide tables of many stems say most.
    weight: int
    rows: list[tuple[str, list[Form | None]]]


def paradigm_tables(inflector: Inflector, end: End, limit: int, rows: int) -> list[Table]:
    """Those of one end that hold most words."""
    model, merges = inflector.model, inflector.model.merges.at(end)
    stems = model.store.stems(end).table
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
    found = []
    for affixes in sorted(weights, key=lambda a: -weights[a])[:limit]:
        tables = [_forms(model, stems, heard[own], rows) for own in members[affixes]]
        # The member signatures take turns, so that a table shows what it predicts.
        turns = sorted((turn, n) for n, table in enumerate(tables) for turn in range(len(table)))
        shown = [tables[n][turn] for turn, n in turns[:rows]]
        filled = [
            (
                stem,
                [forms.get(affix) or _unattested(inflector, end, stem, affix) for affix in affixes],
            )
            for stem, forms in shown
        ]
        size = sum(int(stems.sizes[heard[own]]) for own in members[affixes])
        found.append(Table(merges.end, affixes, size, weights[affixes], filled))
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
                affix: Form(store.words[word], affix, 1.0, max(int(store.counts[word]), 1))
                for affix, word in zip(signature.affixes, table[row].tolist(), strict=True)
            },
        )
        for row in best.tolist()
    ]


def _unattested(inflector: Inflector, end: End, stem: str, affix: str) -> Form | None:
    steps = (inflector.affixation.step_of(end, affix),) if affix else ()
    return inflector.predicted(stem, steps)
