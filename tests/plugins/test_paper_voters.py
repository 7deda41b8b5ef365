"""Each voter of Ćavar et al. against an example worked out from the paper's formula.

The grammar is walk+s, walk+ed, talk+s and dog: 7 morph tokens (walk 2, s 2, ed 1, talk 1, dog 1),
3 bigrams, and an alphabet of 10 letters.
"""

from math import log2

import pytest

from learner import registry
from learner.model import Model
from learner.protocols import Context, Hypothesis
from tests.models import model_of

HYPOTHESES = [Hypothesis("talked", cuts) for cuts in [(), (4,), (1, 4)]]


def votes(name, **options):
    model = model_of([["walk>s", "walk>ed", "talk>s", "dog"]])
    context = Context("talked", [0.0] * 7, model)
    return registry.find("voters", name)(**options).vote(HYPOTHESES, context)


# p(talk s | talk) = 1 and p(walk ed | ed) = 1; each bigram has probability 1/3.
RIGHT_OF_TALK = log2((1 / 3) / (1 / 7 * 2 / 7))
LEFT_OF_ED = log2((1 / 3) / (2 / 7 * 1 / 7))


def test_summed_mutual_information_adds_both_sides_of_every_morph():
    assert votes("mutual_information") == pytest.approx([0, RIGHT_OF_TALK + LEFT_OF_ED, LEFT_OF_ED])


def test_boundary_mutual_information_averages_over_the_cuts():
    expected = [0, RIGHT_OF_TALK + LEFT_OF_ED, LEFT_OF_ED / 2]
    assert votes("mutual_information", use="boundary") == pytest.approx(expected)


def test_description_length_spells_new_morphs_and_points_at_known_ones_by_entropy():
    entropy = 2 * (2 / 7) * log2(7 / 2) + 3 * (1 / 7) * log2(7)
    expected = [-6 * log2(10), -2 * entropy, -4 * log2(10) - entropy]
    assert votes("description_length") == pytest.approx(expected)


def test_a_rank_pointer_costs_the_floor_of_lg_rank_less_one():
    model = Model()
    for morph, count in zip("abcdefgh", range(8, 0, -1), strict=True):
        for _ in range(count):
            model.store.morphs.change([morph], 1)
    voter = registry.find("voters", "description_length")(pointer="rank")
    hypotheses = [Hypothesis(morph, ()) for morph in "abcdgh"]
    assert voter.vote(hypotheses, Context("a", [], model)) == [0, 0, 0, -1, -1, -2]


def test_relative_entropy_is_the_divergence_plus_the_cost_of_new_morphs():
    whole = 7 / 8 * log2(7 / 8) + 1 / 8 * log2(8)
    known = 2 * (2 / 9) * log2((2 / 9) / (1 / 7)) + 5 / 9 * log2(7 / 9)
    mixed = 0.2 * log2(0.2 / (1 / 7)) + 0.6 * log2(0.7) + 2 * 0.1 * log2(10)
    assert votes("relative_entropy") == pytest.approx([-whole, -known, -mixed])


def test_boundary_frequency_counts_the_hypotheses_that_share_each_cut():
    assert votes("boundary_frequency") == [0, 2, 1.5]


def test_boundary_count_favours_few_cuts():
    assert votes("boundary_count") == [0, -1, -2]


def test_morpheme_length_favours_long_morphs():
    assert votes("morpheme_length") == pytest.approx([36 / 6, (16 + 4) / 6, (1 + 9 + 4) / 6])
