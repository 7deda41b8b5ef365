"""A made-up language with an ambiguous suffix and root, and letters that look like marks."""

import random

import pytest

from learner import Learner
from learner.interlinear.document import Document

NOUNS = {"kuma": "dog", "pelo": "house", "tari": "river", "mosu": "bird", "ne'a": "tree"}
VERBS = {"bagu": "see", "dile": "find", "romi": "want", "fu3a": "carry"}
# One form with two meanings, which only the translation tells apart.
HOMONYMS = ("stone", "fish")


def toolbox(count, seed=0):
    """The suffix -n is GEN on a noun before a noun, and TOP before a verb."""
    choose, blocks = random.Random(seed).choice, []

    def noun():
        return choose([*NOUNS.items(), *(("sako", gloss) for gloss in HOMONYMS)])

    for _ in range(count):
        (first, one), (second, other), (verb, does) = noun(), noun(), choose([*VERBS.items()])
        ending, tense = choose([("ta", "PST"), ("ri", "FUT")])
        words = [(f"{second}-ke", f"{other}-PL", "n"), (f"{verb}-{ending}", f"{does}-{tense}", "v")]
        if choose([True, False]):
            words.insert(0, (f"{first}-n", f"{one}-GEN", "n"))
            english = f"the {one}'s {other}s {does}"
        else:
            words[0], english = (f"{first}-n", f"{one}-TOP", "n"), f"the {one} {does}s"
        morphemes, glosses, tags = (" ".join(column) for column in zip(*words, strict=True))
        text = morphemes.replace("-", "").capitalize() + "."
        blocks.append(f"\\t {text}\n\\m {morphemes}\n\\g {glosses}\n\\p {tags}\n\\l {english}\n")
    return "\n".join(blocks)


@pytest.fixture(scope="session")
def glossed_text():
    return toolbox


@pytest.fixture(scope="session")
def read():
    return lambda text: list(Document(text.encode(), "text.txt").sentences)


@pytest.fixture(scope="session")
def sentences(read):
    return read(toolbox(60))


@pytest.fixture(scope="session")
def taught(sentences):
    """No test may teach it more."""
    learner = Learner()
    learner.teach_text("story", sentences)
    learner.consolidate()
    return learner
