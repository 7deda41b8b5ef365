import random

import numpy as np
import pytest
from learner.plugins.voters.semantic import Semantic

from learner import Learner
from learner.configuration import configure
from learner.grammar.meanings import Comparison, Meanings
from learner.tasks.semantics import lsa
from learner.tasks.semantics.mixture import Mixture
from learner.tasks.semantics.variants import Variants

STEMS = [start + vowel + end for start in ("bl", "gr", "sn") for vowel in "aiou" for end in "kmnpt"]


@pytest.fixture(scope="module")
def model():
    """Each stem has a topic. Its `s` and `un` forms share it; its `er` form is another's."""
    choose = random.Random(0).choices
    lines = []
    for number, stem in enumerate(STEMS):
        topic = [stem, stem + "s", "un" + stem, STEMS[number - 7] + "er", f"{stem[::-1]}ia"]
        lines += [" ".join(choose([*topic, "the", "and"], k=10)) for _ in range(25)]
    learner = Learner()
    learner.learn_many([*lines, "blakly"])
    learner.consolidate()
    return learner.model


def test_forms_that_share_a_topic_are_related_and_lookalikes_are_not(model):
    compare = model.read(Meanings).compare
    true, prefixed, false = (compare("grim", other) for other in ("grims", "ungrim", "grimer"))
    assert (true.rule, prefixed.rule, false.rule) == ("∅/s", "∅/un-", "∅/er")
    assert min(true.ncs, prefixed.ncs) > 3 > 1 > false.ncs
    assert min(true.probability, prefixed.probability) > 0.9 > 0.1 > false.probability
    assert compare("grims", "grim") == Comparison(true.ncs, true.probability, "s/∅")


def test_a_rare_word_has_no_score_and_a_pair_with_no_rule_no_probability(model):
    compare = model.read(Meanings).compare
    assert compare("blak", "blakly") == Comparison()
    unrelated = compare("blak", "snut")
    assert unrelated.ncs < 2 and unrelated.probability is None


def test_the_voter_backs_true_cuts_opposes_false_ones_and_abstains_on_rare_words(model):
    learner = Learner.of(configure(), model)
    learner.model = learner.segmenter.read_again()[0]

    def cues(left, right):
        found = Semantic().cues(learner.segmenter.cut_votes([left + right]).view)
        return {name: values[:, len(left)] for name, values in found.items()}

    true, false = cues("grim", "s"), cues("grim", "er")
    assert true["related"][0] > true["unrelated"][0] and false["unrelated"][0] > false["related"][0]
    assert cues("un", "grim")["related"][1] > 0.5
    assert not any(values.any() for values in cues("blak", "ly").values())


def test_the_matrix_counts_fifty_words_on_each_side():
    tokens = np.random.default_rng(0).integers(0, 12, 600)
    words = lsa.frequent_words(tokens)
    neighbours = lsa.Neighbours(tokens, words)
    expected = np.zeros((12, 2, 12))
    rank = np.argsort(words)[tokens]
    for here in range(len(tokens)):
        for there in range(max(0, here - 50), min(len(tokens), here + 51)):
            expected[rank[here], int(there > here), rank[there]] += here != there
    assert (neighbours.counts(0, 12).reshape(12, 2, 13)[:, :, :12] == expected).all()


def test_words_beyond_the_core_are_folded_in_and_the_vectors_are_capped(monkeypatch):
    monkeypatch.setattr(lsa, "_CORE_WORDS", 21)
    monkeypatch.setattr(lsa, "MAX_VECTORS", 40)
    choose = np.random.default_rng(0).choice
    shares = [0.3, 0.3, 0.17, 0.17, 0.06]
    tokens = np.concatenate([choose(5, 400, p=shares) + 5 * topic for topic in range(10)])
    words = lsa.frequent_words(tokens)
    vectors = lsa.semantic_vectors(tokens, words).astype(float)
    assert len(vectors) == 40
    nearest = (vectors[20:] @ (vectors[:20].T / np.linalg.norm(vectors[:20], axis=1))).argmax(1)
    assert (words[nearest] // 5 == words[20:] // 5).all()


def test_rules_are_pairs_of_endings_where_the_trie_branches():
    words = ["car", "cars", "care", "cares", "stop", "stopped"]
    variants = Variants(words, 200, 3)
    found = {
        frozenset((words[one], words[other])): (rule, {variants.spelling(a), variants.spelling(b)})
        for one, other, rule, a, b in zip(
            *variants.words, variants.rule, variants.first, variants.second, strict=True
        )
    }
    assert len(found) == len(variants) == 7
    assert found[frozenset(("car", "cars"))] == (0, {"", "s"})
    assert found[frozenset(("care", "cares"))] == (0, {"", "s"})
    assert found[frozenset(("stop", "stopped"))][1] == {"", "*ed"}


def test_the_mixture_recovers_the_true_part_of_a_rule():
    draw = np.random.default_rng(0).normal
    scores = np.append(draw(0, 1, 1400), draw(4, 1.2, 600))
    fit = Mixture.prior(2000).refined(scores, np.zeros(2000, int))
    assert (fit.share[0], fit.mean[0], fit.deviation[0]) == pytest.approx((0.3, 4, 1.2), rel=0.1)


def test_probability_is_the_true_share_of_the_tail():
    mixture = Mixture(np.array([0.2]), np.array([2.0]), np.array([1.0]))
    expected = 0.2 * 0.5 / (0.2 * 0.5 + 0.8 * 0.02275)
    assert mixture.probability(np.array([2.0]))[0] == pytest.approx(expected, rel=1e-4)


def test_a_subrule_can_hold_where_its_rule_does_not():
    stems = [stem + end for end in ("ch", "r") for stem in STEMS]
    variants = Variants(stems + [stem + "es" for stem in stems], 2, 5)
    sibilant = np.minimum(*variants.words) < len(STEMS)
    scores = np.random.default_rng(0).normal(3.0 * sibilant)
    rule = Mixture.prior(len(scores)).refined(scores, variants.rule)
    probability = rule.refined(scores, variants.subrule(1)).probability(np.ones(len(scores)))
    assert probability[sibilant].min() > 0.95 > 0.5 > probability[~sibilant].max()
