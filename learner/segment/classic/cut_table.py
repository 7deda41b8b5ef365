"""Every possible cut of some words, with the statistics that cut voters read.

A cut parts a word into L and R. All counts are over word types and leave out the word itself.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any
from weakref import proxy

import numpy as np
from numpy.typing import NDArray

from learner.arrays import Flags, Floats, Ints
from learner.grammar.layout import Layout
from learner.kernels.trie import best_substrings
from learner.segment.classic.basis import Basis
from learner.segment.classic.code_model import cut_odds
from learner.segment.classic.word_statistics import SHORTEST_STEM, Trie, n_log_n

if TYPE_CHECKING:
    from learner.model import Model


class Side:
    """The string on one side of each slot: L, or R. Arrays are by slot.

    `inward` is the step from a slot to the one where this string is a letter longer.
    """

    def __init__(self, table: CutTable, trie: Trie, nodes: Ints) -> None:
        # Weak, so that a table's arrays are freed as soon as it is dropped.
        self._table: CutTable = proxy(table)
        self.trie = trie
        self.nodes = nodes
        self.inward = -1 if trie.backward else 1
        self._longer = np.arange(self.inward, len(nodes) + self.inward)
        self.length = table.layout.after if trie.backward else table.layout.before
        self.rest_length = table.layout.before if trie.backward else table.layout.after

    @property
    def _opposite(self) -> Side:
        return self._table.left if self.trie.backward else self._table.right

    @cached_property
    def word(self) -> Ints:
        """The string's number among the basis's words, or -1."""
        return self.trie.word[self.nodes]

    @cached_property
    def is_word(self) -> Flags:
        """Unlike the counts, this includes the words heard since the last rescoring."""
        known = self.word >= 0
        table = self._table
        if table.heard is not None:
            layout = table.layout
            slots = layout.cuts[~known[layout.cuts] & (self.length[layout.cuts] >= SHORTEST_STEM)]
            places = zip(layout.word_at[slots].tolist(), layout.before[slots].tolist(), strict=True)
            words, heard = layout.words, table.heard
            if self.trie.backward:
                known[slots] = [heard(words[number][offset:], number) for number, offset in places]
            else:
                known[slots] = [heard(words[number][:offset], number) for number, offset in places]
        return known

    @cached_property
    def types(self) -> Floats:
        """Other words with this string at this end."""
        return (self.trie.types[self.nodes] - self._table.member).astype(float)

    @cached_property
    def _own_hit(self) -> Flags:
        return self._table.member & (self._opposite.word >= 0) & (self.rest_length >= SHORTEST_STEM)

    @cached_property
    def hits(self) -> Floats:
        """Those of them in which the rest is a word."""
        return np.maximum(self.trie.hits[self.nodes] - self._own_hit, 0).astype(float)

    @cached_property
    def hits_in_context(self) -> Floats:
        """The hits that have this word's next letter inward too."""
        longer = self.nodes.take(self._longer, mode="clip")
        return np.maximum(self.trie.inner_hits[longer] - self._own_hit, 0).astype(float)

    @cached_property
    def productivity(self) -> Floats:
        return (self.hits + 0.5) / (self.types + 5)

    @cached_property
    def entropy(self) -> Floats:
        """Of the next letter inward, in nats; the word's end is a letter, and the word counts."""
        same = np.where(self.rest_length > 0, self.types.take(self._longer, mode="clip"), 0)
        added = np.where(self._table.member, 0, n_log_n(same + 1) - n_log_n(same))
        total = self.types + 1
        return np.log(total) - (self.trie.spread[self.nodes] + added) / total

    @cached_property
    def substrings(self) -> tuple[Floats, Floats]:
        """The longest word that starts the rest, and the best productivity of an end of this."""
        text = self._table.layout.text
        near, far = np.zeros((2, len(text)), np.float32)
        trie = self.trie
        values = trie.word_length.data, trie.productivity.data
        best_substrings(trie.edges, text.data, trie.backward, *values, near.data, far.data)
        return near.astype(float), far.astype(float)


class CutTable:
    """`at` lists the slots of the cuts; `side.array[cuts.at]` has one value for each cut.

    `heard(string, n)` tells whether a string was a word before word number n of these arrived.
    """

    def __init__(
        self,
        words: Sequence[str],
        basis: Basis,
        grammar: Model,
        heard: Callable[[str, int], bool] | None = None,
        graphemes: tuple[str, ...] = (),
    ) -> None:
        self.basis = basis
        self.grammar = grammar
        self.heard = heard
        self.statistics = statistics = basis.statistics
        self.layout = layout = Layout(words, graphemes)
        self.at = layout.cuts
        self.left = Side(self, statistics.starts, statistics.starts.walk(layout))
        self.right = Side(self, statistics.ends, statistics.ends.walk(layout))
        # By slot: the word's number in the basis or -1, and whether it has one.
        self.number = self.left.word[layout.ends][layout.word_at]
        self.member = self.number >= 0
        # The first guess at each cut, in log-odds, which the election sets from the plain cues.
        self.seed: Floats = np.zeros(len(self.at))
        # The cues of the voters whose turn has passed, one row for each name.
        self.cue_names: tuple[str, ...] = ()
        self.cues: Floats = np.zeros((0, len(self.at)))

    def __len__(self) -> int:
        return len(self.at)

    def own(self, by_basis_slot: NDArray[Any]) -> NDArray[Any]:
        """Values kept for the basis's slots, moved to these slots; 0 for words that it lacks."""
        values = np.zeros(len(self.member), by_basis_slot.dtype)
        slots = self.statistics.layout.starts[self.number[self.member]]
        values[self.member] = by_basis_slot[slots + self.layout.before[self.member]]
        return values

    @cached_property
    def paradigm_support(self) -> Floats:
        return self.statistics.paradigms.support(self.left.nodes, self.right.nodes)

    @cached_property
    def shares(self) -> Floats:
        """By slot, the probabilities under the code; see `CodeModel.cut_shares`."""
        code = self.basis.code
        return code.cut_shares(self.layout, self.own(code.marks), cut_odds(self.layout, self.seed))
