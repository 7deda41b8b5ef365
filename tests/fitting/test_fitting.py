import numpy as np

from learner.configuration import configure
from learner.fitting.made_up import Language
from learner.fitting.stages import Fit, Sample, fit_stages, outcomes
from learner.fitting.training import Recipe, _Model
from learner.fitting.variety import in_syllables, part


def sample(seed, weight=1.0):
    return Sample(str(seed), *Language(seed, 300).text(300), weight)


def fitted(samples):
    fit = Fit(lambda sample: sample.weight > 0)
    fit_stages(
        [fit],
        samples,
        configure(),
        [[Recipe(12, 4, 150)], [Recipe(8, 4, 150), Recipe(seed=1, steps=99)]],
    )
    return fit


def test_a_fit_repeats_to_the_byte_and_cuts_languages_that_it_did_not_see():
    unseen = [sample(seed, weight=0) for seed in range(8, 12)]
    samples = [*map(sample, range(8)), *unseen]
    fit = fitted(samples)
    assert fit.weights.text("") == fitted(samples).weights.text("")
    boundary_model = fit.boundary_model(configure())
    found = [outcomes(own, fit.log_odds(boundary_model, own), 0.4)[:2] for own in unseen]
    made, labels = map(np.concatenate, zip(*found, strict=True))
    assert 2 * (made * labels).sum() / (made.sum() + labels.sum()) > 0.65


def test_back_propagation_agrees_with_a_small_step(monkeypatch):
    monkeypatch.setattr("learner.fitting.training._ALONE", 0)
    random = np.random.default_rng(0)
    model = _Model(5, Recipe(6, 3, decay=0), random)
    cues, labels = random.normal(size=(40, 5)).astype("f"), (random.random(40) < 0.3).astype("f")
    mask = (np.arange(40) % 8 > 0).astype("f")

    def loss():
        network = model.network("abcde", np.zeros(5), np.ones(5))
        odds = network.intercept + network.linear_vote(cues.T) + network.interaction(cues.T, mask)
        return ((np.logaddexp(0, odds) - labels * odds) * mask).sum() / (mask.sum() + 1)

    slope, before = model.slope(cues, labels, mask), loss()
    model.weights -= 0.1 * slope
    assert 0.7 < (before - loss()) / (0.1 * slope @ slope) < 1.3


def test_a_cut_inside_a_syllable_sign_moves_to_its_end():
    counts = {a + b + c + d + "na": 1 for a in "ptk" for b in "aiu" for c in "ptkms" for d in "aiu"}
    signs, gold = in_syllables(counts, {"patina": [(3,), (4,), (5,)]})
    assert {len(word) for word in signs} == {3}
    assert list(gold.values()) == [[(2,), (2,), ()]]


def test_a_part_of_a_lexicon_favours_common_words_and_keeps_some_gold():
    counts = {f"w{rank}": 100_000 // rank for rank in range(1, 3000)}
    some, gold = part(counts, {f"w{rank}": [()] for rank in range(2900, 3000)}, 120, seed=0)
    assert {"w1", "w2", "w3"} <= some.keys() and 120 <= len(some) <= 141
    assert len(gold) >= 20
