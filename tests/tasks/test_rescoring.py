import random
from pydoc_data.topics import topics
from string import ascii_lowercase

import numpy as np

from learner import Learner
from learner.segment.boundary import segmenter

LINES = (topics["types"] + topics["compound"]).splitlines()


def learned(lines, profile=None, **settings):
    learner = Learner(profile, settings=settings)
    learner.learn_many(lines)
    learner.consolidate()
    return learner.model


def analyses(model):
    return {word: model.store.morphs_of(n) for n, word in enumerate(model.store.words)}


def test_walked_heard_before_walk_is_mended():
    learner = Learner()
    learner.learn_one("walked")
    assert learner.analyze("walked").morphs == ("walked",)
    learner.learn_one("jumped walk jump walks jumps")
    learner.consolidate()
    assert learner.analyze("walked").morphs == ("walk", "ed")
    figures = learner.model.figures["rescoring"]
    assert figures["description_length_after"] < figures["description_length_before"]


def test_without_the_tasks_that_read_context_the_order_of_lines_changes_no_analysis():
    forward, backward = (
        learned(lines, **{"semantics.enabled": False, "collapse.enabled": False})
        for lines in (LINES, LINES[::-1])
    )
    assert analyses(forward) == analyses(backward)


def junk(size):
    dice = random.Random(0)
    return ["".join(dice.choices(ascii_lowercase, k=9)) for _ in range(size)]


def test_junk_that_fills_the_lexicon_changes_no_analysis_of_a_real_word():
    settings = {"semantics.enabled": False, "max_words": 6000}
    clean = analyses(learned(LINES * 4, **settings))
    soaked = analyses(learned(LINES * 4 + junk(9000), **settings))
    assert len(soaked) > 3 * len(clean)
    assert {word: soaked[word] for word in clean} == clean


def test_a_full_lexicon_of_words_heard_once_is_still_learned_from():
    words = sorted(analyses(learned(LINES)))
    model = learned(junk(2000) + words, max_words=2000)
    assert model.store.totals.forgotten_words
    assert len(model.found["rescoring"].state["counts"]) == len(model.store)
    assert analyses(model)["objects"] == ("object", "s")


def test_analyses_move_to_long_term_storage_and_back():
    learner = Learner()
    learner.learn_many(LINES)
    learner.consolidate()
    store = learner.model.store
    assert store.long_term.sum() > 50
    short_term = ~store.long_term & (store.counts > 1)
    assert np.median(store.confidence[store.long_term]) > store.confidence[short_term].max()
    assert not store.long_term[store.counts == 1].any()
    store.long_term[:] = True
    learner.learn_one("objects")
    learner.consolidate()
    store = learner.model.store
    assert not store.long_term[store.counts == 1].any()


def test_precise_makes_only_cuts_that_default_makes_and_fewer():
    usual, precise = (analyses(learned(LINES, name)) for name in ("default", "precise"))
    assert all(len(precise[word]) <= len(usual[word]) for word in usual)
    assert len(usual) < sum(map(len, precise.values())) < sum(map(len, usual.values()))


def test_voters_whose_winners_are_overturned_lose_weight_only_on_request():
    assert learned(LINES[:200], "paper").weight_factors == {}
    weight_factors = learned(
        LINES[:200], "paper", **{"election.adapt_weights": True, "cleanup.min_likelihood": 0.3}
    ).weight_factors
    assert min(weight_factors.values()) < 1 < max(weight_factors.values())


def test_only_a_round_in_mid_stream_has_the_smaller_evidence(monkeypatch):
    monkeypatch.setattr(segmenter, "INTERIM_LETTERS", 300)
    learner = Learner()
    learner.learn_many(LINES)
    model = learner.model
    interim = model.found["rescoring"].state["words"].split()
    assert "the" in interim
    assert 280 < len("".join(interim)) <= 300
    learner.consolidate()
    model = learner.model
    assert len(model.found["rescoring"].state["counts"]) == len(model.store)
