"""What a set of words shows before any is cut: where its strings branch."""

import numpy as np

from learner.arrays import Ints
from learner.grammar.layout import Layout
from learner.kernels import trie

# A shorter string is too likely to be a word by chance.
SHORTEST_STEM = 3


class Trie:
    """The words read from one end. A node is a string at that end; the arrays are by node."""

    def __init__(self, layout: Layout, backward: bool) -> None:
        self.backward = backward
        self.edges = trie.Edges()
        self.nodes = self.walk(layout, grow=True)
        size = self.edges.size
        # Words that have the string at this end.
        self.types = np.bincount(self.nodes, minlength=size).astype(np.float32)
        self.word = np.full(size, -1, np.int32)
        whole = self.nodes[layout.starts if backward else layout.ends]
        self.word[whole] = np.arange(len(whole))
        self.branches = np.bincount(self._parents(layout), minlength=size) + (self.word >= 0)

    def walk(self, layout: Layout, grow: bool = False) -> Ints:
        nodes = np.empty(len(layout.text), np.int32)
        trie.walk(self.edges, layout.text.data, nodes.data, self.backward, grow)
        return nodes

    def _parents(self, layout: Layout) -> Ints:
        """Of each node after the root."""
        parent, inner = np.zeros(self.edges.size, np.int32), np.flatnonzero(layout.text)
        parent[self.nodes[inner + (not self.backward)]] = self.nodes[inner + self.backward]
        return parent[2:]
