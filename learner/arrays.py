"""Names for the array types in use, and for the plain data that a snapshot holds."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.integer[Any]]
Floats = NDArray[np.floating[Any]]
Flags = NDArray[np.bool_]

# Only None, bool, int, float, str, bytes, lists, dicts with string keys, and numeric arrays.
State = dict[str, Any]


def sigmoid(log_odds: Floats) -> Floats:
    probability: Floats = 0.5 + 0.5 * np.tanh(0.5 * log_odds)
    return probability


def logit(probability: Floats, margin: float = 1e-4) -> Floats:
    return np.log((probability + margin) / (1 - probability + margin))


def join_words(words: list[str]) -> str:
    """One string packs and unpacks far faster than a list of them."""
    return "\n".join(words)


def unjoin_words(text: str) -> list[str]:
    return text.split("\n") if text else []
