"""Changes to the counts that hold no election, and so need no plugin."""

from itertools import repeat

import numpy as np

from learner.arrays import Ints
from learner.corpus.batch import Batch
from learner.grammar.grammar import Grammar
from learner.grammar.hypothesis import marks_around
from learner.grammar.tape import BREAK, FORGOTTEN, Tape

# Forgetting renumbers every word, so it frees a good share of the lexicon at a time.
_SHARE_KEPT = 0.8


def store_uncut(grammar: Grammar, words: list[str]) -> Ints:
    """The number of each word, once the new ones are stored: whole, unless they were taught."""
    store, taught = grammar.store, grammar.lessons
    numbers = np.fromiter(map(store.index.get, words, repeat(-1)), np.int32, len(words))
    unknown = np.flatnonzero(numbers < 0)
    heard = [words[position] for position in unknown.tolist()]
    if new := list(dict.fromkeys(heard)):
        marks = [marks_around(len(word), taught.get(word, ()), 0) for word in new]
        store.add(new, marks, np.zeros(len(new)))
        grammar.totals.arrivals += len(new)
        numbers[unknown] = [store.index[word] for word in heard]
    return numbers


def count_uncut(grammar: Grammar, batch: Batch, max_words: int) -> None:
    grammar.count(batch, store_uncut(grammar, batch.words))
    if len(grammar.store) > max_words:
        make_room(grammar, max_words)


def make_room(grammar: Grammar, max_words: int, *, spare_long_term: bool = False) -> None:
    grammar.forget(int(max_words * _SHARE_KEPT), spare_long_term=spare_long_term)


def take_back(grammar: Grammar, batch: Batch, tape_tokens: int) -> None:
    """Undo the counting of the words and ends that closed a file. Words may be renumbered.

    `totals.items` stays, since it is the stream's clock.
    """
    store, totals = grammar.store, grammar.totals
    numbers = [store.index.get(word, FORGOTTEN) for word in batch.words]
    for number, count in zip(numbers, batch.counts or repeat(1), strict=False):
        if number != FORGOTTEN:
            count = min(count, int(store.counts[number]))
            store.counts[number] -= count
            totals.tokens -= count
    for word, tag in zip(batch.words, batch.tags or (), strict=False):
        if tag in (tags := grammar.tags.get(word, {})):
            tags[tag] -= 1
            grammar.tags[word] = {name: times for name, times in tags.items() if times}
    totals.utterances -= min(len(batch.ends), totals.utterances)

    taped, last = grammar.tape.entries, numbers + [BREAK] * len(batch.ends)
    if batch.counts is None and last and taped[-len(last) :].tolist() == last:
        grammar.tape = Tape(tape_tokens)
        grammar.tape.extend(taped[: -len(last)])
    if unheard := [n for n in numbers if n != FORGOTTEN and not store.counts[n]]:
        grammar.keep(np.setdiff1d(np.arange(len(store)), unheard))
    grammar.tags = {word: tags for word, tags in grammar.tags.items() if tags}
