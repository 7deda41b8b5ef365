"""Small parts of a lexicon for `tune`, as a stream starts small and some inputs stay so."""

from bisect import bisect_left
from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from learner.arrays import Ints
from learner.grammar.hypothesis import Cuts, cut_word

_STRETCHES = (10, 30, 100, 300, 1000, 3000)
_STEMS = (1, 2, 4, 8, 16, 40)
_DRAWS = 6
# Beside a whole lexicon, whose weight is 1.
_WEIGHT = 0.003


def small_lexicons(
    words: Sequence[str], counts: Ints, gold: Mapping[str, list[Cuts]]
) -> Iterator[tuple[list[str], float]]:
    """Word lists and their weights: like the start of a stream, or like a table of paradigms."""
    random = np.random.default_rng(0)
    count = dict(zip(words, counts.tolist(), strict=True))
    shares = counts / counts.sum()
    ordered = sorted(words)
    labelled = sorted(word for word in gold if word in count)

    def stretch(size: int) -> list[str]:
        drawn = random.choice(len(words), size, replace=False, p=shares)
        return [words[number] for number in drawn]

    def relatives(word: str) -> list[str]:
        stem = max(cut_word(word, gold[word][0]), key=len)
        found = ordered[bisect_left(ordered, stem) : bisect_left(ordered, stem + "\U0010ffff")]
        return [word, *sorted(found, key=lambda other: -count[other])[:4]]

    for size in _STRETCHES:
        for _ in range(_DRAWS if size < 1000 else 1):
            if 2 * size < np.count_nonzero(counts):
                some = stretch(size)
                if any(word in gold for word in some):
                    yield some, _WEIGHT * (1 if size < 1000 else _DRAWS)
    inflected = [word for word in labelled if gold[word][0]]
    for stems in _STEMS * _DRAWS:
        if stems < min(len(inflected), int(np.count_nonzero(counts))):
            drawn = random.choice(len(inflected), stems, replace=False)
            table = [word for number in drawn for word in relatives(inflected[number])]
            yield list(dict.fromkeys(table + stretch(stems))), _WEIGHT
