from pydoc_data.topics import topics

import numpy as np
import pytest

from learner import Learner
from learner.election import Election
from learner.engine import stream_of
from learner.grammar.hypothesis import PREFIX, STEM, SUFFIX
from learner.grammar.roles import choose_roles


@pytest.fixture(scope="module")
def election():
    learner = Learner()
    learner.learn_many("\n".join(topics.values()).splitlines())
    learner.consolidate()
    stream = stream_of(learner)
    return Election(stream.settings, stream.grammar)


@pytest.mark.parametrize(
    ("morphs", "roles"),
    [
        ("object s", [STEM, SUFFIX]),
        ("object oid", [STEM, SUFFIX]),
        ("object q", [STEM, SUFFIX]),
        ("loop target", [STEM, STEM]),
        ("un bound", [PREFIX, STEM]),
        ("un blick", [PREFIX, STEM]),
    ],
)
def test_an_ending_is_a_second_stem_only_if_it_is_a_word(election, morphs, roles):
    first, last = morphs.split()
    marks = choose_roles(election.cut_votes([first + last]).table, np.array([len(first)]))
    assert marks[marks > 0].tolist() == roles


def test_the_first_few_words_of_a_stream_have_stems_and_a_signature():
    learner = Learner()
    learner.learn_one("she walked and he jumped they walk jump walks jumps walking jumping")
    learner.consolidate()
    analysis = learner.analyze("jumps")
    assert (analysis.stem, analysis.transform) == ("jump", "∅.ed.ing.s_s")
