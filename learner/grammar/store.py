"""The hypothesis space: every word with its frequency and its chosen analysis."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass

import numpy as np

from learner.arrays import Flags, Floats, Ints, State, join_words, unjoin_words
from learner.grammar.hypothesis import STEM, SUFFIX, cut_word, cuts_of, split_last_suffix
from learner.grammar.morph_counts import MorphCounts
from learner.grammar.signatures import Affixes, Signature, ranked_signatures

_COLUMNS = np.dtype(
    [("count", np.int64), ("confidence", np.float32), ("long_term", np.bool_)], True
)
_NO_ROLE = 255
# Leaves room in 64 bits for more tokens than any stream has.
MAX_COUNT = 9 * 10**18
# Indexing every stem takes as long as some fifteen scans for one.
_SCANS_BEFORE_INDEXING = 8


@dataclass(frozen=True)
class Revision:
    """New analyses for the first words of the store: those that a frozen view held."""

    marks: list[bytes]
    confidence: Floats
    long_term: Flags

    def holds(self, number: int) -> bool:
        return number < len(self.marks) and bool(self.confidence[number] >= 0)

    def of(self, numbers: Ints) -> Revision:
        """For a store that keeps only these words."""
        kept = numbers[numbers < len(self.marks)]
        marks = [self.marks[number] for number in kept.tolist()]
        return Revision(marks, self.confidence[kept], self.long_term[kept])

    def to_state(self) -> State:
        return vars(self) | {"marks": b"".join(self.marks)}

    @classmethod
    def from_state(cls, state: State, words: list[str]) -> Revision:
        marks = _checked_marks(state["marks"], words[: len(state["confidence"])])
        return cls(marks, state["confidence"], state["long_term"])


def _checked_marks(flat: bytes, words: list[str]) -> list[bytes]:
    ends = np.cumsum(np.fromiter(map(len, words), np.intp, len(words)))
    starts, roles = np.append(0, ends)[:-1], np.frombuffer(flat, np.uint8)
    if len(flat) != ends[-1:].sum():
        raise ValueError("the store's columns differ in length")
    if words and (
        roles.max() > SUFFIX
        or (starts == ends).any()
        or not np.logical_or.reduceat(roles == STEM, starts).all()
    ):
        raise ValueError("a stored analysis is malformed")
    # Most words have the same marks as some other, so they share one object.
    shared: dict[bytes, bytes] = {}
    pieces = np.insert(roles, ends, _NO_ROLE).tobytes().split(bytes([_NO_ROLE]))[:-1]
    return list(map(shared.setdefault, pieces, pieces))


class Store:
    """Words are numbered in order of arrival. Only forgetting renumbers them."""

    def __init__(self) -> None:
        self.words: list[str] = []
        self.index: dict[str, int] = {}
        self.marks: list[bytes] = []
        self._rows = np.zeros(1024, _COLUMNS)
        # Goes up whenever a stored analysis may have changed.
        self.version = 0
        self._morphs: MorphCounts | None = None
        self._affixes: defaultdict[str, list[str]] | None = None
        self._questions = 0

    def __len__(self) -> int:
        return len(self.words)

    @property
    def counts(self) -> Ints:
        return self._rows["count"][: len(self)]

    @property
    def confidence(self) -> Floats:
        return self._rows["confidence"][: len(self)]

    @property
    def long_term(self) -> Flags:
        return self._rows["long_term"][: len(self)]

    def frequency(self, word: str) -> int:
        return int(self.counts[self.index[word]]) if word in self.index else 0

    def add_counts(self, numbers: Ints, times: Sequence[int] | Ints) -> None:
        """A count stops at MAX_COUNT, where it would otherwise wrap around."""
        counts = self.counts
        if np.sum(times, dtype=float) + counts[numbers].max(initial=0) < MAX_COUNT / 2:
            np.add.at(counts, numbers, np.asarray(times, np.int64))
            return
        for number, more in zip(numbers.tolist(), map(int, times), strict=True):
            counts[number] = min(int(counts[number]) + more, MAX_COUNT)

    def morphs_of(self, number: int) -> tuple[str, ...]:
        return cut_word(self.words[number], cuts_of(self.marks[number]))

    @property
    def morphs(self) -> MorphCounts:
        """Built on first use, since the default profile never asks, then kept up to date."""
        if self._morphs is None:
            self._morphs = MorphCounts()
            for number in range(len(self)):
                self._morphs.change(self.morphs_of(number), 1)
        return self._morphs

    @contextmanager
    def without(self, number: int) -> Iterator[None]:
        """Leave one word's analysis out of the morph counts, to judge it afresh."""
        self.morphs.change(self.morphs_of(number), -1)
        try:
            yield
        finally:
            self.morphs.change(self.morphs_of(number), 1)

    def affixes_of(self, stem: str) -> Affixes:
        """The stem's signature, in order; `""` is among them if the stem is a word."""
        self._questions += 1
        if self._affixes is None and self._questions <= _SCANS_BEFORE_INDEXING:
            affixes = self._scan_for_affixes(stem)
        else:
            affixes = self._affixes_by_stem().get(stem, [])
        return tuple(sorted([*affixes, ""] if stem in self.index else affixes))

    def _scan_for_affixes(self, stem: str) -> list[str]:
        like = [word for word in self.words if word.startswith(stem)]
        parts = (split_last_suffix(word, self.marks[self.index[word]]) for word in like)
        return [affix for own, affix in parts if affix and own == stem]

    def signatures(self) -> list[Signature]:
        return ranked_signatures((stem, self.affixes_of(stem)) for stem in self._affixes_by_stem())

    def _affixes_by_stem(self) -> dict[str, list[str]]:
        if self._affixes is None:
            self._affixes = defaultdict(list)
            self._index_affixes(0)
        return self._affixes

    def _index_affixes(self, start: int) -> None:
        if self._affixes is not None:
            for stem, affix in map(split_last_suffix, self.words[start:], self.marks[start:]):
                if affix:
                    self._affixes[stem].append(affix)

    def add(self, words: list[str], marks: list[bytes], confidence: Floats) -> None:
        """Put new words into short-term storage, with a count of 0."""
        start = len(self)
        if start + len(words) > len(self._rows):
            spare = np.zeros(start + len(words), _COLUMNS)
            self._rows = np.concatenate([self._rows, spare], dtype=_COLUMNS)
        self.index.update(zip(words, range(start, start + len(words)), strict=True))
        self.words += words
        self.marks += marks
        self.confidence[start:] = confidence
        self._index_affixes(start)
        if self._morphs is not None:
            for number in range(start, len(self)):
                self._morphs.change(self.morphs_of(number), 1)

    def revise(self, revision: Revision) -> None:
        size = len(revision.marks)
        if self._morphs is not None:
            for number, (old, new) in enumerate(zip(self.marks, revision.marks, strict=False)):
                if old != new:
                    self._morphs.change(self.morphs_of(number), -1)
                    self._morphs.change(cut_word(self.words[number], cuts_of(new)), 1)
        self.marks[:size] = revision.marks
        self.confidence[:size] = revision.confidence
        self.long_term[:size] = revision.long_term
        self._affixes = None
        self.version += 1

    def keep(self, numbers: Ints) -> None:
        """Forget every word but these, which are numbered anew."""
        kept = numbers.tolist()
        self.words = [self.words[number] for number in kept]
        self.marks = [self.marks[number] for number in kept]
        self.index = {word: number for number, word in enumerate(self.words)}
        self._rows[: len(kept)] = self._rows[numbers]
        self._rows[len(kept) :] = 0
        self._morphs = self._affixes = None
        self.version += 1

    def to_state(self) -> State:
        return {
            "words": join_words(self.words),
            "marks": b"".join(self.marks),
            "counts": self.counts.copy(),
            "confidence": self.confidence.copy(),
            "long_term": self.long_term.copy(),
        }

    @classmethod
    def from_state(cls, state: State) -> Store:
        store = cls()
        words = unjoin_words(state["words"])
        marks = _checked_marks(state["marks"], words)
        if any(len(state[name]) != len(words) for name in ("counts", "confidence", "long_term")):
            raise ValueError("the store's columns differ in length")
        store.add(words, marks, state["confidence"])
        if len(store.index) != len(words):
            raise ValueError("a word is stored twice")
        store.counts[:] = state["counts"]
        store.long_term[:] = state["long_term"]
        return store
