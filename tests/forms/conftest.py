import random

import pytest

from learner import Learner


def invented_roots(count, seed=0, onsets="ptkbdglmnsh", vowels="aiu"):
    choose = random.Random(seed).choice
    syllables = ([choose(onsets) + choose(vowels) for _ in range(3)] for _ in range(count))
    return list(dict.fromkeys("".join(own)[:5] for own in syllables))


def learned_from(words):
    learner = Learner(settings={"letters": "-", "categories.enabled": False})
    learner.learn_one(" ".join(words))
    learner.consolidate()
    return learner


@pytest.fixture(scope="session")
def roots():
    return invented_roots


@pytest.fixture(scope="session")
def learned():
    return learned_from
