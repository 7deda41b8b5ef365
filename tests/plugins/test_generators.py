from itertools import combinations
from math import inf

import pytest

from learner import Learner, registry
from learner.grammar.hypothesis import cut_word
from learner.model import Model
from learner.protocols import Context


def proposals(name, word, morphs=(), model=None, log_odds=(), **options):
    model = model or Model()
    for morph in morphs:
        model.store.morphs.change([morph], 1)
    generator = registry.find("generators", name)(**options)
    context = Context(word, log_odds, model)
    return [" ".join(cut_word(word, cuts)) for cuts in generator.propose(context)]


@pytest.mark.parametrize(
    ("word", "expected"),
    [("speaks", ["speak s"]), ("misspeak", ["mis speak"]), ("unspeakable", ["un speak able"])],
)
def test_alignment_finds_a_known_morph_at_any_position(word, expected):
    assert proposals("alignment", word, ["speak"]) == expected


def test_alignment_offers_the_longest_morph_first():
    assert proposals("alignment", "speaks", ["ks", "speak"]) == ["speak s", "spea ks"]


@pytest.mark.parametrize(
    ("word", "expected"),
    [("gatiga", "ga ti ga"), ("gatigati", "ga ti ga ti"), ("gatigalo", "ga ti ga lo")],
)
def test_repetition_finds_aba_abab_and_abac(word, expected):
    assert expected in proposals("repetition", word)


def test_repetition_offers_nothing_without_a_repeat():
    assert proposals("repetition", "walking") == []


def test_the_lattice_gives_exactly_the_best_paths_in_order():
    log_odds = [-inf, -0.5, 3.1, -inf, 0.2, -1.4, -6.0, 0.95, -inf]
    every = [c for size in range(7) for c in combinations((1, 2, 4, 5, 6, 7), size)]
    every.sort(key=lambda cuts: -sum(log_odds[cut] for cut in cuts))
    expected = [" ".join(cut_word("abcdefgh", cuts)) for cuts in every[:8]]
    assert proposals("lattice", "abcdefgh", log_odds=log_odds, paths=8) == expected


def test_changed_stem_uses_a_change_learned_from_the_words(corpus):
    learner = Learner()
    learner.learn_many(corpus.splitlines())
    for stem in ["bak", "mov", "danc", "smil", "shar", "wav", "chas", "clos", "hop", "sav"]:
        learner.learn_one(f"{stem}e {stem}es {stem}ing")
    learner.learn_one("glide")
    learner.consolidate()
    assert learner.analyze("gliding").parse == "glide-ing"
    assert learner.analyze("walking").parse == "walk-ing"
