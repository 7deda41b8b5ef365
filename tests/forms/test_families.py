import copy

import pytest

from learner import Learner


@pytest.fixture(scope="module")
def english(corpus):
    learner = Learner(settings={"categories.enabled": False})
    learner.learn_many([*corpus.splitlines()[:300], "they go and he goes as she went"])
    learner.consolidate()
    return learner


@pytest.mark.parametrize(
    "teach",
    [
        lambda learner: learner.teach_forms([("go", "went", "V;PST")]),
        lambda learner: learner.teach("went", parse="go-ed"),
        lambda learner: [learner.teach(w, parse=w, gloss=g) for w, g in GLOSSES.items()],
    ],
)
@pytest.mark.filterwarnings("ignore")
def test_a_taught_form_joins_its_lemma(english, teach):
    learner = copy.deepcopy(english)
    assert learner.analyze("went").family != learner.analyze("go").family
    teach(learner)
    learner.consolidate()
    assert learner.analyze("went").family == learner.analyze("go").family == "go"


GLOSSES = {"go": "go", "went": "go.PST"}


def test_a_word_that_is_taught_whole_leaves_its_stems_family(english):
    learner = copy.deepcopy(english)
    assert learner.analyze("walking").family == "walk"
    learner.teach("walking", ["walking"])
    learner.consolidate()
    assert [learner.analyze(word).family for word in ("walking", "walked")] == ["walking", "walk"]


def test_granularity_sets_how_finely_words_are_cut(corpus):
    def morphs(granularity):
        learner = Learner(settings={"granularity": granularity, "categories.enabled": False})
        learner.learn_many(corpus.splitlines()[:40])
        learner.consolidate()
        return sum(len(found.morphs) for found in learner.analyze_many(list(learner.words())))

    assert morphs(-4) < morphs(0) < morphs(4)
