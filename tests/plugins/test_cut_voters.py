"""Cues against values counted from a small lexicon."""

from math import log

import numpy as np
import pytest

from learner import Learner, registry
from learner.engine import stream_of

WORDS = "walk walks walked wall talk talks talked jumps bus stop"


def learned(text):
    learner = Learner()
    learner.learn_one(text)
    learner.consolidate()
    return stream_of(learner)


def cues(name, left, right, text=WORDS):
    table = learned(text).election.cut_votes([left + right]).table
    voter = registry.find("voters", name)()
    return dict(zip(voter.cue_names, np.array(voter.cues(table))[:, len(left) - 1], strict=True))


def test_branching_is_the_entropy_of_the_next_letter():
    found = cues("branching", "walk", "s")
    before = -(3 / 4 * log(3 / 4) + 1 / 4 * log(1 / 4))
    assert found["entropy"] == pytest.approx(log(3))
    assert found["rise"] == pytest.approx(log(3) - before)
    assert found["surprise"] == pytest.approx(log(3 / 1))


def test_productivity_leaves_the_word_itself_out():
    # The other words in -s are talks, jumps and bus; only talk is a word.
    assert cues("productivity", "walk", "s")["share"] == pytest.approx((1 + 0.5) / (3 + 5))


@pytest.mark.parametrize("name", ["branching", "productivity"])
def test_an_unseen_word_gets_the_cues_that_it_would_have_if_known(name):
    unseen = cues(name, "walk", "ed", WORDS.replace("walked ", ""))
    known = cues(name, "walk", "ed")
    for cue in unseen.keys() & {"entropy", "rise", "fall", "surprise", "share", "in_context"}:
        assert unseen[cue] == pytest.approx(known[cue])


def test_known_words_sees_both_halves_of_a_compound():
    found = cues("known_words", "bus", "stop")
    assert (found["left_word"], found["right_word"], found["compound"]) == (1, 1, 3 / 7)
    assert cues("known_words", "bu", "sstop")["compound"] == 0


def test_a_doubled_letter_is_undone():
    assert cues("stem_change", "stopp", "ed")["doubled"] > 0
    assert cues("stem_change", "stomp", "ed")["doubled"] == 0


def test_paradigm_counts_the_endings_that_share_stems(corpus):
    # ∅, -s and -ing all go with -ed.
    assert cues("paradigm", "walk", "ed", corpus)["sisters"] == pytest.approx(log(1 + 3))
    assert cues("paradigm", "river", "ed", corpus)["sisters"] == pytest.approx(log(1 + 2))


def test_vowels_are_found_in_the_data():
    from pydoc_data.topics import topics

    letters = learned(topics["specialnames"]).grammar.basis.statistics.letters
    vowelness = letters.vowelness[letters.numbers(np.array([ord(c) for c in "aeiolmnrst"]))]
    assert (vowelness > 0).tolist() == [True] * 4 + [False] * 6


@pytest.mark.parametrize(
    ("name", "cue"), [("code_length", "probability"), ("agreement", "right_more")]
)
def test_late_cues_favour_the_cut_that_other_words_have(name, cue, corpus):
    assert cues(name, "blink", "ing", corpus)[cue] > 0.7 > cues(name, "blinki", "ng", corpus)[cue]


def test_a_word_inherits_the_cuts_of_its_parent(corpus):
    assert cues("inheritance", "walk", "ings", corpus)["from_start"] > 0.5
    assert cues("inheritance", "wal", "kings", corpus)["from_start"] < -0.5
