"""A trie kept in one hash table, over words laid end to end with a 0 after each.

A slot is an offset into that text. Node 0 stands for every string that is absent; 1 is the root.
"""

from __future__ import annotations

from typing import Any

import numpy as np

try:
    import cython
except ImportError:
    from learner.kernels import uncompiled as cython


class Edges:
    """Numbers each (node, label) pair on first sight, from 2.

    Most look-ups never reach the hash table, which would miss the cache. A word's new nodes are
    numbered in a row, so `nodes[2n]` holds the label that leads from n to n + 1, if one does; and
    `nodes[2n + 1]` has a bit for the label of each other child.
    """

    def __init__(self) -> None:
        self.size = 2
        self.hashed = 0
        self.nodes = np.zeros(1024, np.int32).data
        self._allocate(1024)

    def _allocate(self, capacity: int) -> None:
        self.mask = capacity - 1
        self.keys = np.zeros(capacity, np.int64).data
        self.children = np.zeros(capacity, np.int32).data

    def _place(self, key: int) -> int:
        place = (((key >> 32) * 1000003 + (key & 0x7FFFFFFF)) * 40503 >> 9) & self.mask
        while self.keys[place] != 0 and self.keys[place] != key:
            place = (place + 1) & self.mask
        return place

    def get(self, node: int, label: int) -> int:
        if label == 0:
            return 0
        if self.nodes[2 * node] == label:
            return node + 1
        if self.nodes[2 * node + 1] >> label % 31 & 1:
            return self.children[self._place(node << 32 | label)]
        return 0

    def put(self, node: int, label: int) -> int:
        child = self.get(node, label)
        if child:
            return child
        child = self.size
        self.size += 1
        if 2 * self.size > len(self.nodes):
            self.nodes = np.pad(self.nodes, (0, len(self.nodes))).data
        if child == node + 1:
            self.nodes[2 * node] = label
            return child
        self.nodes[2 * node + 1] |= 1 << label % 31
        place = self._place(node << 32 | label)
        self.keys[place] = node << 32 | label
        self.children[place] = child
        self.hashed += 1
        if 2 * self.hashed > self.mask:
            self._grow()
        return child

    def _grow(self) -> None:
        keys, children = self.keys, self.children
        self._allocate(2 * (self.mask + 1))
        for old in range(len(keys)):
            if keys[old]:
                place = self._place(keys[old])
                self.keys[place] = keys[old]
                self.children[place] = children[old]


def walk(edges: Edges, text: memoryview, nodes: memoryview, backward: bool, grow: bool) -> None:
    """At each slot, the node of the word's letters before it (or, backward, after it)."""
    node = 1
    for step in range(len(text)):
        slot = len(text) - 1 - step if backward else step
        if not backward:
            nodes[slot] = node
        if text[slot] == 0:
            node = 1
        elif grow:
            node = edges.put(node, text[slot])
        else:
            node = edges.get(node, text[slot])
        if backward:
            nodes[slot] = node


def number_pieces(edges: Edges, text: memoryview, starts: memoryview, nodes: memoryview) -> None:
    """The node of each piece of text that runs from one of `starts` to the next, or to a 0."""
    for piece in range(len(starts)):
        node = 1
        slot = starts[piece]
        while text[slot] and (piece + 1 == len(starts) or slot < starts[piece + 1]):
            node = edges.put(node, text[slot])
            slot += 1
        nodes[piece] = node


def best_within(
    edges: Edges,
    text: memoryview,
    backward: bool,
    values: memoryview[Any],
    ending: memoryview[Any],
    starting: memoryview[Any],
) -> None:
    """Read from each slot inside a word; keep the best value met where it ended and started."""
    with cython.nogil:
        for origin in range(1, len(text)):
            if text[origin] == 0 or text[origin - 1] == 0:
                continue
            node = 1
            slot = origin
            while node and (slot > 0 or not backward):
                node = edges.get(node, text[slot - 1 if backward else slot])
                if node:
                    slot = slot - 1 if backward else slot + 1
                    starting[origin] = max(starting[origin], values[node])
                    ending[slot] = max(ending[slot], values[node])


def best_substrings(
    edges: Edges,
    text: memoryview,
    backward: bool,
    near_values: memoryview[Any],
    far_values: memoryview[Any],
    near: memoryview[Any],
    far: memoryview[Any],
) -> None:
    """Read from every slot; keep the best node values met, where reading began and ended."""
    for origin in range(len(text)):
        node = 1
        slot = origin
        while True:
            letter = slot - 1 if backward else slot
            if letter < 0 or text[letter] == 0:
                break
            node = edges.get(node, text[letter])
            if node == 0:
                break
            slot = slot - 1 if backward else slot + 1
            near[origin] = max(near[origin], near_values[node])
            far[slot] = max(far[slot], far_values[node])
