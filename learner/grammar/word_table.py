"""A stored list of words with a number for each, which answers a few questions without an index."""

from functools import cached_property

from learner.arrays import Ints, unjoin_words

_SEARCHES_BEFORE_INDEXING = 30


class WordTable:
    """`text` is the words, joined as a snapshot holds them."""

    def __init__(self, text: str, values: Ints) -> None:
        self._text, self._values, self._searches = text, values, 0

    @cached_property
    def words(self) -> list[str]:
        return unjoin_words(self._text)

    @cached_property
    def _index(self) -> dict[str, int]:
        return dict(zip(self.words, self._values.tolist(), strict=True))

    def may_have(self, letters: str) -> bool:
        """False only if no word has these letters in it. That spares a search for each."""
        self._searches += 1
        return self._searches > _SEARCHES_BEFORE_INDEXING or letters in self._text

    def get(self, word: str) -> int | None:
        self._searches += 1
        if self._searches > _SEARCHES_BEFORE_INDEXING:
            return self._index.get(word)
        found = -1 if "\n" in word else f"\n{self._text}\n".find(f"\n{word}\n")
        return int(self._values[self._text.count("\n", 0, found)]) if word and found >= 0 else None
