import random

import pytest

from learner import Learner
from learner.settings import Settings
from learner.tasks import categories, collapse, families
from tests.models import after, model_of, restored


@pytest.fixture(scope="session")
def as_written():
    """A learner whose words are cut just as they are written: `un<lock>ed>ly`."""

    def make(utterances, spell=str):
        model = restored(model_of(utterances, spell=spell, confidence=0.9))
        return Learner.of(Settings(), after(model, Settings(), collapse, categories, families))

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
