"""What a set of words shows before any is cut: how its strings branch, and which are words."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from learner.arrays import Floats, Ints
from learner.grammar import word_trie
from learner.grammar.layout import Layout
from learner.grammar.letters import Letters
from learner.kernels import paradigms

# A shorter string is too likely to be a word by chance.
SHORTEST_STEM = 3
_MAX_ENDINGS = 1000


def n_log_n(counts: Floats) -> Floats:
    product: Floats = counts * np.log(np.maximum(counts, 1))
    return product


class Trie(word_trie.Trie):
    def __init__(self, layout: Layout, backward: bool) -> None:
        super().__init__(layout, backward)
        size = self.edges.size
        self.depth = np.zeros(size, np.int32)
        self.depth[self.nodes] = layout.after if backward else layout.before
        # Σ n ln n over the next letters, from which their entropy follows.
        onward = n_log_n(self.types[2:].astype(float))
        self.spread = np.bincount(self._parents(layout), onward, size)
        # Words in which the rest is a word too, and how many would be by chance.
        self.hits = np.zeros(size, np.float32)
        self.chance = np.zeros(size, np.float32)
        # The hits of the string less its innermost letter, among the words that have that letter.
        self.inner_hits = np.zeros(size, np.float32)

    def count_hits(self, opposite: "Trie") -> None:
        rest = opposite.depth[opposite.nodes]
        counted = (rest >= SHORTEST_STEM) & (self.depth[self.nodes] > 0)
        nodes, rest = self.nodes[counted], rest[counted]
        hit = opposite.word[opposite.nodes[counted]] >= 0
        by_length = np.bincount(rest, hit) / np.maximum(np.bincount(rest), 1)
        self.hits[:] = np.bincount(nodes, hit, len(self.hits))
        self.chance[:] = np.bincount(nodes, by_length[rest], len(self.hits))
        longer = self.nodes[np.flatnonzero(counted) + (-1 if self.backward else 1)]
        self.inner_hits[:] = np.bincount(longer, hit, len(self.hits))

    @cached_property
    def productivity(self) -> Floats:
        """The share of hits, leaving one out so that no word vouches for itself."""
        return (np.maximum(self.hits - 1, 0) / (self.types + 5)).astype(np.float32)

    @cached_property
    def word_length(self) -> Floats:
        return np.where(self.word >= 0, self.depth, 0).astype(np.float32)


class Paradigms:
    """How many stems each two of the commonest endings share."""

    def __init__(self, layout: Layout, starts: Trie, ends: Trie) -> None:
        usable = (layout.before >= SHORTEST_STEM) & (starts.branches[starts.nodes] > 1)
        stems, endings = starts.nodes[usable], ends.nodes[usable]
        votes = np.bincount(endings, minlength=len(ends.types))
        # A cut-off by count, since node numbers depend on the order of the words.
        floor = np.sort(votes)[-_MAX_ENDINGS - 1] if len(votes) > _MAX_ENDINGS else 1
        common = np.flatnonzero(votes > max(floor, 1))
        self._number = np.full(len(votes), -1, np.int32)
        self._number[common] = np.arange(len(common))
        first_letter = np.zeros(len(votes), np.int32)
        first_letter[ends.nodes] = layout.text
        listed = self._number[endings] >= 0
        stems, endings = stems[listed], self._number[endings[listed]]
        self._endings = endings[np.argsort(stems, kind="stable")]
        self._bounds = np.zeros(len(starts.types) + 1, np.int32)
        self._bounds[1:] = np.cumsum(np.bincount(stems, minlength=len(starts.types)))
        self._totals = ends.types[common].astype(np.int32)
        self._lengths = ends.depth[common]
        self._enough = int(np.clip(np.sqrt(len(layout.words)) / 10, 2, 20))
        self._shared = np.zeros(len(common) ** 2, np.int32)
        paradigms.count_shared(
            self._bounds.data, self._endings.data, first_letter[common].data, self._shared.data
        )

    def support(self, stems: Ints, endings: Ints) -> Floats:
        results = np.zeros(4 * len(stems))
        paradigms.support(
            self._bounds.data,
            self._endings.data,
            self._shared.data,
            self._totals.data,
            self._lengths.data,
            self._enough,
            stems.data,
            self._number[endings].data,
            results.data,
        )
        return results.reshape(-1, 4)


class WordStatistics:
    def __init__(self, words: Sequence[str], counts: Ints) -> None:
        self.layout = Layout(words)
        self.size = len(words)
        self.starts = Trie(self.layout, backward=False)
        self.ends = Trie(self.layout, backward=True)
        self.starts.count_hits(self.ends)
        self.ends.count_hits(self.starts)
        # −ln of the share of words at least as frequent, which no corpus size changes.
        # The extra 0 at the end answers for word number -1.
        rarer = np.searchsorted(np.sort(counts), counts)
        self.commonness = np.append(-np.log(1 - rarer / max(self.size, 1)), 0.0)

    @cached_property
    def letters(self) -> Letters:
        return Letters(self.layout.text)

    @cached_property
    def paradigms(self) -> Paradigms:
        return Paradigms(self.layout, self.starts, self.ends)

    @cached_property
    def inflection(self) -> float:
        """The share of longer words that have a twin with another last letter: high in Czech."""
        layout = self.layout
        stubs = self.starts.nodes[layout.ends[layout.lengths >= 5] - 1]
        twins = np.count_nonzero(np.bincount(stubs)[stubs] > 1)
        # A small lexicon says little, and gets the middle of the range.
        return float(twins + 0.25 * 200) / (len(stubs) + 200)
