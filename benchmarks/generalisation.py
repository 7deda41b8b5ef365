"""Scores and calibration on gold that the weights were not fitted on.

Arguments, if any, name voters to leave out.
"""

import sys
from dataclasses import replace
from functools import cache

import numpy as np

from benchmarks.tracks import LANGUAGES, gold, header, row, score_row, source
from learner.configuration import configure
from learner.corpus.options import ReadOptions
from learner.corpus.reader import read_batches
from learner.engine import new_stream
from learner.evaluation.measures import boundary_score
from learner.evaluation.tuning import Sample, analyses, tune, without_each_language
from learner.grammar.hypothesis import Cuts
from learner.settings import Settings

FOLDS = 3
Answers = dict[str, tuple[Cuts, float]]


@cache
def samples() -> list[Sample]:
    found = []
    for track, language in LANGUAGES.items():
        stream = new_stream(configure())
        for batch in read_batches(source(track), ReadOptions(), lambda notice: None):
            list(stream.feed(batch))
        list(stream.finish())
        found.append(Sample(language, stream.grammar.to_state(context=False), gold(track)))
    return found


def other_words(settings: Settings, folds: int = FOLDS, tested: int = FOLDS) -> list[Answers]:
    """Each gold word's analysis under weights fitted on the other folds, in every language."""

    def part(sample: Sample, fold: int, inside: bool) -> Sample:
        order = np.random.default_rng(0).permutation(len(sample.gold))
        words = [
            w for w, n in zip(sample.gold, order, strict=True) if (n % folds == fold) == inside
        ]
        return replace(sample, gold={word: sample.gold[word] for word in words})

    answers: list[Answers] = [{} for _ in samples()]
    for fold in range(tested):
        fitted = tune([part(sample, fold, False) for sample in samples()], settings)
        for sample, found in zip(samples(), answers, strict=True):
            found |= analyses(part(sample, fold, True), fitted)
    return answers


def other_languages(settings: Settings) -> list[Answers]:
    fitted = without_each_language(samples(), settings)
    return [analyses(sample, fitted[sample.language]) for sample in samples()]


def f1s(answers: list[Answers]) -> list[float]:
    return [
        boundary_score(sample.gold, {word: cuts for word, (cuts, _) in found.items()}).f1
        for sample, found in zip(samples(), answers, strict=True)
    ]


def calibration(answers: list[Answers]) -> list[str]:
    """In each fifth of the scale: mean confidence, and the share of words wholly right."""
    confidence, right = np.array(
        [
            (sure, cuts in sample.gold[word])
            for sample, found in zip(samples(), answers, strict=True)
            for word, (cuts, sure) in found.items()
        ]
    ).T
    fifths = [np.minimum(5 * confidence, 4).astype(int) == fifth for fifth in range(5)]
    return [f"{confidence[f].mean():.2f} → {right[f].mean():.2f} ({f.sum():,})" for f in fifths]


def main() -> None:
    left_out = sys.argv[1:]
    settings = configure(overrides={f"voters.{name}.enabled": False for name in left_out})
    trials = {}
    if not left_out:
        trials["Fitted on these words"] = [analyses(sample, settings) for sample in samples()]
    trials["Fitted on other words"] = other_words(settings)
    trials["Fitted on other languages"] = other_languages(settings)
    header("Boundary F1", *LANGUAGES, "mean")
    for title, answers in trials.items():
        score_row(title, f1s(answers))
    header("Confidence → wholly right (words)", "0–0.2", "0.2–0.4", "0.4–0.6", "0.6–0.8", "0.8–1")
    for title, answers in trials.items():
        row(title, *calibration(answers))


if __name__ == "__main__":
    main()
