"""Each fact in a reason is held against the lexicon."""

import re
from pydoc_data.topics import topics

import pytest

from learner import Learner


@pytest.fixture(scope="module")
def learner():
    learner = Learner()
    learner.learn_many("\n".join(list(topics.values())[::3]).splitlines())
    learner.consolidate()
    return learner


@pytest.fixture(scope="module")
def facts(learner):
    """Each word, whether a fact is given for the boundary, and the fact."""
    return [
        (word, side == "For", fact)
        for word in list(learner.words())[:250]
        for sentence in learner.reasons(word)
        for side, text in re.findall(r"(For|Against): (.*?)\.(?= Against:|$)", sentence)
        for fact in text.split("; ")
    ]


def matching(facts, pattern):
    found = [(word, is_for, m) for word, is_for, fact in facts if (m := re.match(pattern, fact))]
    assert len(found) >= 5
    return found


def number(text):
    return {"once": 1, "twice": 2}.get(text) or int(text.split()[0].replace(",", ""))


def test_that_a_stem_is_a_word_speaks_for_the_boundary_with_its_true_count(learner, facts):
    for _, is_for, found in matching(facts, r"(\S+) is a word, attested (.*)"):
        assert is_for
        assert learner.words()[found[1]] == number(found[2])


def test_that_a_stem_is_no_word_speaks_against_it(learner, facts):
    for _, is_for, found in matching(facts, r"(\S+) is not attested as a word"):
        assert not is_for
        assert found[1] not in learner.words()


def test_each_share_is_that_of_the_lexicon(learner, facts):
    words = learner.words()
    pattern = (
        r"taking (\S+) off leaves a word in (\S+) of the (\S+) other words that (\w+).*\((\d+)"
    )
    for word, is_for, found in matching(facts, pattern):
        turn = -1 if found[4] == "end" else 1
        affix = found[1][::turn]
        others = [w[::turn] for w in words if w not in (word, found[1])]
        rests = [w[len(affix) :][::turn] for w in others if w.startswith(affix)]
        free = sum(rest in words for rest in rests)
        assert (number(found[2]), number(found[3])) == (free, len(rests))
        assert abs(int(found[5]) - 100 * free / len(rests)) <= 0.5
        assert is_for == (free > len(rests) / 4)


def test_the_examples_of_an_affix_have_it_and_their_number_is_right(learner, facts):
    analyses = learner.analyze_many(list(learner.words()))
    for word, is_for, found in matching(facts, r"(\S+) is a (\w+) in (\S+) other words? \((.*)\)"):
        affix = found[1].strip("-"), found[2]
        having = {a.word for a in analyses if affix in zip(a.morphs, a.roles, strict=True)} - {word}
        assert is_for
        assert len(having) == number(found[3])
        assert set(found[4].split(", ")) <= having
