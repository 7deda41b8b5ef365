"""Rules as Ćavar et al. (2004) have them: a stem with its prefixes and its suffixes."""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from learner.grammar.signatures import Affixes
from learner.model import Model
from learner.store.stem_index import around_root


@dataclass(frozen=True)
class Rule:
    """The affixes heard next to each of these roots, with "" for none; the commonest root first."""

    prefixes: Affixes
    suffixes: Affixes
    stems: list[str]


def rules(model: Model) -> list[Rule]:
    """Those with a choice at either end; first the ones that account for most words."""
    store = model.store
    heard: defaultdict[str, tuple[set[str], set[str]]] = defaultdict(lambda: (set(), set()))
    for number in np.argsort(-store.counts, kind="stable").tolist():
        prefix, root, suffix = around_root(
            store.words[number], store.role_codes[number], store.entries[number]
        )
        heard[root][0].add(prefix)
        heard[root][1].add(suffix)
    roots = defaultdict(list)
    for root, (prefixes, suffixes) in heard.items():
        if len(prefixes) + len(suffixes) > 2:
            roots[tuple(sorted(prefixes)), tuple(sorted(suffixes))].append(root)
    found = [Rule(*affixes, stems) for affixes, stems in roots.items()]
    return sorted(found, key=lambda r: -len(r.stems) * (len(r.prefixes) + len(r.suffixes) - 1))
