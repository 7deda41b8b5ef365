"""The order in which the learner acquires affixes."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import dataclass

from learner.grammar.hypothesis import PREFIX, STEM, cut_word, cuts_of
from learner.grammar.store import Store

MIN_STEMS = 5

_EXAMPLES = 3


@dataclass(frozen=True)
class Acquisition:
    """`affix` is written `un-` or `-ing`. `stems` and `examples` are those at the end."""

    affix: str
    sample: int
    stems: int
    examples: list[str]


class AffixHistory:
    """An affix is acquired at the first sample from which on it is cut off MIN_STEMS stems."""

    def __init__(self, store: Store) -> None:
        self._store = store
        self._version = store.version
        self._words_seen = 0
        # For each affix, each stem with the number of a word that joins them.
        self._stems: defaultdict[str, dict[str, int]] = defaultdict(dict)
        self._since: dict[str, int] = {}

    def __len__(self) -> int:
        return len(self._since)

    def take_sample(self, sample: int) -> None:
        """Look at the store now. Samples are numbered in order; the last may be taken again."""
        store = self._store
        if store.version != self._version:
            self._version, self._words_seen = store.version, 0
            self._stems.clear()
        for number in range(self._words_seen, len(store)):
            self._add_word(number)
        self._words_seen = len(store)
        self._since = {
            affix: self._since.get(affix, sample)
            for affix, stems in self._stems.items()
            if len(stems) >= MIN_STEMS
        }

    def in_order(self) -> list[Acquisition]:
        """As of the last sample; those acquired together come by their number of stems."""
        found = [
            Acquisition(affix, sample, len(self._stems[affix]), self._examples(affix))
            for affix, sample in self._since.items()
        ]
        return sorted(found, key=lambda each: (each.sample, -each.stems, each.affix))

    def _add_word(self, number: int) -> None:
        marks = self._store.marks[number]
        morphs = cut_word(self._store.words[number], cuts_of(marks))
        roles = marks.replace(b"\0", b"")
        stem = morphs[roles.index(STEM)]
        for morph, role in zip(morphs, roles, strict=True):
            if role != STEM:
                self._stems[f"{morph}-" if role == PREFIX else f"-{morph}"].setdefault(stem, number)

    def _examples(self, affix: str) -> list[str]:
        counts = self._store.counts
        numbers = sorted(self._stems[affix].values(), key=lambda number: (-counts[number], number))
        return ["-".join(self._store.morphs_of(number)) for number in numbers[:_EXAMPLES]]
