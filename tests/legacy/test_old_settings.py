"""Settings written for version 1.0."""

from pathlib import Path

import pytest

import learner.settings_1_0
from learner import Learner
from learner.configuration import configure
from learner.settings_1_0 import VOTERS, WEIGHTS

# The default profile of 1.0 is itself a file that its `tune` wrote.
TUNED = Path(learner.settings_1_0.__file__).with_name("default.toml")


def learned(corpus, **options):
    learner = Learner(**options)
    learner.learn_many(corpus.splitlines()[:150])
    learner.consolidate()
    return learner


def test_a_tuned_profile_runs_its_own_model_with_its_own_numbers(corpus):
    tuned = learned(corpus, config=TUNED)
    assert tuned.analyze("walking").morphs == ("walk", "ing")
    assert set(tuned.hypotheses("walking")[0]["votes"]) >= set(VOTERS)
    never = learned(corpus, config=TUNED, settings={"election.intercept": -60.0})
    assert never.analyze("walking").morphs == ("walking",)


def test_a_setting_that_names_an_old_cue_still_has_its_effect(corpus):
    eager = learned(corpus, settings={"voters.spelling.cues.left_1": 60.0})
    assert eager.analyze("walking").morphs[0] == "w"


@pytest.mark.parametrize("name", VOTERS)
def test_every_old_voter_can_be_weighed_or_switched_off_under_the_new_weights(name):
    for setting in ({f"voters.{name}.weight": 0.5}, {f"voters.{name}.enabled": False}):
        assert configure(overrides=setting).weights == configure().weights


def test_naming_the_shipped_weights_leaves_the_old_model():
    old = configure(config=TUNED, overrides={"max_words": 77})
    assert old.weights == WEIGHTS
    new = configure(overrides={"weights": configure().weights}, base=old)
    assert (new.weights, new.max_words) == (configure().weights, 77)
