"""Lessons in the core. The commands, the journal and the page have their own tests."""

import copy
import pickle
from collections import deque
from itertools import pairwise

import numpy as np
import pytest

from learner import Learner
from learner.corpus.batch import Batch
from learner.events import Due
from learner.grammar.layout import Layout
from learner.segment.boundary.correction import Correction, fit_correction, windows
from learner.state.codec import pack


@pytest.fixture(scope="module")
def original(corpus):
    learner = Learner()
    learner.learn_many(corpus.splitlines()[:400])
    learner.consolidate()
    return learner


@pytest.fixture
def learner(original):
    return copy.deepcopy(original)


def analyses(learner):
    store = learner.model.store
    return store.words, store.role_codes, store.confidence.tolist()


def test_lessons_carry_over_to_heard_unheard_and_later_words(learner):
    assert learner.analyze("slowly").morphs == ("slow", "ly")
    for word in ("quickly", "softly", "calmly", "kindly", "warmly", "loudly", "neatly"):
        learner.teach(word, [word])
    assert learner.analyze("slowly").morphs == ("slowly",)
    learner.learn_one("rivers riverly")
    learner.consolidate()
    assert learner.analyze("riverly").morphs == ("riverly",)
    assert learner.analyze("walking").morphs == ("walk", "ing")


def test_one_lesson_moves_the_forms_of_its_word_and_no_unrelated_one(learner):
    words = analyses(learner)[0]
    before = {word: learner.analyze(word).morphs for word in words}
    learner.teach("window", ["wind", "ow"])
    changed = {word for word in words if learner.analyze(word).morphs != before[word]}
    assert "windows" in changed
    assert all("ow" in word for word in changed)


def test_a_word_that_was_never_heard_is_taught_without_being_counted(learner):
    model = learner.model
    tokens = model.store.totals.tokens
    learner.teach("Zorbed", ["zo", "rbed"])
    analysis = learner.analyze("zorbed")
    assert (analysis.morphs, analysis.taught, analysis.known) == (("zo", "rbed"), True, False)
    assert model.store.totals.tokens == tokens
    learner.learn_one("zorbed")
    assert learner.analyze("zorbed").morphs == ("zo", "rbed")


@pytest.mark.parametrize("profile", ["default", "paper"])
@pytest.mark.filterwarnings("ignore:under these settings")
def test_forgetting_every_lesson_restores_an_unfinished_grammar(corpus, profile):
    learner = Learner(profile)
    learner.learn_many(corpus.splitlines()[:60])
    before = copy.deepcopy(analyses(learner))
    words = before[0][5], before[0][-1]
    for word in words:
        learner.teach(word, [word[:1], word[1:]])
    assert analyses(learner) != before
    learner = pickle.loads(pickle.dumps(learner))
    for word in words:
        learner.forget(word)
    assert analyses(learner) == before


def test_forgetting_one_lesson_leaves_the_grammar_that_the_others_gave(learner):
    learner.teach("walked", ["walke", "d"])
    before = copy.deepcopy(analyses(learner))
    learner.teach("dogs", ["dogs"])
    learner.forget("dogs")
    assert analyses(learner) == before


def test_a_lesson_outlasts_a_round_that_began_before_it(corpus):
    stream = Learner()
    for event in stream.feed(Batch.of(line.split() for line in corpus.splitlines()[:200])):
        if stream.pending and not isinstance(event, Due) and not stream.model.annotations.words:
            stream.teach("the", ["t", "he"])
        if stream.model.annotations.words:
            assert stream.model.store.morphs_of(stream.model.store.index["the"]) == ("t", "he")
    assert stream.model.annotations.words and "rescoring" in stream.model.found


def test_a_profile_that_cannot_carry_a_lesson_over_says_so():
    with pytest.warns(UserWarning, match="its own word alone"):
        Learner("paper").teach("walked", ["walk", "ed"])


def test_ask_passes_over_taught_words_and_varies_the_stem(learner):
    learner.learn_many(
        f"talimor{end}"
        for end in ["ka", "ke", "ki", "ko", "ku", "ma", "me", "mi", "mo", "mu", "na", "ne"]
    )
    learner.consolidate()
    asked = learner.ask(12)
    assert all("".join(morphs) == word for word, morphs in asked)
    assert len({word for word, _ in asked}) == 12
    assert sum(word.startswith("talimor") for word, _ in asked) <= 4
    learner.teach(*asked[0])
    assert asked[0][0] not in dict(learner.ask(1000))


@pytest.mark.parametrize("profile", ["default", "precise", "paper"])
def test_alternatives_start_with_the_chosen_analysis_and_are_a_distribution(corpus, profile):
    learner = Learner(profile)
    learner.learn_many(corpus.splitlines()[:80])
    stream = learner
    (found,) = stream.likeliest(["walked"], 100)
    assert len(found[0][0]) + 1 == len(learner.analyze("walked").morphs)
    assert len(dict(found)) == len(found) > 1
    assert all(first >= second for (_, first), (_, second) in pairwise(found))
    assert sum(share for _, share in found) == pytest.approx(1)
    (by_offset,) = stream.boundary_probabilities(["walked"])
    assert by_offset[4] == pytest.approx(sum(share for cuts, share in found if 4 in cuts))


def test_reasons_name_the_evidence_in_words(learner):
    (sentence,) = (s for s in learner.reasons("walking") if s.startswith("walk-ing"))
    assert "has a boundary (" in sentence and "-ing" in sentence.partition("For")[2]


def test_a_copy_goes_on_learning_as_the_original_does(corpus):
    lines, learner = corpus.splitlines(), Learner()
    learner.learn_many(lines[:50])
    copies = [pickle.loads(pickle.dumps(learner)), copy.deepcopy(learner), learner]
    for each in copies:
        each.learn_many(lines[50:120])
    assert len({pack(each.to_state()) for each in copies}) == 1


@pytest.mark.parametrize("max_words", [60, 10_000])
def test_counting_unwatched_ends_in_the_same_grammar(corpus, max_words):
    found = []
    for count_only in (False, True):
        learner = Learner(settings={"max_words": max_words})
        stream = learner
        batch = Batch.of(line.split() for line in corpus.splitlines()[:150])
        deque(stream.feed(batch, count_only=count_only), maxlen=0)
        assert stream.needs_rescoring == (
            count_only and not stream.model.store.totals.forgotten_words
        )
        learner.consolidate()
        state = stream.model.to_state()
        found.append(pack([state[key] for key in ("store", "totals", "tape", "findings")]))
    assert found[0] == found[1]


def test_a_count_never_wraps_around():
    stream = Learner()
    deque(stream.feed(Batch(["walk"] * 10_000, counts=[999_999_999_999_999] * 10_000)), maxlen=0)
    deque(stream.finish(), maxlen=0)
    assert stream.model.store.frequency("walk") > 8 * 10**18


def test_a_word_taught_whole_against_many_likely_cuts_is_taken_for_an_exception():
    def pull_on_windows(likely_cuts):
        layout = Layout(["abcdefgh"])
        log_odds = np.where(np.arange(7) % 2 == 0, 3.0, -6.0)
        log_odds[2 * likely_cuts :] = -6
        cues, nothing = np.zeros((1, 7)), np.zeros(7, int)
        state = fit_correction(windows(layout), ["cue"], cues, log_odds, nothing, nothing)
        return Correction(state, {}).votes(layout, ["cue"], np.zeros((1, 9)), log_odds)[0]

    assert pull_on_windows(1) < -0.5 < pull_on_windows(4) < 0
