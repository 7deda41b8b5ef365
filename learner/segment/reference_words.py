"""Which of the stored words a rescoring pass counts as its evidence."""

from zlib import crc32

import numpy as np

from learner.arrays import Ints
from learner.store.words import Store

# The commonest words are the evidence, up to so many letters. This bounds a pass's memory.
MAX_LETTERS = 1_200_000
# In the middle of a stream, which holds the tables of the pass before meanwhile.
INTERIM_LETTERS = 450_000


def reference_words(store: Store, most_letters: int) -> Ints:
    """Their numbers, in the order of their spelling.

    At `max_words`, the words attested once are mostly junk, which would swamp the counts of types.
    They are left out then, unless they are most of the input, as in a plain word list.
    """
    words, counts = store.words, store.counts
    numbers = np.arange(len(words))
    if store.totals.forgotten_words and 2 * (counts == 1).sum() < counts.sum(dtype=float):
        numbers = np.flatnonzero(counts > 1)
    lengths = np.fromiter(map(len, words), np.int64, len(words))
    if lengths[numbers].sum() > most_letters:
        # Among equally common words, those that start alike go together, to keep paradigms whole.
        starts = (words[number][:4].encode("utf-8", "replace") for number in numbers.tolist())
        numbers = numbers[np.lexsort((np.fromiter(map(crc32, starts), np.int64), -counts[numbers]))]
        numbers = numbers[np.cumsum(lengths[numbers]) <= most_letters]
    return np.array(sorted(numbers.tolist(), key=words.__getitem__), np.intp)
