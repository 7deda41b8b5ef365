"""The size in bits of the stored words under their analyses: one figure for every profile."""

from collections import Counter
from math import fsum, log2

import numpy as np


def description_length(words: list[str], marks: list[bytes]) -> float:
    """Each morph spelled once, and each word type as pointers to its morphs and an end mark."""
    text = "".join(words)
    starts = np.flatnonzero(np.frombuffer(b"".join(marks), np.uint8)).tolist()
    morphs = Counter(map(text.__getitem__, map(slice, starts, [*starts[1:], len(text)])))
    spelling = [*Counter("".join(morphs)).values(), len(morphs)]
    pointers = [*morphs.values(), len(words)]
    return _bits(spelling) + _bits(pointers)


def _bits(counts: list[int]) -> float:
    total = sum(counts)
    return fsum(times * n * log2(total / n) for n, times in Counter(counts).items() if n)
