"""The cyclic clean-up of Ćavar et al. (2004), section 1.2.3.

Words in a well-supported signature move to long-term storage. A short-term signature that is
unlikely given long-term storage is dropped, and its words are analysed again.
"""

from collections import Counter, defaultdict
from statistics import geometric_mean

import numpy as np

from learner.grammar.grammar import Grammar, Outcome
from learner.grammar.hypothesis import cut_word, cuts_of, marks_around, split_last_suffix
from learner.grammar.store import Revision, Store
from learner.settings import Settings
from learner.tasks.trust import revised_trust
from learner.voting.election import Election


def run(grammar: Grammar, settings: Settings) -> Outcome:
    store = grammar.store
    long_term = store.long_term.copy()
    long_term[_well_supported(store, settings.cleanup.min_stems)] = True
    likelihood = _Likelihood(store, np.flatnonzero(long_term).tolist())
    dropped = [
        number
        for members in _by_stem(store, np.flatnonzero(~long_term).tolist())
        if likelihood.of(store, members) < settings.cleanup.min_likelihood
        for number in members
    ]
    election = Election(settings, grammar)
    marks, confidence = list(store.marks), store.confidence.copy()
    # The dropped analyses must not vouch for each other.
    for number in dropped:
        marks[number] = marks_around(len(marks[number]), (), 0)
    before = Revision(list(store.marks), store.confidence.copy(), store.long_term.copy())
    store.revise(Revision(marks, confidence, long_term))
    again, confidence[dropped] = election.elect([store.words[number] for number in dropped])
    for number, chosen in zip(dropped, again, strict=True):
        marks[number] = chosen
    store.revise(before)
    figures = {
        "promoted": float((long_term & ~store.long_term).sum()),
        "dropped": len(dropped),
        "revised": sum(map(bytes.__ne__, store.marks, marks)),
    }
    trust = revised_trust(grammar, election, settings, marks)
    return Outcome("cleanup", None, Revision(marks, confidence, long_term), figures, trust=trust)


def _well_supported(store: Store, min_stems: int) -> list[int]:
    stems = {s for sig in store.signatures() if len(sig.stems) >= min_stems for s in sig.stems}
    splits = map(split_last_suffix, store.words, store.marks)
    return [number for number, (stem, _) in enumerate(splits) if stem in stems]


def _by_stem(store: Store, numbers: list[int]) -> list[list[int]]:
    groups = defaultdict(list)
    for number in numbers:
        groups[_stem_and_affixes(store, number)[0]].append(number)
    return list(groups.values())


def _stem_and_affixes(store: Store, number: int) -> tuple[str, list[str]]:
    marks = store.marks[number]
    morphs = list(cut_word(store.words[number], cuts_of(marks)))
    stem = morphs.pop(marks.replace(b"\0", b"").index(2))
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
