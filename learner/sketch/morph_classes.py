"""Open and closed classes of morphs: Ćavar et al. (2004), section 3."""

from collections import Counter, defaultdict
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from learner.store.words import Store
from learner.tasks.categories.kmeans import clusters


@dataclass(frozen=True)
class MorphClasses:
    """Each class lists its commonest morphs first."""

    closed: list[str]
    open: list[str]


def morph_classes(store: Store) -> MorphClasses:
    """Two clusters, by the words that hold a morph and the morphs that stand beside it."""
    analyses = [store.morphs_of(number) for number in range(len(store))]
    frequency = Counter(morph for morphs in analyses for morph in morphs)
    beside = defaultdict(set)
    for morphs in analyses:
        for left, right in pairwise(morphs):
            beside[left].add(right)
            beside[right].add(left)
    ranked = sorted(frequency, key=lambda morph: (-frequency[morph], morph))
    if not beside:
        return MorphClasses([], ranked)
    features = np.array([(frequency[morph], len(beside[morph])) for morph in ranked], float)
    # By occurrence, or the mass of rare stems would take both clusters.
    chosen = clusters(np.log1p(features), features[:, 0], 2)
    closed = ((chosen == chosen[0]) & chosen.any()).tolist()
    return MorphClasses(
        [morph for morph, is_closed in zip(ranked, closed, strict=True) if is_closed],
        [morph for morph, is_closed in zip(ranked, closed, strict=True) if not is_closed],
    )
