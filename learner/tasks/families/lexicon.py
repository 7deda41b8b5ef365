"""The words as flat arrays, read towards either end."""

from dataclasses import dataclass

import numpy as np

from learner.arrays import Flags, Floats, Ints
from learner.grammar.hypothesis import STEM
from learner.kernels import trie


@dataclass(frozen=True)
class Strings:
    """A number for the string on one side of each slot, and by number, the words that have it."""

    at: Ints
    words: Floats

    @classmethod
    def of(cls, text: Ints, backward: bool) -> "Strings":
        nodes = np.empty(len(text), np.int32)
        trie.walk(trie.Edges(), text.data, nodes.data, backward, True)
        return cls(nodes, np.bincount(nodes).astype(np.float32))

    def mirrored(self) -> "Strings":
        return Strings(self.at[::-1], self.words)


@dataclass(frozen=True)
class Lexicon:
    """A word of n letters has n + 1 slots. These arrays are by slot, and `text` is the letter
    after it, or 0. What comes before a slot is its stem, and what comes after its ending.
    """

    text: Ints
    word: Ints
    before: Ints
    after: Ints
    stems: Strings
    endings: Strings
    # Whether a morph starts or ends there.
    is_cut: Flags
    # Letters from the slot to the far end of the word's root, which is its stems.
    root_left: Ints
    # Letters from the near end of the root to the slot.
    root_passed: Ints

    @classmethod
    def of(cls, words: list[str], role_codes: list[bytes]) -> "Lexicon":
        lengths = np.fromiter(map(len, words), np.int32, len(words))
        stops = np.cumsum(lengths + 1, dtype=np.int32) - 1
        encoded = "\n".join([*words, ""]).encode("utf-32-le", "surrogatepass")
        text = np.frombuffer(encoded, "<i4").clip(1).astype(np.int32)
        text[stops] = 0
        slots = np.arange(len(text), dtype=np.int32)
        word = np.repeat(np.arange(len(words), dtype=np.int32), lengths + 1)
        after = stops[word] - slots
        roles = np.frombuffer(b"\4".join([*role_codes, b""]), np.uint8)
        edges, stems = np.flatnonzero(roles), np.flatnonzero(roles == STEM)
        first = stems[np.searchsorted(stems, stops - lengths)]
        last = stems[np.searchsorted(stems, stops) - 1]
        root_stop = edges[np.searchsorted(edges, last) + 1]
        return cls(
            text=text,
            word=word,
            before=(lengths[word] - after).astype(np.int16),
            after=after.astype(np.int16),
            stems=Strings.of(text, backward=False),
            endings=Strings.of(text, backward=True),
            is_cut=roles > 0,
            root_left=(root_stop.astype(np.int32)[word] - slots).astype(np.int16),
            root_passed=(slots - first.astype(np.int32)[word]).astype(np.int16),
        )

    def mirrored(self) -> "Lexicon":
        """The same words read backwards, so that their prefixes are the endings."""
        return Lexicon(
            text=np.roll(self.text, 1)[::-1],
            word=self.word[::-1],
            before=self.after[::-1],
            after=self.before[::-1],
            stems=self.endings.mirrored(),
            endings=self.stems.mirrored(),
            is_cut=self.is_cut[::-1],
            root_left=self.root_passed[::-1],
            root_passed=self.root_left[::-1],
        )
