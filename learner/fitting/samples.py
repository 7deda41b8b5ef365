"""What the shipped weights are fitted on: variants of lexicons with gold, and made-up ones."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import replace

from learner.fitting.made_up import Language
from learner.fitting.stages import Sample
from learner.fitting.variety import in_syllables, part

# Beside the lexicon itself, whose weight is 1.
_PARTS, _SYLLABLES = 0.6, 0.15
_SIZES = (100, 600, 2500, 9000)
_MOST_IN_SYLLABLES = 10_000
_LANGUAGES, _SMALL_LANGUAGES, _GOLD_WORDS = 80, 160, 600
_TABLES = 60
_SMALL_SHARE = 0.15
# Spreads numbers evenly over 0 to 1.
_GOLDEN = 0.618034


def variants(sample: Sample, weight: float = 1.0) -> Iterator[Sample]:
    """Shorter texts of the sample's language, and the language in a syllabary."""
    counts, gold = sample.counts, sample.gold
    gold = {word: analyses for word, analyses in gold.items() if word not in sample.unseen}
    sizes = [size for size in _SIZES if 1.6 * size < len(counts)]
    for size in sizes:
        some, own = part(counts, gold, size, seed=size)
        name = f"{sample.name}/{size}"
        yield Sample(name, some, own, weight * _PARTS / len(sizes), later=_every(5, own))
    if len(counts) > _MOST_IN_SYLLABLES:
        counts, gold = part(counts, gold, _MOST_IN_SYLLABLES, seed=0)
    syllables, own = in_syllables(counts, gold)
    # A script that has no vowel letters, or is a syllabary already, hardly changes or is garbled.
    if 0.45 < sum(map(len, syllables)) / sum(map(len, counts)) < 0.8:
        yield Sample(f"{sample.name}/syllables", syllables, own, weight * _SYLLABLES)


def made_up(weight: float) -> Iterator[Sample]:
    """Texts of made-up languages; and tiny ones, like a table of forms or a stream's start."""
    for seed in range(_LANGUAGES):
        size = int(200 * 30 ** (seed * _GOLDEN % 1))
        counts, gold = Language(seed, size).text(size)
        some = dict(list(gold.items())[:: 1 + len(gold) // _GOLD_WORDS])
        yield Sample(f"made up/{seed}", counts, some, weight / _LANGUAGES, later=_every(7, some))
    for seed in range(_LANGUAGES, _LANGUAGES + _SMALL_LANGUAGES):
        size = int(2 * 20 ** (seed * _GOLDEN % 1))
        language = Language(seed, 300)
        counts, gold = language.paradigms(size)
        if seed % 2:
            others, more = language.text(2 * size)
            # So few words show no affix but those of the table, so only whole ones are added.
            whole = {word: count for word, count in others.items() if not more[word][0]}
            counts, gold = whole | counts, {word: more[word] for word in whole} | gold
        sample = Sample(f"made up/{seed}", counts, gold, _SMALL_SHARE * weight / 40)
        yield replace(sample, later=_every(1 + seed % 7, gold)) if size < 5 else sample


def tables_in_blocks(weight: float) -> Iterator[Sample]:
    """Tables of forms in a script whose few signs to a stem are easily taken for morphs."""
    for seed in range(_TABLES):
        stems = int(5 * 12 ** (seed * _GOLDEN % 1))
        counts, gold = Language(seed, 300, blocks=True).paradigms(stems)
        yield Sample(f"blocks/{seed}", counts, gold, weight / _TABLES)


def _every(step: int, words: Iterable[str]) -> frozenset[str]:
    return frozenset(list(words)[step - 1 :: step])
