"""Rules as Ćavar et al. (2004) have them: a stem with its prefixes and its suffixes."""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from learner.grammar.grammar import Grammar
from learner.grammar.merges import Merges
from learner.grammar.roots import around_root
from learner.grammar.signatures import Affixes


@dataclass(frozen=True)
class Rule:
    """The affixes heard next to each of these roots, with "" for none; the commonest root first."""

    prefixes: Affixes
    suffixes: Affixes
    stems: list[str]


def rules(grammar: Grammar) -> list[Rule]:
    """Those with a choice at either end; first the ones that account for most words."""
    store, merges = grammar.store, grammar.finding(Merges) or Merges.none()
    heard: defaultdict[str, tuple[set[str], set[str]]] = defaultdict(lambda: (set(), set()))
    for number in np.argsort(-store.counts, kind="stable").tolist():
        prefix, root, suffix = around_root(
            store.words[number], store.marks[number], merges, store.index
        )
        heard[root][0].add(prefix)
        heard[root][1].add(suffix)
    roots = defaultdict(list)
    for root, (prefixes, suffixes) in heard.items():
        if len(prefixes) + len(suffixes) > 2:
            roots[tuple(sorted(prefixes)), tuple(sorted(suffixes))].append(root)
    found = [Rule(*affixes, stems) for affixes, stems in roots.items()]
    return sorted(found, key=lambda r: -len(r.stems) * (len(r.prefixes) + len(r.suffixes) - 1))
