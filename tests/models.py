"""Models whose words are cut just as a test writes them, for the tests of single tasks."""

import re

import numpy as np

from learner.corpus.batch import Batch
from learner.grammar.hypothesis import PREFIX, STEM, SUFFIX
from learner.model import Model
from learner.store.analyses import Analyses
from learner.store.packing import to_entry
from learner.store.recounting import numbers_of
from learner.store.words import Store
from learner.tasks.morphemes import with_morphemes


def role_codes(written):
    """`un<lock>ed>ly` has a prefix, a stem and two suffixes."""
    roles = bytearray()
    for morph in re.findall(r">?[^<>]+<?", written):
        role = PREFIX if morph[-1] == "<" else SUFFIX if morph[0] == ">" else STEM
        roles += bytes([role]).ljust(len(morph.strip("<>")), b"\0")
    return bytes(roles)


def analyses(written, confidence=1.0):
    return Analyses.of_surfaces(list(map(role_codes, written)), np.full(len(written), confidence))


def hear(store, utterances, spell=str, tags=None, confidence=1.0):
    """Gives the batch, and the new words."""
    plain = {w: spell(re.sub("[<>]", "", w)) for line in utterances for w in line}
    new = {word: written for written, word in plain.items() if word not in store.index}
    store.add(list(new), analyses(list(new.values()), confidence))
    batch = Batch.of([plain[word] for word in line] for line in utterances)
    batch.tags = tags and list(map(tags, batch.words))
    store.count(batch, numbers_of(store, batch.words))
    return batch, list(new)


def model_of(utterances, **options):
    model = Model(Store(100_000))
    hear(model.store, utterances, **options)
    return model


def restored(model):
    """With the stem changes that its words show, and the sure ones undone."""
    model, entries, codes = with_morphemes(model), [], []
    store = model.store
    for word, own in zip(store.words, store.role_codes, strict=True):
        drafts = model.lexicon.restorations(word, own, store.frequency)
        is_sure = drafts and drafts[0].odds == 1
        own, entry = to_entry(word, drafts[0].parse()) if is_sure else (own, "")
        codes.append(own)
        entries.append(entry)
    return model.revised(Analyses(codes, entries, store.confidence))


def after(model, settings, *tasks):
    for task in tasks:
        model = model.merged(task.run(model, settings))
    return model
