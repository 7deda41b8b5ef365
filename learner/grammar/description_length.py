"""The size in bits of the stored words under their analyses: one figure for every profile."""

import numpy as np

from learner.arrays import Ints
from learner.grammar.layout import letter_codes, number_morphs


def description_length(words: list[str], role_codes: list[bytes]) -> float:
    """Each morph spelled once, and each word type as pointers to its morphs and an end mark."""
    letters = letter_codes("".join(words))
    starts = np.flatnonzero(np.frombuffer(b"".join(role_codes), np.uint8))
    morphs = number_morphs(letters, starts)
    _, first, uses = np.unique(morphs, return_index=True, return_counts=True)
    is_first = np.bincount(first, minlength=len(starts)) > 0
    spelled = letters[np.repeat(is_first, np.diff(starts, append=len(letters)))]
    return _bits(np.append(np.bincount(spelled), len(uses))) + _bits(np.append(uses, len(words)))


def _bits(counts: Ints) -> float:
    counts = np.sort(counts[counts > 0])
    return float((counts * np.log2(counts.sum() / counts)).sum())
