"""Cues against values counted from a small lexicon."""

from math import log

import numpy as np
import pytest

from learner import Learner, registry
from learner.grammar.layout import Layout
from learner.grammar.letters import Letters
from learner.segment.boundary.cues import named_rows

WORDS = "walk walks walked wall talk talks talked jumps bus stop"


def learned(text):
    learner = Learner()
    learner.learn_one(text)
    learner.consolidate()
    return learner


def cues(name, left, right, text=WORDS):
    view = learned(text).segmenter.cut_votes([left + right]).view
    return {cue: row[len(left)] for cue, row in named_rows(registry.find("voters", name)(), view)}


def test_branching_is_the_entropy_of_the_next_letter():
    found = cues("branching", "walk", "s")
    before = -(3 / 4 * log(3 / 4) + 1 / 4 * log(1 / 4))
    assert found["left_entropy"] == pytest.approx(log(3))
    assert found["left_rise"] == pytest.approx(log(3) - before)
    assert found["left_surprise"] == pytest.approx(log(3 / 1) / 2)


def test_productivity_leaves_the_word_itself_out():
    # The other words in -s are talks, jumps and bus; only talk is a word.
    share = cues("productivity", "walk", "s")["right_free_share"]
    assert share == pytest.approx(2 * (1 + 0.3) / (3 + 2))


def test_a_stem_that_is_no_word_still_counts_if_it_goes_on_in_another_way():
    found = cues("productivity", "ni", "kuwa", "nikuwa tukuwa nimati tumati nipoa tupoa")
    assert found["left_free_share"] == pytest.approx(2 * (0 + 0.3) / (2 + 2))
    assert found["left_bound_share"] == pytest.approx(2 * (2 + 0.3) / (2 + 2))


@pytest.mark.parametrize("name", ["branching", "known_words", "productivity", "stem_change"])
def test_no_side_is_special(name):
    forward, backward = cues(name, "walk", "ed"), cues(name, "de", "klaw", WORDS[::-1])
    for cue in (cue for cue in forward if cue.startswith("left_")):
        assert forward[cue] == pytest.approx(backward[cue.replace("left_", "right_")], abs=1e-5)


def test_an_unseen_word_branches_as_it_would_if_known():
    unseen = cues("branching", "walk", "ed", WORDS.replace("walked ", ""))
    known = cues("branching", "walk", "ed")
    for cue in ("left_entropy", "right_entropy", "left_rise", "left_fall", "right_surprise"):
        assert unseen[cue] == pytest.approx(known[cue], abs=1e-6)


def test_known_words_sees_both_halves_of_a_compound():
    found = cues("known_words", "bus", "stop")
    assert (found["left_word"], found["right_word"]) == (1, 1)
    assert found["compound"] > 0 == cues("known_words", "bu", "sstop")["compound"]


def test_a_doubled_letter_is_undone():
    assert cues("stem_change", "stopp", "ed")["left_doubled"] > 0
    assert cues("stem_change", "stomp", "ed")["left_doubled"] == 0


def test_paradigm_favours_the_stem_with_more_affixes_that_go_with_this_one(corpus):
    verb, noun = (cues("paradigm", stem, "ed", corpus) for stem in ("walk", "river"))
    assert verb["left_sisters"] > noun["left_sisters"] > 0
    assert cues("paradigm", "wal", "ked", corpus)["left_sisters"] < noun["left_sisters"]


def test_a_rare_letter_is_a_long_one():
    common, rare = (cues("spelling", letter, "alk")["left_size"] for letter in "kb")
    assert rare > common


def test_vowels_are_found_in_the_data():
    from pydoc_data.topics import topics

    letters = Letters(Layout(learned(topics["specialnames"]).model.store.words).text)
    vowelness = letters.vowelness[letters.numbers(np.array([ord(c) for c in "aeiolmnrst"]))]
    assert (vowelness > 0).tolist() == [True] * 4 + [False] * 6


@pytest.mark.parametrize(
    ("name", "cue"), [("code_length", "posterior"), ("agreement", "right_side")]
)
def test_late_cues_favour_the_cut_that_other_words_have(name, cue, corpus):
    assert cues(name, "blink", "ing", corpus)[cue] > 0.5 > cues(name, "blinki", "ng", corpus)[cue]


def test_a_word_inherits_the_cuts_of_its_parent(corpus):
    assert cues("inheritance", "walk", "ings", corpus)["left_parent"] > 0.5
    assert cues("inheritance", "wal", "kings", corpus)["left_parent"] < -0.5
