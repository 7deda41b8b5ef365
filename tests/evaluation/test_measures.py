import pytest

from learner.evaluation.measures import (
    OnlineScore,
    RuleScore,
    Score,
    boundary_distance,
    boundary_score,
    family_score,
    whole_word_rules,
)


def test_boundaries_are_scored_against_the_closest_analysis_by_type_or_token():
    gold = {"moved": [(3,), (4,)], "unkindly": [(2, 6)], "king": [()]}
    guesses = {"moved": (4,), "unkindly": (6,), "king": (1,)}
    assert boundary_score(gold, guesses) == Score(right=2, wrong=1, missed=1)
    counts = {"moved": 5, "unkindly": 1, "king": 10}
    assert boundary_score(gold, guesses, counts) == Score(right=6, wrong=10, missed=1)


@pytest.mark.parametrize(
    ("truth", "guess", "points"),
    [((4,), (4,), 0), ((4,), (5,), 1), ((4,), (), 2), ((), (1, 2), 4), ((2, 6), (7,), 3)],
)
def test_a_point_for_each_letter_of_distance_and_two_for_an_unmatched_cut(truth, guess, points):
    assert boundary_distance(truth, guess) == points


def test_the_online_score_forgets_all_but_forty_words():
    score = OnlineScore()
    score.add([(4,)], ())
    for _ in range(39):
        score.add([(4,)], (4,))
    assert score.value == 2 / 40
    score.add([(4,)], (4,))
    assert score.value == 0


@pytest.mark.parametrize(
    ("families", "counts", "measures"),
    [
        ("11111111", (8, 16, 0), (1 / 3, 1, 1 / 2)),
        ("11112322", (20 / 3, 8 / 3, 4 / 3), (5 / 7, 5 / 6, 10 / 13)),
    ],
)
def test_table_3_of_schone_and_jurafsky(families, counts, measures):
    lemmas = {word: {lemma} for word, lemma in zip("abcdefgi", "xxxxyyyz", strict=True)}
    score = family_score(lemmas, dict(zip("abcdefgi", families, strict=True)))
    assert (score.right, score.wrong, score.missed) == pytest.approx(counts)
    assert (score.precision, score.recall, score.f1) == pytest.approx([100 * m for m in measures])


def test_one_faulty_word_spoils_the_rule_of_its_stem():
    score = RuleScore()
    score.add("walk", [(4,)], (4,))
    score.add("corn", [()], ())
    score.add("corn", [()], (4,))
    score.add("unkind", [(2, 6)], (6,))
    score.add("unkind", [(2,)], ())
    score.add("mov", [(4,), (3,)], (2,))
    assert (score.count, score.precision, score.recall) == (4, 50, 50)


def test_cutting_nothing_makes_every_rule_precise():
    score = whole_word_rules({"cats": [(3,)], "cat": [()], "somebody": [(4,), ()], "a": [()]})
    assert (score.count, score.precision, score.recall) == (4, 100, 75)
