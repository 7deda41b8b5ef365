"""Many words as flat arrays, so that one array operation covers every cut of every word."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from learner.arrays import Flags, Ints
from learner.corpus.graphemes import closed_offsets
from learner.kernels import trie

_SLOTS_AT_ONCE, _FEW_WORDS = 8_000, 64


def letter_codes(text: str) -> Ints:
    """Code points, never 0, which ends a word."""
    codes = np.frombuffer(text.encode("utf-32-le", "surrogatepass"), "<i4")
    letters: Ints = np.maximum(codes, 1, dtype=np.int32)
    return letters


def number_morphs(letters: Ints, starts: Ints) -> Ints:
    """A number for each morph, equal for equal spellings. One runs up to the next or to a 0."""
    text = np.insert(letters, np.append(starts, len(letters)), 0)
    nodes = np.empty(len(text), np.int32)
    trie.walk(trie.Edges(), text.data, nodes.data, True, True)
    numbers: Ints = nodes[starts + np.arange(1, len(starts) + 1)]
    return numbers


def all_morphs(words: Sequence[str], role_codes: Sequence[bytes]) -> list[str]:
    """The morphs of all the words, in a row."""
    starts = np.flatnonzero(np.frombuffer(b"".join(role_codes), np.uint8))
    letters = np.insert(letter_codes("".join(words)), starts, ord("\n")).astype("<i4")
    return letters.tobytes().decode("utf-32-le", "surrogatepass").split("\n")[1:]


class Layout:
    """A word of n letters has n + 1 slots, for the offsets 0 to n; its last slot holds 0."""

    def __init__(self, words: Sequence[str], graphemes: tuple[str, ...] = ()) -> None:
        self.words = words
        self._graphemes = graphemes
        self.lengths = np.fromiter(map(len, words), np.int32, len(words))
        self.ends: Ints = (self.lengths + 1).cumsum() - 1
        self.starts = self.ends - self.lengths
        self.text = letter_codes("\n".join([*words, ""]))
        self.text[self.ends] = 0
        self.word_at: Ints = np.arange(len(words)).repeat(self.lengths + 1)
        # Letters before and after each slot.
        self.before: Ints = np.arange(len(self.text)) - self.starts[self.word_at]
        self.after: Ints = self.lengths[self.word_at] - self.before

    @cached_property
    def allowed(self) -> Flags:
        """Whether a cut may fall at each slot."""
        allowed = (self.before > 0) & (self.after > 0)
        if closed := closed_offsets("\n".join([*self.words, ""]), self._graphemes):
            allowed[closed] = False
        return allowed

    @cached_property
    def cuts(self) -> Ints:
        return self.allowed.nonzero()[0]

    def split_codes(self, role_codes: Ints) -> list[bytes]:
        flat = role_codes.astype(np.uint8).tobytes()
        return list(map(flat.__getitem__, map(slice, self.starts.tolist(), self.ends.tolist())))


def parts(words: Sequence[str]) -> list[slice]:
    """Runs of words long enough for array operations to pay, and short enough to stay in cache."""
    if len(words) <= _FEW_WORDS:
        return [slice(0, len(words))] if words else []
    slots = np.cumsum(np.fromiter(map(len, words), np.int64, len(words)) + 1)
    starts = np.flatnonzero(np.diff(slots // _SLOTS_AT_ONCE, prepend=-1)).tolist()
    return list(map(slice, starts, [*starts[1:], len(words)]))
