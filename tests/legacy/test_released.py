"""Plugins, tuned profiles, pickles and parses of versions 1.0 and 1.1; see fixtures/released."""

import json
import pickle
import shutil
from importlib.metadata import EntryPoint
from pathlib import Path

import pytest

from learner import Learner, load, registry
from learner.testing import check_plugin
from tests.fixtures.released import plugins

RELEASED = Path(plugins.__file__).parent
versions = pytest.mark.parametrize("version", [1, 2])


def answers(version):
    return json.loads((RELEASED / f"answers-{version}.json").read_text("utf-8"))


def answers_as_it_did(learner, version):
    for old in answers(version)["stored"]:
        new = json.loads(json.dumps(learner.analyze(old["word"]).to_json()))
        assert {key: new[key] for key in old} == old


@versions
def test_a_stored_grammar_gives_its_roots_and_signatures_and_gains_parses(version, tmp_path):
    shutil.copy(RELEASED / f"snapshot-{version}.msgpack", tmp_path / "snapshot-00000001.msgpack")
    answers_as_it_did(learner := load(tmp_path), version)
    assert learner.analyze("moving").parse == "move-ing"


def test_a_pickled_learner_answers_as_it_did_and_goes_on_learning():
    learner = pickle.loads((RELEASED / "learner-2.pickle").read_bytes())
    answers_as_it_did(learner, 2)
    learner.learn_one("glide gliding")
    learner.consolidate()
    assert [a.parse for a in learner.analyze_many(["gliding", "zorbing"])] == [
        "glide-ing",
        "zorb-ing",
    ]


@versions
def test_a_tuned_profile_cuts_as_it_did(version):
    learner, expected = Learner(config=RELEASED / f"tuned-{version}.toml"), answers(version)
    learner.learn_many(expected["words"])
    learner.consolidate()
    assert {w: list(learner.analyze(w).morphs) for w in expected["tuned"]} == expected["tuned"]


@pytest.mark.parametrize(
    ("profile", "generator", "voter"),
    [
        ("default", "LastLetter", "FavoursLastLetter"),
        ("paper", "LastLetter", "FavoursLastLetter"),
        ("default", None, "LastLetterOfVersion10"),
        ("default", None, "LastLetterOfVersion11"),
    ],
)
def test_a_released_kind_of_plugin_conforms_and_decides(monkeypatch, profile, generator, voter):
    settings = {"voters.extra.weight": 20.0} | ({"generators.extra": {}} if generator else {})
    for kind, name in (("generators", generator), ("voters", voter)):
        if name:
            check_plugin(getattr(plugins, name)())
            point = EntryPoint("extra", f"{plugins.__name__}:{name}", kind)
            monkeypatch.setitem(registry.entries(kind), "extra", registry.Entry("tests", point))
    learner = Learner(profile, settings=settings)
    learner.learn_many(answers(2)["words"][:30])
    learner.consolidate()
    assert learner.analyze("walking").morphs == ("walkin", "g")
