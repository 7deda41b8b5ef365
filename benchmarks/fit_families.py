"""Fits the weights of the family cues to lemma gold and writes them into the package.

    python -m benchmarks.fit_families [--held-out]

--held-out writes nothing: it scores each language with weights fitted on all the others.
"""

import json
import sys
import warnings
from collections.abc import Iterable, Sequence
from importlib.resources import files
from pathlib import Path
from statistics import fmean

import numpy as np
import snowballstemmer
from sklearn.exceptions import ConvergenceWarning
from sklearn.neural_network import MLPClassifier

from benchmarks.family_data import TRACKS, TREEBANKS, Sample, samples
from benchmarks.tracks import header, row
from learner.arrays import Flags, Floats, State
from learner.evaluation.measures import family_score
from learner.one_thread import one_thread
from learner.tasks.families import WEIGHTS_FILE, verdicts
from learner.tasks.families.network import Inputs
from learner.tasks.families.pairs import candidates

HIDDEN_UNITS = {"partings": 12, "pairs": 24, "feedback": 32}
EXAMPLES_PER_TRACK = {"partings": 8000, "pairs": 20_000, "feedback": 20_000}
EPOCHS, DECAY, NOISE = 15, 0.3, 0.25
# Scaling up a cue that hardly varies in these languages would let it run wild in another.
MIN_DEVIATION = 0.15
SNOWBALL = {
    "spa-ud": "spanish",
    "est-ud": "estonian",
    "tur-ud": "turkish",
    "eus-ud": "basque",
    "pol-ud": "polish",
    "deu-ud": "german",
    "hun-ud": "hungarian",
    "lit-ud": "lithuanian",
    "gle-ud": "irish",
    "childes": "english",
}

# The cues of each end; labels, and weights, which are 0 where there is no gold.
Examples = tuple[Sequence[Inputs], Flags, Floats]


def parting_examples(sample: Sample, cues: Sequence[Inputs]) -> Examples:
    """A parting is true if its word parts there from a relative."""
    labels, judged = [], []
    for partings in sample.evidence.ends:
        has_gold = 1.0 * (sample.worth[partings.word] > 0)
        one, other = candidates(partings, has_gold, 0.5, partners=300)
        true = sample.are_related(partings.word[one], partings.word[other])
        both = np.append(one, other)
        labels.append(np.bincount(both, np.tile(true, 2), len(partings)) > 0)
        judged.append(1.0 * (np.bincount(both, minlength=len(partings)) > 0))
    return cues, np.concatenate(labels), np.concatenate(judged)


def pair_examples(sample: Sample, cues: Sequence[Inputs]) -> Examples:
    one, other = sample.evidence.one, sample.evidence.other
    first, second = sample.worth[one], sample.worth[other]
    return cues, sample.are_related(one, other), (first + second) * (first * second > 0)


def fit_stage(stage: str, some: Sequence[Sample], examples: Iterable[Examples]) -> State:
    random, parts = np.random.default_rng(0), []
    for sample, (cues, labels, worth) in zip(some, examples, strict=True):
        limit = int(EXAMPLES_PER_TRACK[stage] * min(sample.weight, 2))
        used = np.sort(random.permutation(np.flatnonzero(worth))[:limit])
        if not len(used):
            continue
        names, size = list(cues[0]), len(next(iter(cues[0].values())))
        by_end = zip(cues, (used[used < size], used[used >= size] - size), strict=True)
        rows = np.hstack([[end[name][own] for name in names] for end, own in by_end], dtype="f").T
        parts.append((rows, labels[used], worth[used] * sample.weight / worth[used].sum()))
    inputs, labels, weights = map(np.concatenate, zip(*parts, strict=True))
    mean, deviation = inputs.mean(axis=0), inputs.std(axis=0).clip(MIN_DEVIATION)
    noisy = (inputs - mean) / deviation + NOISE * random.standard_normal(inputs.shape, np.float32)
    network = MLPClassifier(
        (HIDDEN_UNITS[stage],),
        alpha=DECAY,
        batch_size=500,
        learning_rate_init=0.004,
        max_iter=EPOCHS,
        random_state=0,
        warm_start=True,
    )
    with warnings.catch_warnings(action="ignore", category=ConvergenceWarning):
        network.fit(noisy, labels, sample_weight=weights / weights.mean())
        # A few small steps settle what the large ones leave jittering.
        network.set_params(learning_rate_init=0.0003, max_iter=3)
        network.fit(noisy, labels, sample_weight=weights / weights.mean())

    def short(values: Floats) -> list[float]:
        return [round(value, 3) + 0.0 for value in values.tolist()]

    rows = network.coefs_[0] / deviation[:, None]
    return {
        "cues": dict(zip(names, map(short, rows), strict=True)),
        "bias": short(network.intercepts_[0] - mean @ rows),
        "output": short(network.coefs_[1][:, 0]),
        "intercept": short(network.intercepts_[1])[0],
    }


def fit(some: Sequence[Sample]) -> State:
    by_end = [sample.evidence.of_partings() for sample in some]
    partings = fit_stage("partings", some, map(parting_examples, some, by_end))
    cues = [
        sample.evidence.of_pairs(ends, verdicts(partings, ends))
        for sample, ends in zip(some, by_end, strict=True)
    ]
    pairs = fit_stage("pairs", some, map(pair_examples, some, cues))
    again = (s.evidence.of_beliefs(verdicts(pairs, own)) for s, own in zip(some, cues, strict=True))
    feedback = fit_stage("feedback", some, map(pair_examples, some, again))
    return {"partings": partings, "pairs": pairs, "feedback": feedback}


def snowball(sample: Sample) -> float:
    stem = snowballstemmer.stemmer(SNOWBALL[sample.track]).stemWord
    return family_score(sample.lemmas, {word: stem(word) for word in sample.lemmas}).f1


def print_table(whole: list[Sample], title: str, scores: dict[str, float]) -> None:
    lines = {
        title: scores,
        "Every word alone": {
            s.track: family_score(s.lemmas, {w: w for w in s.lemmas}).f1 for s in whole
        },
        "Snowball": {s.track: snowball(s) for s in whole if s.track in SNOWBALL},
    }
    header(
        "Family F1", *(t.removesuffix("-ud") for t in TRACKS), "Ten treebanks", "Snowball's nine"
    )
    for name, line in lines.items():
        means = [
            fmean(line[track] for track in tracks) if line.keys() >= set(tracks) else ""
            for tracks in (TREEBANKS, [track for track in TREEBANKS if track in SNOWBALL])
        ]
        row(name, *(line.get(track, "") for track in TRACKS), *means)


def main() -> None:
    everything = list(samples())
    whole = [sample for sample in everything if sample.is_whole]
    if "--held-out" in sys.argv:
        scores = {s.track: s.f1(fit([x for x in everything if x.track != s.track])) for s in whole}
        print_table(whole, "Fitted without that language", scores)
        return
    weights = fit(everything)
    text = json.dumps(weights).replace("], ", "],\n ").replace("}, ", "},\n ")
    Path(str(files("learner.tasks.families") / WEIGHTS_FILE)).write_text(text + "\n", "utf-8")
    print_table(whole, "Shipped weights", {sample.track: sample.f1(weights) for sample in whole})


if __name__ == "__main__":
    with one_thread():
        main()
