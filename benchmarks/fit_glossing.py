"""Fits the weights of glossing on the training sentences of every glossed track.

    python -m benchmarks.fit_glossing

It also writes, for each track, weights that were fitted without that track's language.
"""

import gc
import json
import pickle
from collections import defaultdict
from dataclasses import replace
from functools import cache

from benchmarks.choice_training import train
from benchmarks.tracks import DATA, KEPT
from learner.engine import Learner
from learner.interlinear.document import read_document
from learner.morphology.glossing.examples import Example, gathered
from learner.morphology.glossing.ranker import GLOSSES, PARSES, SHIPPED
from learner.store.annotations import Annotations, Lesson, Text
from learner.tasks.glossing.fit import glosser_of, trained_senses
from learner.types import Sentence

TRACKS = ("arp", "ctn", "ddo", "kgv", "lez", "nuk", "phl", "tab")
# How many sentences are taught, how many tokens are glossed, and whether raw text is learned first.
_TRIALS = (
    (8, 400, True),
    (30, 500, False),
    (100, 1000, False),
    (200, 600, True),
    (10**6, 1200, False),
)
_HELD_OUT = 300

Examples = dict[str, list[Example]]


@cache
def sentences_of(track: str, part: str = "train") -> tuple[Sentence, ...]:
    return read_document(DATA / "glossed" / track / f"{part}.txt.gz").sentences


def left_out_weights(track: str) -> str:
    path = KEPT / f"glossing-without-{track}.json"
    if not path.exists():
        main()
    return path.read_text("utf-8")


def examples_of(track: str) -> Examples:
    """The first sentences are taught, and later ones glossed."""
    sentences, found = sentences_of(track), defaultdict(list)
    size = min(len(sentences) // 5, _HELD_OUT)
    for number, (taught, tokens, learns) in enumerate(_TRIALS):
        taught = min(taught, len(sentences) - size)
        start = taught + (len(sentences) - size - taught) * number // (len(_TRIALS) - 1)
        held, learner = sentences[start : start + size], Learner()
        if learns:
            learner.learn_many(" ".join(t.word for t in own.tokens) for own in sentences[:1500])
            learner.consolidate()
        annotations = Annotations().after(Lesson(texts={"": Text.of(sentences[:taught])}))
        senses = trained_senses(annotations, annotations.sentences)
        model = replace(learner.model, annotations=annotations)
        glosser = glosser_of(learner.panel, model, senses, held)
        stride = max(round(sum(len(own.tokens) for own in held) / tokens), 1)
        for place in range(0, len(held), stride):
            for name, example in glosser.examples(place, held[place]):
                found[name].append(example)
    return dict(found)


def kept_examples(track: str) -> Examples:
    path = KEPT / f"glossing-{track}.pickle"
    if not path.exists():
        path.write_bytes(pickle.dumps(examples_of(track)))
    examples: Examples = pickle.loads(path.read_bytes())
    return examples


def fitted(examples: list[Examples]) -> str:
    def network(name: str, hidden: int, steps: int) -> object:
        return train(
            gathered([own for each in examples for own in each[name]]), hidden, steps
        ).to_json()

    state = {PARSES: network(PARSES, 32, 2500), GLOSSES: network(GLOSSES, 16, 1000)}
    return json.dumps(state, separators=(",", ":")).replace("],", "],\n") + "\n"


def main() -> None:
    gc.disable()
    KEPT.mkdir(parents=True, exist_ok=True)
    examples = {track: kept_examples(track) for track in TRACKS}
    SHIPPED.write_text(fitted(list(examples.values())), "utf-8")
    for track in TRACKS:
        others = [own for name, own in examples.items() if name != track]
        (KEPT / f"glossing-without-{track}.json").write_text(fitted(others), "utf-8")


if __name__ == "__main__":
    main()
