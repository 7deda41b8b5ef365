"""The cyclic clean-up of Ćavar et al. (2004), section 1.2.3.

Words in a well-supported signature move to long-term storage. A short-term signature that is
unlikely given long-term storage is dropped, and its words are analysed again.
"""

from collections import Counter, defaultdict
from statistics import geometric_mean

import numpy as np

from learner.grammar.ends import SUFFIXES
from learner.grammar.hypothesis import cut_word, cuts_of
from learner.model import Model, TaskResult
from learner.morphology.lexicon import Morphemes
from learner.registry import Panel
from learner.segment.choice import segmenter_for
from learner.settings import Settings
from learner.store.analyses import Analyses, Revision
from learner.store.words import Store
from learner.tasks.morphemes import with_morphemes
from learner.tasks.weight_factors import revised_weight_factors


def run(model: Model, settings: Settings) -> TaskResult:
    store = model.store
    long_term = store.long_term.copy()
    long_term[_well_supported(store, settings.cleanup.min_stems)] = True
    likelihood = _Likelihood(store, np.flatnonzero(long_term).tolist())
    dropped = [
        number
        for members in _by_stem(store, np.flatnonzero(~long_term).tolist())
        if likelihood.of(store, members) < settings.cleanup.min_likelihood
        for number in members
    ]
    panel, words, found = Panel(settings), [store.words[number] for number in dropped], {}
    # The dropped analyses must not vouch for each other.
    analyses = store.analyses.replacing(dropped, Analyses.whole(words))
    cleaned = model.revised(analyses)
    if not settings.rescoring.enabled:
        surfaces = Analyses.of_surfaces(analyses.role_codes, analyses.confidence)
        cleaned = with_morphemes(model.revised(surfaces))
        found[Morphemes.task] = cleaned.found[Morphemes.task]
    analyses = analyses.replacing(dropped, segmenter_for(panel, cleaned).elect(words))
    figures = {
        "promoted": float((long_term & ~store.long_term).sum()),
        "dropped": len(dropped),
        "revised": sum(map(bytes.__ne__, store.role_codes, analyses.role_codes)),
    }
    return TaskResult(
        "cleanup",
        revision=Revision(analyses, long_term),
        figures=figures,
        weight_factors=revised_weight_factors(panel, model, analyses.role_codes),
        found=found,
    )


def _well_supported(store: Store, min_stems: int) -> list[int]:
    table = store.stems(SUFFIXES).table
    # The last is for a word that has no stem in the table.
    signatures = np.append(table.signature, -1)[table.stem_of]
    is_supported = np.isin(signatures, table.ranked(min_stems=min_stems))
    numbers: list[int] = np.flatnonzero(is_supported).tolist()
    return numbers


def _by_stem(store: Store, numbers: list[int]) -> list[list[int]]:
    groups = defaultdict(list)
    for number in numbers:
        groups[_stem_and_affixes(store, number)[0]].append(number)
    return list(groups.values())


def _stem_and_affixes(store: Store, number: int) -> tuple[str, list[str]]:
    role_codes = store.role_codes[number]
    morphs = list(cut_word(store.words[number], cuts_of(role_codes)))
    stem = morphs.pop(role_codes.replace(b"\0", b"").index(2))
    return stem, morphs


class _Likelihood:
    """Of a signature: the geometric mean of its affixes' shares among long-term affixes."""

    def __init__(self, store: Store, long_term: list[int]) -> None:
        self._affixes = Counter(a for n in long_term for a in _stem_and_affixes(store, n)[1])
        self._total = self._affixes.total()

    def of(self, store: Store, members: list[int]) -> float:
        affixes = {affix for number in members for affix in _stem_and_affixes(store, number)[1]}
        if not affixes:
            # Nothing to drop: a whole word stays as it is.
            return 1.0
        shares = [(self._affixes[affix] + 1) / (self._total + 1) for affix in sorted(affixes)]
        return geometric_mean(shares)
