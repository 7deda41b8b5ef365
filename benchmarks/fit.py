"""Fits the shipped weights on every track, and four more sets that each leave one group out.

    python -m benchmarks fit [--anew]

The released stages are kept, and only the last stage for doubtful corpora is fitted beside them.
--anew fits them too, with a confidence curve from the left-out answers.
"""

import sys
from collections.abc import Sequence
from dataclasses import replace
from functools import cache, partial
from statistics import fmean

import numpy as np

from benchmarks.lookalikes import LOOKALIKES
from benchmarks.tracks import GROUPS, KEPT, ROOT, TRACKS, gold, heard, source
from learner.arrays import Floats, logit, unjoin_words
from learner.evaluation.gold import read_gold
from learner.fitting.samples import made_up, tables_in_blocks, variants
from learner.fitting.stages import Fit, Sample, fit_stages, outcomes, trained_stage
from learner.fitting.training import Recipe
from learner.segment.boundary.logistic import fit_logistic
from learner.segment.boundary.weights import SUFFIX, Weights, load
from learner.settings import Settings, resolved

SETTINGS = Settings.from_state(resolved("default", {}))
SHIPPED = load(SETTINGS.weights)
# The last stage joins a close fit, which gets common words right, and one that travels better.
CLOSE = Recipe(64, 12, 5000, 7e-5, 0.15, share=3, emphasis={"eng/common": 7, "tur": 1.5})
GENERAL = Recipe(32, 12, 2000, 1.5e-3, 0.4, seed=1, emphasis={"eng/common": 20, "made up/*": 1.5})
RECIPES = (*[[Recipe(steps=2000, emphasis={"blocks/*": 0})]] * 3, [CLOSE, GENERAL])
# For doubtful corpora: a general fit in which short texts count for more, and no track is favoured.
SHORT_TEXTS = {"*/100": 1.5, "*/600": 4, "*/2500": 4, "*/9000": 2}
LEVELLED = {"eng/common": 0} | dict.fromkeys(("peter", "eng", "ces", "fin"), 0.3)
DOUBTFUL = Recipe(32, 12, 2500, 1.5e-3, 0.4, emphasis=SHORT_TEXTS | LEVELLED)
# A track counts once. These count more, as the product has promised a score on them.
WEIGHTS = {"peter": 2.5, "eng": 2.5, "ces": 3.0, "fin": 3.0, "tur": 1.5}
# The gold of eng is mostly rare words, so peter's common ones are labelled in its lexicon too.
COMMON_ENGLISH = 2.5
MADE_UP, BLOCKS = 7.0, 1.1
ABOUT = "Fitted by `make bench ARGS=fit`. docs/benchmarks.md names the gold and its licences."


@cache
def real(track: str) -> Sample:
    store, findings = heard(track)["store"], heard(track)["findings"]
    counts = dict(zip(unjoin_words(store["words"]), store["counts"].tolist(), strict=True))
    unseen = frozenset(LOOKALIKES)
    weight = WEIGHTS.get(track, 1.0)
    return Sample(track, counts, gold(track), weight, findings.get("semantics"), unseen=unseen)


def samples() -> list[Sample]:
    english = real("eng")
    lemmas = read_gold(source("childes").with_name("lemmas.tsv"), lemmas=True).lemmas
    # peter leaves an irregular form whole, which says nothing of how it is spelled: `does`, `goes`.
    common = {
        word: cuts
        for word, cuts in gold("peter").items()
        if word in english.counts and (any(cuts) or word in lemmas.get(word, (word,)))
    }
    return [
        *map(real, TRACKS),
        replace(
            english, name="eng/common", gold=common, weight=COMMON_ENGLISH, frequency_power=0.5
        ),
        *(variant for track in TRACKS for variant in variants(real(track))),
        *made_up(MADE_UP),
        *tables_in_blocks(BLOCKS),
    ]


def is_outside(group: Sequence[str], sample: Sample) -> bool:
    return sample.name.partition("/")[0] not in group


def answers(fit: Fit, track: str, settings: Settings = SETTINGS) -> tuple[float, Floats, Floats]:
    """Boundary F1; and for each word, how sure the fit is and whether it is wholly right."""
    sample = real(track)
    log_odds = fit.log_odds(fit.boundary_model(settings), sample)
    made, labels, sure = outcomes(sample, log_odds, settings.election.threshold)
    lengths = fit.examples[sample].lengths
    wrong = np.logical_or.reduceat(made != labels, np.cumsum(lengths + 1) - lengths - 1)
    return float(200 * (made * labels).sum() / (made.sum() + labels.sum())), sure, 1.0 * ~wrong


def confidence_curve(found: Sequence[tuple[float, Floats, Floats]]) -> tuple[float, float]:
    _, sure, right = zip(*found, strict=True)
    inputs = logit(np.concatenate(sure))
    dense = np.array([inputs, np.ones(len(inputs))])
    (slope, shift), _ = fit_logistic(dense, np.concatenate(right), np.zeros(len(inputs)))
    return round(float(slope), 3), round(float(shift), 3)


def extended(weights: Weights, fit: Fit) -> Weights:
    """With what a doubtful corpus needs."""
    doubtful = trained_stage(fit.boundary_model(SETTINGS).names, [DOUBTFUL], fit)
    return replace(weights, boldness=SHIPPED.boldness, doubtful=doubtful)


def write(fits: Sequence[Fit]) -> None:
    *folds, shipped = fits
    left_out = {t: answers(fit, t) for fit, own in zip(folds, GROUPS, strict=True) for t in own}
    KEPT.mkdir(parents=True, exist_ok=True)
    names = [*(f"without-group-{number + 1}" for number in range(len(folds))), SHIPPED.extends]
    for fit, group, name in zip(fits, (*GROUPS, ()), names, strict=True):
        curve = confidence_curve([left_out[track] for track in TRACKS if track not in group])
        weights = replace(fit.weights, name=name, confidence=curve)
        if group:
            (KEPT / f"{name}{SUFFIX}").write_text(extended(weights, fit).text(ABOUT), "utf-8")
            continue
        # The shipped stages have a file of their own, which the default weights extend.
        if not fit.given:
            (ROOT / "config" / f"{name}{SUFFIX}").write_text(weights.text(ABOUT), "utf-8")
        default = extended(SHIPPED if fit.given else replace(SHIPPED, confidence=curve), fit)
        (ROOT / "config" / f"{default.name}{SUFFIX}").write_text(default.text(ABOUT), "utf-8")
    print(f"Mean F1 left out: {fmean(f1 for f1, _, _ in left_out.values()):.1f}")
    print(f"Mean F1 fitted: {fmean(answers(shipped, track)[0] for track in TRACKS):.1f}")


def new_fits() -> list[Fit]:
    return [Fit(partial(is_outside, group)) for group in (*GROUPS, ())]


if __name__ == "__main__":
    everything = new_fits()
    everything[-1].given = () if "--anew" in sys.argv else SHIPPED.stages
    fit_stages(everything, samples(), SETTINGS, RECIPES)
    write(everything)
