"""The affixes that each stem has been heard with, as the stored words are cut just now."""

from collections import defaultdict
from weakref import WeakKeyDictionary

from learner.grammar.ends import End
from learner.grammar.store import Store

# Indexing every stem takes as long as some twenty scans for one.
_SCANS_BEFORE_INDEXING = 12


class SignatureIndex:
    """Of one end of one version of a store. It takes in new words when it is asked."""

    def __init__(self, version: int, end: End) -> None:
        self.version, self._end = version, end
        self._questions = self._words_indexed = 0
        self._affixes: defaultdict[str, list[str]] = defaultdict(list)

    @classmethod
    def of(cls, store: Store, end: End) -> "SignatureIndex":
        indexes = _INDEXES.get(store) or _INDEXES.setdefault(store, {})
        index = indexes.get(end.role)
        if index is None or index.version != store.version:
            index = indexes[end.role] = cls(store.version, end)
        return index

    def splits(self, store: Store, stems: list[str]) -> list[tuple[str, str]]:
        """Each of these stems with each outermost affix that is cut from it."""
        split = self._end.split
        self._questions += 1
        if self._questions <= _SCANS_BEFORE_INDEXING:
            # The spellings of a stem differ only in its last letter at that end.
            shared = self._end.facing(self._end.facing(stems[0])[:-1])
            like = [word for word in store.words if shared in word]
            found = (split(word, store.marks[store.index[word]]) for word in like)
            return [(stem, affix) for stem, affix in found if affix and stem in stems]
        if (start := self._words_indexed) < len(store.words):
            for stem, affix in map(split, store.words[start:], store.marks[start:]):
                if affix:
                    self._affixes[stem].append(affix)
            self._words_indexed = len(store.words)
        return [(stem, affix) for stem in stems for affix in self._affixes.get(stem, ())]


_INDEXES: WeakKeyDictionary[Store, dict[int, SignatureIndex]] = WeakKeyDictionary()
