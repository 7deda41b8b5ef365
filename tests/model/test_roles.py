from pydoc_data.topics import topics

import numpy as np
import pytest

from learner import Learner
from learner.grammar.hypothesis import PREFIX, STEM, SUFFIX


@pytest.fixture(scope="module")
def segmenter():
    learner = Learner()
    learner.learn_many("\n".join(topics.values()).splitlines())
    learner.consolidate()
    return learner.segmenter


@pytest.mark.parametrize(
    ("morphs", "roles"),
    [
        ("object s", [STEM, SUFFIX]),
        ("object q", [STEM, SUFFIX]),
        ("loop target", [STEM, STEM]),
        ("un bound", [PREFIX, STEM]),
        ("un blick", [PREFIX, STEM]),
    ],
)
def test_a_second_stem_is_long_and_seldom_an_affix(segmenter, morphs, roles):
    first, last = morphs.split()
    role_codes = segmenter.cut_votes([first + last]).roles(np.array([len(first)]))
    assert role_codes[role_codes > 0].tolist() == roles


def test_the_first_few_words_of_a_stream_have_stems_and_a_signature():
    learner = Learner()
    learner.learn_one("she walked and he jumped they walk jump walks jumps walking jumping")
    learner.consolidate()
    analysis = learner.analyze("jumps")
    assert (analysis.stem, analysis.transform) == ("jump", "∅.ed.ing.s_s")


def test_a_prefixing_language_with_no_free_stem_gets_prefixes_and_stems():
    stems = [
        "somp",
        "pendr",
        "chezl",
        "imbuk",
        "lalef",
        "pikot",
        "andek",
        "fungul",
        "ruged",
        "ondok",
        "tembel",
        "gawen",
    ]
    subjects, tenses = ("ni", "tu", "wa", "mu"), ("li", "na", "ta")
    learner = Learner()
    learner.learn_many(s + t + stem for stem in stems for s in subjects for t in tenses)
    learner.consolidate()
    analysis = learner.analyze("tulipikot")
    assert analysis.morphs == ("tu", "li", "pikot")
    assert analysis.roles == ("prefix", "prefix", "stem")
