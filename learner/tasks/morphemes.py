"""Finds the morpheme lexicon in the stored words. The lexicon's tasks elect parses under it."""

from collections import Counter
from dataclasses import replace

import numpy as np

from learner.arrays import State, join_words
from learner.grammar.ends import ENDS, SUFFIXES
from learner.grammar.layout import all_morphs
from learner.model import Model
from learner.morphology.change_rules import find_rules
from learner.morphology.lexicon import Morphemes
from learner.morphology.processes.evidence import Corpus
from learner.morphology.processes.inventory import Processes
from learner.morphology.processes.readings import bound_roots
from learner.store.words import Store


def with_morphemes(model: Model) -> Model:
    """For a model whose words have their boundaries, and no parses yet."""
    store = model.store
    state: State = {
        end.name: find_rules(end, store.words, store.counts, *store.stems(end).splits())
        for end in ENDS
    }
    uses = _uses(store, Morphemes(state))
    forms = sorted(form for form, times in uses.items() if times > 1)
    state["forms"] = join_words(forms)
    state["uses"] = np.fromiter(map(uses.__getitem__, forms), np.int32, len(forms))
    state["free_stems"] = join_words([f for f in forms if len(f) > 2 and f in store.index])
    state["processes"] = _processes(store).to_state()
    return model.having(Morphemes(state), state)


def _processes(store: Store) -> Processes:
    corpus = Corpus(store.words, store.index, lambda word: store.role_codes[store.index[word]])
    found = Processes.found_in(corpus)
    # A change of vowel alone is too weak a sign for a root that is not attested.
    roots = bound_roots(store.words, replace(found, all=found.adding_letters))
    return replace(found, bound_roots=frozenset(roots - store.index.keys()))


def _uses(store: Store, morphemes: Morphemes) -> Counter[str]:
    """How many words have each morph. `wugg` in one word must not vouch for `wugg` in another."""
    uses = Counter(all_morphs(store.words, store.role_codes))
    rules, index = morphemes.changes[ENDS.index(SUFFIXES)].rules, store.index
    for number, stem, affix in zip(*store.stems(SUFFIXES).splits(), strict=True):
        if affix in rules and stem not in index:
            uses[store.morphs_of(number)[-2]] -= 1
    return uses
