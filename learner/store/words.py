"""The store: every attested word with its count and its chosen analysis, and the recent text."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from copy import copy
from dataclasses import asdict, dataclass, replace

import numpy as np

from learner.arrays import Flags, Floats, Ints, State, join_words, unjoin_words
from learner.corpus.batch import Batch
from learner.grammar.ends import End
from learner.grammar.hypothesis import cut_word, cuts_of
from learner.store.analyses import Analyses, Revision
from learner.store.history import FORGOTTEN, History
from learner.store.morph_counts import MorphCounts
from learner.store.packing import forms_in, from_entry
from learner.store.stem_index import StemIndex
from learner.types import Parse

_COLUMNS = np.dtype(
    [("count", np.int64), ("confidence", np.float32), ("long_term", np.bool_)], True
)
# Leaves room in 64 bits for more tokens than any stream has.
MAX_COUNT = 9 * 10**18
_MAX_TAGS_PER_WORD = 32


@dataclass
class Totals:
    utterances: int = 0
    tokens: int = 0
    # Words read from the input. An entry of a word list is one item and many tokens.
    items: int = 0
    # Words that were new when they arrived, including those forgotten since.
    arrivals: int = 0
    forgotten_words: int = 0
    forgotten_tokens: int = 0


class Store:
    """Words are numbered in order of arrival. Only forgetting renumbers them.

    The stream adds words and counts in place, which keeps a known word cheap. Any other change,
    `revised` or `keeping`, gives a new store.
    """

    def __init__(self, history_tokens: int = 1) -> None:
        self.words: list[str] = []
        self.index: dict[str, int] = {}
        self.role_codes: list[bytes] = []
        self.entries: list[str] = []
        self.history = History(history_tokens)
        self.totals = Totals()
        self.tags: dict[str, dict[str, int]] = {}
        # One more than that of the store that this one was made from.
        self.version = 0
        self._rows = np.zeros(1024, _COLUMNS)
        # Indexes, which are built on first use and then follow the words that are added.
        self._morphs: MorphCounts | None = None
        self._stems: dict[End, StemIndex] = {}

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

    @property
    def analyses(self) -> Analyses:
        """A view, not a copy."""
        return Analyses(self.role_codes, self.entries, self.confidence)

    @property
    def merit(self) -> Floats:
        """How good an example each word is: a common one, whose boundaries are sure."""
        return np.log1p(self.counts) * self.confidence**4

    def frequency(self, word: str) -> int:
        number = self.index.get(word)
        return 0 if number is None else int(self._rows["count"][number])

    def commonest_first(self) -> list[int]:
        """Word numbers in the order of every export: by falling count, then by code point."""
        by_spelling = sorted(range(len(self)), key=self.words.__getitem__)
        return sorted(by_spelling, key=self.counts.tolist().__getitem__, reverse=True)

    def morphs_of(self, number: int) -> tuple[str, ...]:
        return cut_word(self.words[number], cuts_of(self.role_codes[number]))

    def forms_of(self, number: int) -> list[str]:
        return forms_in(self.words[number], self.role_codes[number], self.entries[number])

    def parse_of(self, number: int) -> Parse:
        return from_entry(self.words[number], self.role_codes[number], self.entries[number])

    def commonest_tag(self, word: str) -> str | None:
        tags = self.tags.get(word)
        return min(tags, key=lambda tag: (-tags[tag], tag)) if tags else None

    @property
    def morphs(self) -> MorphCounts:
        if self._morphs is None:
            self._morphs = MorphCounts()
            for number in range(len(self)):
                self._morphs.change(self.morphs_of(number), 1)
        return self._morphs

    def stems(self, end: End) -> StemIndex:
        if end not in self._stems:
            columns = self.words, self.index, self.role_codes, self.entries
            self._stems.setdefault(end, StemIndex(end, *columns))
        return self._stems[end]

    def add(self, words: list[str], analyses: Analyses) -> None:
        """Put new words into short-term storage, with a count of 0."""
        start = len(self)
        if not self._rows.flags.writeable:
            raise ValueError("a task may not add words to its frozen view")
        if start + len(words) > len(self._rows):
            spare = np.zeros(start + len(words), _COLUMNS)
            self._rows = np.concatenate([self._rows, spare], dtype=_COLUMNS)
        self.index.update(zip(words, range(start, start + len(words)), strict=True))
        self.words += words
        self.role_codes += analyses.role_codes
        self.entries += analyses.entries
        self.confidence[start:] = analyses.confidence
        if self._morphs is not None:
            for number in range(start, len(self)):
                self._morphs.change(self.morphs_of(number), 1)

    def count(self, batch: Batch, numbers: Ints) -> None:
        """Count a batch whose words are all stored, under these numbers."""
        if batch.counts is None:
            np.add.at(self.counts, numbers, 1)
            self.history.record(numbers, batch.ends)
        else:
            self.add_counts(numbers, batch.counts)
        if batch.tags is not None:
            for (word, tag), times in Counter(zip(batch.words, batch.tags, strict=True)).items():
                self.count_tag(word, tag, times)
        self.totals.tokens += len(numbers) if batch.counts is None else sum(batch.counts)
        self.totals.items += len(numbers)
        self.totals.utterances += len(batch.ends)

    def add_counts(self, numbers: Ints, times: Sequence[int] | Ints) -> None:
        """A count stops at MAX_COUNT, where it would otherwise wrap around."""
        counts = self.counts
        if np.sum(times, dtype=float) + counts[numbers].max(initial=0) < MAX_COUNT / 2:
            np.add.at(counts, numbers, np.asarray(times, np.int64))
            return
        for number, more in zip(numbers.tolist(), map(int, times), strict=True):
            counts[number] = min(int(counts[number]) + more, MAX_COUNT)

    def count_tag(self, word: str, tag: str, times: int) -> None:
        tags = self.tags.setdefault(word, {})
        if tag in tags or len(tags) < _MAX_TAGS_PER_WORD:
            tags[tag] = tags.get(tag, 0) + times

    def freeze(self) -> None:
        """Refuse new words and counts from now on, as do the stores that are made from this one."""
        self._rows.setflags(write=False)

    def revised(self, revision: Revision) -> Store:
        """The same words and counts, which the two stores share, with other analyses."""
        new, analyses = self._successor(self._rows.copy()), revision.analyses
        size = len(analyses)
        new.role_codes = analyses.role_codes + self.role_codes[size:]
        new.entries = analyses.entries + self.entries[size:]
        new.confidence[:size], new.long_term[:size] = analyses.confidence, revision.long_term
        new._rows.setflags(write=self._rows.flags.writeable)
        for end, index in list(self._stems.items()):
            new._stems[end] = index.following(new.role_codes, new.entries)
        return new

    def keeping(self, numbers: Ints) -> Store:
        """A store of these words alone, which are numbered anew."""
        kept, new = numbers.tolist(), self._successor(self._rows[numbers])
        new.words = [self.words[number] for number in kept]
        new.index = {word: number for number, word in enumerate(new.words)}
        analyses = self.analyses.of(kept)
        new.role_codes, new.entries = analyses.role_codes, analyses.entries
        new_numbers = np.full(len(self), FORGOTTEN, np.int32)
        new_numbers[numbers] = np.arange(len(kept))
        new.history, new.totals = self.history.renumbered(new_numbers), replace(self.totals)
        new.tags = {word: tags for word, tags in self.tags.items() if tags and word in new.index}
        return new

    def _successor(self, rows: np.ndarray) -> Store:
        new = copy(self)
        new._rows, new._morphs, new._stems, new.version = rows, None, {}, self.version + 1
        return new

    def to_state(self, *, context: bool = True) -> State:
        """A copy that later learning leaves alone; `context` is the history and the tags."""
        columns = {"counts": self.counts.copy(), "long_term": self.long_term.copy()}
        return {
            "store": {"words": join_words(self.words), **self.analyses.to_state(), **columns},
            "totals": asdict(self.totals),
            "tape": self.history.entries.copy() if context else np.empty(0, np.int32),
            "tags": {word: dict(tags) for word, tags in self.tags.items()} if context else {},
        }

    @classmethod
    def from_state(cls, state: State, history_tokens: int = 1) -> Store:
        store, columns, history = cls(history_tokens), state["store"], state["tape"]
        words = unjoin_words(columns["words"])
        if any(len(columns[name]) != len(words) for name in ("counts", "confidence", "long_term")):
            raise ValueError("the store's columns differ in length")
        store.add(words, Analyses.from_state(columns, words))
        if len(store.index) != len(words):
            raise ValueError("a word is stored twice")
        store.counts[:], store.long_term[:] = columns["counts"], columns["long_term"]
        if len(history) and not FORGOTTEN <= history.min() <= history.max() < len(store):
            raise ValueError("the history names a word that is not stored")
        store.history.extend(history)
        store.totals = Totals(**state["totals"])
        store.tags = {word: dict(tags) for word, tags in state["tags"].items()}
        return store
