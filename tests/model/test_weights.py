import json
from dataclasses import replace

import numpy as np
import pytest

from learner import Learner, load, save
from learner.configuration import configure
from learner.errors import SettingsError
from learner.segment.boundary import weights
from learner.state.codec import pack

NAME = configure().weights


def test_the_shipped_weights_know_every_default_cue_and_no_other():
    boundary_model = Learner().segmenter.boundary_model
    assert set(weights.load(NAME).stages[-1].cues) == set(boundary_model.names)
    assert len(weights.load(NAME).stages) == configure().rescoring.passes + 1


def test_weights_survive_their_file():
    shipped = weights.load(NAME)
    assert weights.load("copy", shipped.text("")).text("") == shipped.text("")


def test_a_doubtful_corpus_has_a_last_stage_of_its_own_unless_it_is_tiny():
    default, precise = (Learner(name).segmenter.boundary_model for name in ("default", "precise"))
    assert default.last_network(0.5, 1000) is not default.network()
    assert default.last_network(0.7, 1000) is default.last_network(0.5, 50) is default.network()
    assert precise.last_network(0.5, 1000) is precise.network()


def test_tuned_weights_inherit_the_doubtful_stage_and_hold_no_copy():
    text = replace(weights.load(NAME), extends=NAME).text("")
    assert "doubtful" not in json.loads(text)
    assert weights.load("tuned", text).doubtful


def test_a_state_holds_no_shipped_weights():
    assert len(pack(configure().to_state())) < 2000


def test_a_words_odds_are_the_same_to_the_bit_alone_and_among_others(learned_state):
    segmenter = load(learned_state).segmenter
    words = ["walking", "blicketers", "a", "unkindly", "ab" * 50, "rivers"]
    alone = np.concatenate([segmenter.cut_votes([word]).log_odds for word in words])
    assert segmenter.cut_votes(words).log_odds.tolist() == alone.tolist()


def test_a_state_keeps_a_file_of_weights_that_has_gone(tmp_path, corpus):
    path = tmp_path / "mine.json"
    data = json.loads(weights.load(NAME).text(""))
    path.write_text(json.dumps(data | {"tuned": {"intercept": -50}}))
    save(Learner(settings={"weights": str(path)}), tmp_path / "s")
    path.unlink()
    learner = load(tmp_path / "s")
    learner.learn_many(corpus.splitlines()[:100])
    assert learner.analyze("walking").morphs == ("walking",)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"format": 9}, "format version 9"),
        ({"stages": [{"cues": []}]}, "not a file of weights"),
        ({"confidence": [1]}, "not a file of weights"),
        ({"tuned": {"intercept": float("nan")}}, "not finite"),
        ({"extends": "other-7"}, "unknown weights 'other-7'"),
    ],
)
def test_a_bad_file_of_weights_is_refused_with_the_cause(tmp_path, change, cause):
    path = tmp_path / "mine.json"
    path.write_text(json.dumps(json.loads(weights.load(NAME).text("")) | change))
    with pytest.raises(SettingsError, match=cause):
        configure(overrides={"weights": str(path)})
