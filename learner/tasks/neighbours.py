"""Which elements stand next to each other on the tape."""

import numpy as np

from learner.arrays import Ints
from learner.model import Model, TaskResult

# Hu et al. leave the commonest words as they are: no class predicts their contexts.
COMMON_WORDS = 200
NO_CONTEXT = (
    "the input has no running text, so the semantic check, signature collapse and categories "
    "have no context to read; families come from the morphology alone"
)


def has_context(model: Model) -> bool:
    """Whether any two words stand together, which they never do in a word list."""
    is_word = model.store.history.entries >= 0
    return bool((is_word[1:] & is_word[:-1]).any())


def without_context(task: str) -> TaskResult:
    return TaskResult(task, notice=NO_CONTEXT)


def commonest_words(model: Model) -> list[int]:
    counts = model.store.counts
    # In a small lexicon they would leave no words for the signatures.
    size = min(COMMON_WORDS, len(counts) // 10)
    commonest: list[int] = np.argsort(-counts, kind="stable")[:size].tolist()
    return commonest


def adjacent_counts(history: Ints, element_of: Ints, size: int) -> Ints:
    """How often element i stands just before element j, given each word's element or -1.

    The last two rows and columns are for every other word and for the ends of utterances.
    """
    # The tape's FORGOTTEN and BREAK are -2 and -1, so they pick the two extra entries.
    table = np.append(np.where(element_of < 0, size, element_of), (size, size + 1))
    elements = table.astype(np.int32)[history]
    counts = np.bincount(elements[:-1] * (size + 2) + elements[1:], minlength=(size + 2) ** 2)
    return counts.reshape(size + 2, size + 2)
