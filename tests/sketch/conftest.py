import random
import re

import numpy as np
import pytest

from learner.corpus.batch import Batch
from learner.grammar.hypothesis import PREFIX, STEM, SUFFIX
from learner.model import Model
from learner.settings import Settings
from learner.stream import Stream
from learner.tasks import categories, collapse, families


@pytest.fixture(scope="session")
def as_written():
    """A stream whose words are cut just as they are written: `un<lock>ed>ly`."""

    def role_codes(written):
        roles = bytearray()
        for morph in re.findall(r">?[^<>]+<?", written):
            role = PREFIX if morph[-1] == "<" else SUFFIX if morph[0] == ">" else STEM
            roles += bytes([role]).ljust(len(morph.strip("<>")), b"\0")
        return bytes(roles)

    def make(utterances, spell=str):
        plain = {w: spell(re.sub("[<>]", "", w)) for line in utterances for w in line}
        model, settings = Model(100_000), Settings()
        stored = {word: role_codes(written) for written, word in plain.items()}
        model.store.add(list(stored), list(stored.values()), np.full(len(stored), 0.9))
        batch = Batch.of([plain[word] for word in line] for line in utterances)
        model.count(batch, np.array([model.store.index[word] for word in batch.words]))
        for task in (collapse, categories, families):
            model.merge(task.run(model, settings))
        return Stream(settings, model)

    return make


@pytest.fixture(scope="session")
def harmony():
    """Lines of a language with two prefix slots, two suffix slots and vowel harmony."""
    choose = random.Random(0).choice
    lines = []
    for _ in range(150):
        vowels, own = choose([("aou", "a"), ("eiy", "e")])
        stem = "".join(choose("ptkbgmsz") + choose(vowels) for _ in range(2)) + choose("ptkmz")
        for _ in range(8):
            prefixes = choose(["", "ni<", "ko<"]) + choose(["", "", "hu<"])
            suffixes = choose(["", f">l{own}r"]) + choose(["", f">d{own}", ">im"])
            lines.append([prefixes + stem + suffixes])
    return lines
