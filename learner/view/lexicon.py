"""The words that a round takes as evidence, indexed by their beginnings, ends and letters."""

from __future__ import annotations

import pickle
from collections.abc import Callable, Hashable, Sequence
from functools import cached_property
from math import log
from threading import Lock
from typing import Any, TypeVar, cast
from weakref import WeakValueDictionary

import numpy as np

from learner.arrays import Ints
from learner.grammar.layout import Layout
from learner.kernels import trie

T = TypeVar("T")

# As `Numbering.number_contexts` needs.
_LETTER_BITS = 12
# Surprisals are whole numbers of these steps to a nat, so that they add up exactly.
STEPS_PER_NAT = 64


class Tables:
    """Values that are built on first use, once, whichever threads ask."""

    def __init__(self) -> None:
        self.built: dict[Hashable, Any] = {}
        self._locks: dict[Hashable, Lock] = {}

    def get(self, key: Hashable, build: Callable[[], T]) -> T:
        built: T | None = self.built.get(key)
        if built is None:
            with self._locks.setdefault(key, Lock()):
                if key not in self.built:
                    self.built[key] = build()
            return cast(T, self.built[key])
        return built

    def __getstate__(self) -> dict[str, Any]:
        """For the way from a worker. What a plugin keeps under a lambda is built again."""
        portable = {key: table for key, table in self.built.items() if _is_portable(key)}
        return {"built": portable, "_locks": {}}


def _is_portable(key: Hashable) -> bool:
    try:
        return bool(pickle.loads(pickle.dumps(key)) == key)
    except (pickle.PickleError, AttributeError, TypeError):
        return False


class Lexicon:
    """A string is a beginning or an end of some word; 0 is the number of all that are absent."""

    def __init__(self, words: Sequence[str], counts: Ints) -> None:
        self.words = words
        # The extra 0 answers for word number -1.
        self.counts = np.append(counts, 0).astype(np.float32)
        self.layout = layout = Layout(words)
        self.scale = log(len(words) + 20)
        self.tables = Tables()
        # The lexicon as a view, for as long as some other view holds it.
        self.views: WeakValueDictionary[str, Any] = WeakValueDictionary()
        self.tries = trie.Edges(), trie.Edges()
        strings = self.strings(layout, grow=True)
        self.string_count = self.tries[0].size + self.tries[1].size
        self.word_of_string = np.full(self.string_count, -1, np.int32)
        self.word_of_string[strings[0, layout.ends]] = np.arange(len(words))
        self.word_of_string[strings[1, layout.starts]] = np.arange(len(words))

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "views"}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state, views=WeakValueDictionary())

    def strings(self, layout: Layout, grow: bool = False) -> Ints:
        """The numbers of what stands before each slot, and of what stands after it."""
        nodes = np.empty((2, len(layout.text)), np.int32)
        for backward, edges in enumerate(self.tries):
            trie.walk(edges, layout.text.data, nodes[backward].data, bool(backward), grow)
        nodes[1] += (nodes[1] > 0) * np.int32(self.tries[0].size)
        return nodes

    @cached_property
    def _letter_counts(self) -> Ints:
        counts = np.append(np.bincount(self.layout.text, minlength=1), 0)
        counts[0] = 0
        return counts

    @cached_property
    def letter_numbers(self) -> Ints:
        """By code point, clipped: from 2 for the commonest, 1 for any other, and 0 for none."""
        counts = self._letter_counts
        present = np.flatnonzero(counts)
        common = present[np.argsort(-counts[present], kind="stable")][: 2**_LETTER_BITS - 2]
        numbers = np.ones(len(counts), np.int16)
        numbers[0] = 0
        numbers[common] = np.arange(2, len(common) + 2)
        return numbers

    @cached_property
    def surprisals(self) -> Ints:
        """By code point, clipped: −ln of the letter's share of all letters."""
        counts = self._letter_counts
        steps: Ints = np.rint(STEPS_PER_NAT * np.log((counts.sum() + 25) / (counts + 1)))
        steps[0] = 0
        return steps.astype(np.int32)
