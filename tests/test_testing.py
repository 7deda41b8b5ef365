import random

import numpy as np
import pytest

from learner import registry
from learner.configuration import configure
from learner.testing import check_plugin

BUILT_IN = [
    (kind, name)
    for kind in registry.KINDS
    for name, entry in registry.entries(kind).items()
    if entry.origin == registry.DISTRIBUTION
]


@pytest.mark.parametrize(("kind", "name"), BUILT_IN)
def test_every_built_in_plugin_conforms(kind, name):
    seated = {weighted.name: weighted.voter for weighted in registry.Panel(configure()).voters}
    check_plugin(seated.get(name) or registry.find(kind, name)())


class CutsOutside:
    def propose(self, context):
        return [(len(context.word),)]


class VotesAtRandom:
    def vote(self, hypotheses, context):
        return [random.random() for _ in hypotheses]


class VotesOnce:
    def vote(self, hypotheses, context):
        return [1.0]


class Meddles:
    def vote(self, hypotheses, context):
        context.morphs.change(["x"], 1)


class GivesOneValue:
    def cues(self, cuts):
        return {"size": np.ones(1)}


class ReadsItsBatch:
    def cues(self, cuts):
        return {"size": np.full(len(cuts), len(cuts))}


class WrittenForVersion1:
    cue_names = ("size",)

    def cues(self, cuts):
        return [np.full(len(cuts), len(cuts))]


@pytest.mark.parametrize(
    ("plugin", "fault"),
    [
        (object(), "no `propose`"),
        (CutsOutside(), "not increasing offsets"),
        (VotesAtRandom(), "answers vary"),
        (VotesOnce(), "one finite score"),
        (Meddles(), "changed the grammar"),
        (GivesOneValue(), "one value for each slot"),
        (ReadsItsBatch(), "depends on other words"),
        (WrittenForVersion1(), "depends on other words"),
    ],
)
def test_a_faulty_plugin_is_caught(plugin, fault):
    with pytest.raises(AssertionError, match=fault):
        check_plugin(plugin)
