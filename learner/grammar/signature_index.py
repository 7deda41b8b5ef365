"""The affixes that each stem has been heard with, as the stored words are cut just now."""

from collections import defaultdict
from weakref import WeakKeyDictionary

from learner.grammar.ends import End
from learner.grammar.store import Store

# Indexing every stem takes as long as some twenty scans for one.
_SCANS_BEFORE_INDEXING = 12


class _Index:
    def __init__(self, version: int) -> None:
        self.version = version
        self.questions = self.words_indexed = 0
        self.affixes: defaultdict[str, list[str]] = defaultdict(list)


_INDEXES: WeakKeyDictionary[Store, dict[int, _Index]] = WeakKeyDictionary()


def heard_affixes(store: Store, stem: str, end: End) -> list[str]:
    """The outermost affixes at one end; `""` is among them if the stem is a word."""
    indexes = _INDEXES.get(store) or _INDEXES.setdefault(store, {})
    index = indexes.get(end.role)
    if index is None or index.version != store.version:
        index = indexes[end.role] = _Index(store.version)
    index.questions += 1
    if index.questions <= _SCANS_BEFORE_INDEXING:
        affixes = _scan(store, stem, end)
    else:
        if (start := index.words_indexed) < len(store):
            for own, affix in map(end.split, store.words[start:], store.marks[start:]):
                if affix:
                    index.affixes[own].append(affix)
            index.words_indexed = len(store)
        affixes = index.affixes.get(stem, [])
    return [*affixes, ""] if stem in store.index else affixes


def _scan(store: Store, stem: str, end: End) -> list[str]:
    like = [word for word in store.words if stem in word]
    splits = (end.split(word, store.marks[store.index[word]]) for word in like)
    return [affix for own, affix in splits if affix and own == stem]
