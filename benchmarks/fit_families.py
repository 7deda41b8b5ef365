"""Fits the weights of the family cues to lemma gold and writes them into the package.

    python -m benchmarks.fit_families [--held-out]

--held-out writes nothing: it scores each language with weights fitted on the other language, and
then each half of its words with weights that have not seen that half's gold.
"""

import json
import sys
import warnings
from collections.abc import Iterator
from copy import copy
from dataclasses import dataclass
from importlib.resources import files
from pathlib import Path

import numpy as np
from sklearn.exceptions import ConvergenceWarning
from sklearn.neural_network import MLPClassifier

from benchmarks.structure_data import learned, track_input, track_lemmas
from learner.arrays import Floats, Ints, State
from learner.corpus.batch import Batch
from learner.evaluation.measures import conflation_sets, family_score
from learner.tasks.families import WEIGHTS_FILE, cluster, related
from learner.tasks.families.cues import PairCues

HIDDEN_UNITS = 24
# Scaling up a cue that hardly varies in these languages would let it run wild in another.
MIN_DEVIATION = 0.5
PAIRS_PER_LEXICON = 30_000


@dataclass
class Lexicon:
    language: str
    name: str
    weight: float
    batches: list[Batch]
    lemmas: dict[str, set[str]]

    def __post_init__(self) -> None:
        grammar = learned(self.batches, off=("collapse", "categories", "families")).grammar
        self.words = grammar.store.words
        self.lemmas = {word: self.lemmas[word] for word in self.words if word in self.lemmas}
        pairs = PairCues(grammar)
        self.variants, self.cues = pairs.variants, pairs.all()
        self.fitted = [name for name in self.cues if name != "meaning"]

    def examples(self) -> tuple[Floats, Ints, Floats]:
        """Cues, labels and weights. As in the score, a word in a small family counts for more."""
        sets = conflation_sets(self.lemmas, {word: word for word in self.lemmas})
        worth = np.array([1 / len(sets[word][0]) if word in sets else 0 for word in self.words])
        one, other = self.variants.words
        used = np.flatnonzero(worth[one] * worth[other])
        used = np.random.default_rng(0).permutation(used)[:PAIRS_PER_LEXICON]
        pairs = zip(one[used].tolist(), other[used].tolist(), strict=True)
        labels = [self.words[b] in sets[self.words[a]][0] for a, b in pairs]
        weights = np.sqrt(worth[one[used]] + worth[other[used]])
        cues = np.array([self.cues[name][used] for name in self.fitted]).T
        return cues, np.array(labels), weights * self.weight / weights.sum()

    def half(self, parity: int) -> "Lexicon":
        """Half of the gold, by first letter, so that no pair of variants is parted."""
        half = copy(self)
        half.lemmas = {w: lemmas for w, lemmas in self.lemmas.items() if ord(w[0]) % 2 == parity}
        return half

    def f1(self, weights: State) -> float:
        families = map(str, cluster(self.variants, related(self.cues, weights)))
        return family_score(self.lemmas, dict(zip(self.words, families, strict=True))).f1


def first_words(batches: list[Batch], count: int) -> Iterator[Batch]:
    for batch in batches:
        if count > 0:
            yield batch.split(count)[0]
        count -= len(batch.words)


def as_word_list(batches: list[Batch]) -> list[Batch]:
    return [Batch(batch.words, counts=[1] * len(batch.words)) for batch in batches]


def lexicons() -> Iterator[Lexicon]:
    """Short texts and word lists too, so that the weights serve them as well."""
    for track, weight, sizes in (("childes", 3.0, (3000, 60_000)), ("lat", 1.5, (1500, 12_000))):
        text, lemmas = track_input(track), track_lemmas(track)
        yield Lexicon(track, track, weight, text, lemmas)
        yield Lexicon(track, f"{track}, as a word list", weight / 5, as_word_list(text), lemmas)
        for size, share in zip(sizes, (0.03, 0.15), strict=True):
            start = list(first_words(text, size))
            yield Lexicon(track, f"{track}, {size:,} tokens", weight * share, start, lemmas)


def fit(some: list[Lexicon]) -> State:
    cues, labels, weights = map(np.concatenate, zip(*(x.examples() for x in some), strict=True))
    mean, deviation = cues.mean(axis=0), cues.std(axis=0).clip(MIN_DEVIATION)
    network = MLPClassifier(
        (HIDDEN_UNITS,),
        alpha=0.3,
        batch_size=1000,
        learning_rate_init=0.004,
        max_iter=25,
        random_state=0,
    )
    with warnings.catch_warnings(action="ignore", category=ConvergenceWarning):
        network.fit((cues - mean) / deviation, labels, sample_weight=weights / weights.mean())

    def short(values: Floats) -> list[float]:
        return [round(value, 3) + 0.0 for value in values.tolist()]

    rows = network.coefs_[0] / deviation[:, None]
    return {
        "cues": dict(zip(some[0].fitted, map(short, rows), strict=True)),
        "bias": short(network.intercepts_[0] - mean @ rows),
        "output": short(network.coefs_[1][:, 0]),
        "intercept": short(network.intercepts_[1])[0],
    }


def held_out(everything: list[Lexicon]) -> None:
    halves = [[lexicon.half(parity) for lexicon in everything] for parity in (0, 1)]
    crossed = [fit(half) for half in reversed(halves)]
    print(f"{'':10} other languages  other words")
    for number, lexicon in enumerate(everything):
        if lexicon.name == lexicon.language:
            abroad = lexicon.f1(fit([x for x in everything if x.language != lexicon.language]))
            unseen = [half[number].f1(w) for half, w in zip(halves, crossed, strict=True)]
            print(f"{lexicon.name:10} {abroad:15.1f} {sum(unseen) / 2:12.1f}", flush=True)


def main() -> None:
    everything = list(lexicons())
    if "--held-out" in sys.argv:
        held_out(everything)
        return
    weights = fit(everything)
    text = json.dumps(weights).replace("], ", "],\n ").replace("]}, ", "]},\n ")
    Path(str(files("learner.tasks.families") / WEIGHTS_FILE)).write_text(text + "\n", "utf-8")
    for lexicon in everything:
        alone = family_score(lexicon.lemmas, {word: word for word in lexicon.lemmas}).f1
        print(f"{lexicon.name:28} {lexicon.f1(weights):5.1f}   every word alone {alone:5.1f}")


if __name__ == "__main__":
    main()
