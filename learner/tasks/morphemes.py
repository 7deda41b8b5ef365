"""Finds the morpheme lexicon in the stored words. The lexicon's tasks elect parses under it."""

from collections import Counter
from dataclasses import replace

import numpy as np

from learner.arrays import State, join_words
from learner.grammar.ends import ENDS
from learner.grammar.hypothesis import STEM, cut_word, cuts_of
from learner.grammar.layout import all_morphs
from learner.model import Model
from learner.morphology.change_rules import find_rules
from learner.morphology.lexicon import Morphemes
from learner.morphology.processes.evidence import Corpus
from learner.morphology.processes.inventory import Processes
from learner.morphology.processes.readings import bound_roots
from learner.morphology.restoring import may_restore, restorations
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
    """How many words have each form, once the stem changes that are beyond doubt are undone."""
    uses, is_word = Counter(all_morphs(store.words, store.role_codes)), store.index.__contains__
    doubtful = {
        number
        for changes in morphemes.changes
        if changes.rules
        for number in store.stems(changes.end).splits()[0]
        if may_restore(store.words[number], store.role_codes[number], changes, is_word)
    }
    for number in doubtful:
        word, role_codes = store.words[number], store.role_codes[number]
        if drafts := restorations(word, role_codes, morphemes.changes, is_word):
            morphs = cut_word(word, cuts_of(role_codes))
            if drafts[0].odds == 1:
                uses.subtract(morphs)
                uses.update(drafts[0].forms)
            else:
                # `wugg` in one word must not vouch for `wugg` in another.
                uses[morphs[role_codes.replace(b"\0", b"").rindex(STEM)]] -= 1
    return uses
