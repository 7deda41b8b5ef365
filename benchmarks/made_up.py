"""Made-up languages whose only morphology is inflection, with the lemma of every word.

They show the fit what no treebank does: a tiny lexicon of full paradigms, a stem with hundreds of
forms, and inflection by prefixes alone.
"""

from dataclasses import dataclass
from random import Random

from learner.corpus.batch import Batch

CONSONANTS, VOWELS = "ptkbdgmnslrvzh", "aeiou"


@dataclass(frozen=True)
class Shape:
    """`prefixes` and `suffixes` give the number of affixes in each slot, from the stem outwards."""

    stems: int
    tokens: int
    prefixes: tuple[int, ...] = ()
    suffixes: tuple[int, ...] = ()
    # The chance that a slot is filled; at 1, no stem is a word.
    filled: float = 0.6


SHAPES = (
    Shape(3, 100, suffixes=(2,)),
    Shape(6, 300, suffixes=(3,)),
    Shape(15, 2000, suffixes=(7,), filled=1),
    Shape(20, 2000, prefixes=(5,), filled=1),
    Shape(40, 3000, suffixes=(4,), filled=0.8),
    Shape(80, 3000, prefixes=(4, 3), suffixes=(2,)),
    Shape(60, 20_000, suffixes=(2, 5, 6)),
    Shape(200, 12_000, suffixes=(3, 3, 6, 6), filled=0.5),
    Shape(400, 8000, prefixes=(4, 6), filled=0.8),
)


def language(shape: Shape, seed: int) -> tuple[list[Batch], dict[str, set[str]]]:
    random = Random(seed)

    def spelled(*patterns: str) -> str:
        return "".join(
            random.choice(VOWELS if c == "V" else CONSONANTS) for c in random.choice(patterns)
        )

    def slots(sizes: tuple[int, ...], *patterns: str) -> list[list[str]]:
        return [[spelled(*patterns) for _ in range(size)] for size in sizes]

    def affixes(side: list[list[str]]) -> list[str]:
        return [random.choice(slot) for slot in side if random.random() < shape.filled]

    stems = [spelled("CVC", "CVCC", "CVCVC", "VCVC", "CVCCVC") for _ in range(shape.stems)]
    prefixes = slots(shape.prefixes, "V", "CV", "CV", "CVC")
    suffixes = slots(shape.suffixes, "V", "VC", "VC", "CV", "CVC", "VCVC")
    lemmas: dict[str, set[str]] = {}
    words = []
    for stem in random.choices(stems, [1 / (n + 3) for n in range(len(stems))], k=shape.tokens):
        words.append("".join([*reversed(affixes(prefixes)), stem, *affixes(suffixes)]))
        lemmas.setdefault(words[-1], set()).add(stem)
    return [Batch.of(words[start : start + 6] for start in range(0, len(words), 6))], lemmas
