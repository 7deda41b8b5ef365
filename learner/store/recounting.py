"""Changes to a store that hold no election, and so need no plugin."""

from itertools import repeat

import numpy as np

from learner.arrays import Ints
from learner.corpus.batch import Batch
from learner.store.analyses import Analyses
from learner.store.history import BREAK, FORGOTTEN
from learner.store.words import Store

# Forgetting renumbers every word, so it frees a good share of the store at a time.
SHARE_KEPT = 0.8
# A long-term word outlasts a short-term word that is this many times as frequent.
_LONG_TERM_ADVANTAGE = 20


def numbers_of(store: Store, words: list[str]) -> Ints:
    """With -1 for each word that is not stored."""
    return np.fromiter(map(store.index.get, words, repeat(-1)), np.int32, len(words))


def store_new(
    store: Store, words: list[str], numbers: Ints, analyses: Analyses | None = None
) -> list[str]:
    """Store the words whose number is -1, whole unless they are analysed, and number them."""
    unknown = np.flatnonzero(numbers < 0)
    attested = [words[position] for position in unknown.tolist()]
    if new := list(dict.fromkeys(attested)):
        store.add(new, analyses or Analyses.whole(new))
        store.totals.arrivals += len(new)
        numbers[unknown] = numbers_of(store, attested)
    return new


def count_whole(store: Store, batch: Batch) -> None:
    """Count a batch, and store its new words with no analysis."""
    numbers = numbers_of(store, batch.words)
    store_new(store, batch.words, numbers)
    store.count(batch, numbers)


def least_forgettable(store: Store, keep: int, *, spare_long_term: bool) -> Ints:
    """The numbers of so many words: the rarest are left out, and the oldest among equals."""
    worth = store.counts * np.where(store.long_term & spare_long_term, _LONG_TERM_ADVANTAGE, 1.0)
    return np.sort(np.argsort(worth, kind="stable")[len(store) - keep :])


def uncount(store: Store, batch: Batch) -> Ints:
    """Undo the counting of the words and ends that closed a file; gives the words still attested.

    `totals.items` stays, since it is the stream's clock.
    """
    totals = store.totals
    numbers = [store.index.get(word, FORGOTTEN) for word in batch.words]
    for number, count in zip(numbers, batch.counts or repeat(1), strict=False):
        if number != FORGOTTEN:
            count = min(count, int(store.counts[number]))
            store.counts[number] -= count
            totals.tokens -= count
    for word, tag in zip(batch.words, batch.tags or (), strict=False):
        if tag in (tags := store.tags.get(word, {})):
            tags[tag] -= 1
            store.tags[word] = {name: times for name, times in tags.items() if times}
            if not store.tags[word]:
                del store.tags[word]
    totals.utterances -= min(len(batch.ends), totals.utterances)
    if batch.counts is None:
        store.history.take_back(numbers + [BREAK] * len(batch.ends))
    unattested = [n for n in numbers if n != FORGOTTEN and not store.counts[n]]
    return np.setdiff1d(np.arange(len(store)), unattested)
