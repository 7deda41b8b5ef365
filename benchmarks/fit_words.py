"""Fits the word finder's shipped weights, and with `left-out` those that measure it.

Each stage is fitted on the beliefs that the stages before it give.
"""

import sys
from collections import Counter
from collections.abc import Iterator, Sequence

import numpy as np

from benchmarks.tracks import KEPT, ROOT
from benchmarks.word_data import FOLDS, Corpus, boundaries, corpora
from benchmarks.word_training import Example, Recipe, train
from learner.arrays import Floats
from learner.wordfinder.evidence import LONGEST_UTTERANCE, Evidence, Utterance, vowels_of
from learner.wordfinder.weights import SHIPPED, SUFFIX, Stage, to_text

STAGES = 3
# An utterance that is heard n times weighs n to this power.
_REPEATS = 0.6
_ABOUT = "Fitted by benchmarks/fit_words.py; see docs/unspaced.md."


class Sample:
    """A corpus's distinct utterances, each with its commonest gold boundaries."""

    def __init__(self, corpus: Corpus) -> None:
        readings: dict[str, Counter[tuple[int, ...]]] = {}
        for words in corpus.utterances:
            if len(text := "".join(words)) <= LONGEST_UTTERANCE:
                readings.setdefault(text, Counter())[(*boundaries(words), len(text))] += 1
        self.utterances, self.gold = [], []
        for text, counts in readings.items():
            self.utterances.append(Utterance.unread(np.array([*map(ord, text)], np.int32), STAGES))
            self.utterances[-1].times = counts.total()
            self.gold.append(np.bincount(counts.most_common(1)[0][0]).astype(np.float32))
        weights = np.array([each.times**_REPEATS for each in self.utterances])
        self.weights: Floats = corpus.weight * weights / (weights @ [*map(len, readings)])

    def examples(self, earlier: Sequence[Stage]) -> Iterator[Example]:
        """For the stage after these, the last of which has not been applied yet."""
        stage = len(earlier)
        evidence = Evidence(stage + 1, vowels_of(self.utterances))
        for utterance in self.utterances:
            evidence.add(utterance)
        for utterance in self.utterances if earlier else ():
            with evidence.without(utterance):
                evidence.judge(utterance, earlier, stage - 1)
        features = evidence.features
        for utterance, gold in zip(self.utterances, self.gold, strict=True):
            with evidence.without(utterance):
                features.describe_letters()
                if not earlier:
                    yield Example(evidence.first[: len(gold) - 2].astype(np.int8), gold[1:-1])
                    continue
                nodes, arcs = features.describe_lattice(stage - 1, utterance.beliefs[stage - 1])
                evidence.boundaries[nodes - 1] = 0
                yield Example(
                    evidence.boundaries[:nodes].astype(np.int8),
                    gold[np.array(features.offsets[1 : nodes + 1])],
                    evidence.words[:arcs].astype(np.int8),
                    np.array(features.arcs[:arcs]),
                )


def fit(chosen: Sequence[Corpus]) -> str:
    samples = [Sample(corpus) for corpus in chosen]
    weights = np.concatenate([sample.weights for sample in samples])
    stages: list[Stage] = []
    for _ in range(STAGES):
        examples = [example for sample in samples for example in sample.examples(stages)]
        stages.append(train(examples, weights, Recipe()))
    return to_text(stages, _ABOUT)


def main() -> None:
    everything = list(corpora())
    if sys.argv[1:] != ["left-out"]:
        (ROOT / "config" / f"{SHIPPED}{SUFFIX}").write_text(fit(everything), "utf-8")
        return
    KEPT.mkdir(parents=True, exist_ok=True)
    for fold in FOLDS:
        text = fit([corpus for corpus in everything if corpus.language not in fold])
        (KEPT / f"words-without-{'-'.join(fold)}{SUFFIX}").write_text(text, "utf-8")
        print("fitted without", *fold, flush=True)


if __name__ == "__main__":
    main()
