from importlib.metadata import EntryPoint
from pydoc_data.topics import topics

import pytest

from learner import Learner, registry
from learner.corpus.words import split_words
from learner.errors import PluginError
from learner.protocols import Hypothesis
from learner.segment.ballot import Tally, rank_points


class Raises:
    def vote(self, hypotheses, context):
        if context.word == "boom":
            raise ZeroDivisionError("no luck")


class CutsEverywhere:
    def propose(self, context):
        return [(cut,) for cut in range(1, len(context.word))]


class Outside:
    def propose(self, context):
        return [(99,)]


@pytest.fixture
def install(monkeypatch):
    def install(kind, plugin):
        point = EntryPoint("extra", f"{__name__}:{plugin.__name__}", kind)
        monkeypatch.setitem(registry.entries(kind), "extra", registry.Entry("tests", point))
        return {f"{kind}.extra": {}}

    return install


def test_ties_go_to_fewer_cuts_and_then_to_later_ones():
    hypotheses = [Hypothesis("abcd", cuts) for cuts in [(1, 3), (1,), (2,)]]
    assert Tally(hypotheses, {}, [1.0, 1.0, 1.0 - 1e-13]).winner == 2
    assert Tally(hypotheses[::-1], {}, [1.0, 1.0, 1.0]).winner == 0


def test_equal_scores_share_the_better_rank():
    assert rank_points([0.5, 9.0, 0.5, -2.0]) == [-2, -1, -2, -4]


@pytest.mark.parametrize(("combine", "total"), [("rank", -2 * 2 - 0.5 * 1), ("score", -2 + 0.5)])
def test_votes_combine_by_weighted_rank_or_score(combine, total):
    off = ["mutual_information", "description_length", "relative_entropy", "morpheme_length"]
    settings = {f"voters.{name}.enabled": False for name in off} | {
        "election.combine": combine,
        "voters.boundary_count.weight": 2.0,
        "voters.boundary_frequency.weight": 0.5,
    }
    learner = Learner("paper", settings=settings)
    learner.learn_one("speak")
    whole, split = learner.hypotheses("speaks")
    assert (whole["proposed_by"], split["proposed_by"]) == (["unsplit"], ["alignment"])
    assert split["total"] == total


def test_the_paper_profile_cuts_the_papers_example():
    learner = Learner("paper")
    learner.learn_one("speak speaks")
    assert learner.analyze("speaks").morphs == ("speak", "s")


def test_hypotheses_are_bounded_and_include_the_whole_word():
    learner = Learner("paper", settings={"election.max_hypotheses": 7})
    learner.learn_one("a ab aba abab")
    hypotheses = [h["morphs"] for h in learner.hypotheses("ab" * 50)]
    assert len(hypotheses) == 7
    assert ["ab" * 50] in hypotheses


def test_the_array_shortcut_picks_the_winner_of_the_full_vote():
    learner = Learner()
    learner.learn_one(topics["types"])
    learner.consolidate()
    words = sorted(set(split_words(topics["exceptions"] + topics["calls"])))
    winners = [learner.hypotheses(word)[0]["parse"] for word in words]
    assert sum("-" in parse for parse in winners) > 50
    unattested = [
        (a.parse, w)
        for a, w in zip(learner.analyze_many(words), winners, strict=True)
        if not a.known
    ]
    assert [parse for parse, _ in unattested] == [winner for _, winner in unattested]


def test_no_hypothesis_cuts_inside_a_grapheme(install):
    learner = Learner("paper", settings=install("generators", CutsEverywhere))
    hypotheses = [h["morphs"] for h in learner.hypotheses("किताबें")]
    assert len(hypotheses) > 2
    assert not any(morph[0] == "ं" for morphs in hypotheses for morph in morphs)


def test_a_voter_that_raises_is_named_and_the_word_is_not_half_learned(install):
    learner = Learner(settings=install("voters", Raises))
    with pytest.raises(PluginError, match="voter 'extra' failed on 'boom': ZeroDivisionError"):
        learner.learn_one("fine boom")
    model = learner.model
    assert (model.store.words, model.store.totals.tokens) == (["fine"], 1)


def test_a_generator_that_cuts_outside_the_word_is_named(install):
    learner = Learner("paper", settings=install("generators", Outside))
    with pytest.raises(PluginError, match=r"generator 'extra'.*not increasing offsets"):
        learner.learn_one("word")


def test_a_plugin_of_the_wrong_shape_is_refused_at_load(install):
    with pytest.raises(PluginError, match="voter 'extra' does not follow"):
        Learner(settings=install("voters", Outside))
