"""The order in which the learner acquires affixes."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import dataclass

from learner.engine import Learner
from learner.grammar.hypothesis import PREFIX, STEM
from learner.store.words import Store

MIN_STEMS = 5

_EXAMPLES = 3


@dataclass(frozen=True)
class Acquisition:
    """`affix` is written `un-` or `-ing`. It came during sample number `sample`, when the lexicon
    held `words` words. `stems` and `examples` are as they are now.
    """

    affix: str
    sample: int
    words: int
    stems: int
    examples: list[str]


class AffixHistory:
    """An affix is acquired at the moment from which on it is cut off MIN_STEMS stems or more."""

    def __init__(self, learner: Learner) -> None:
        self._learner = learner
        self._version = self._store.version
        self._words_seen = 0
        # For each affix, each stem with the number of a word that joins them.
        self._stems: defaultdict[str, dict[str, int]] = defaultdict(dict)
        self._since: dict[str, tuple[int, int]] = {}

    @property
    def _store(self) -> Store:
        return self._learner.model.store

    def __len__(self) -> int:
        return len(self._since)

    def update(self, sample: int) -> None:
        """Call it whenever the store has changed."""
        store, revised = self._store, self._store.version != self._version
        earlier = self._since
        if revised:
            self._version, self._words_seen, self._since = store.version, 0, {}
            self._stems.clear()
        for number in range(self._words_seen, len(store)):
            for affix in self._add_word(number):
                if affix not in self._since and len(self._stems[affix]) >= MIN_STEMS:
                    now = sample, len(store) if revised else number + 1
                    self._since[affix] = earlier.get(affix, now)
        self._words_seen = len(store)

    def in_order(self) -> list[Acquisition]:
        """Those acquired in one step come by their number of stems."""
        found = [
            Acquisition(affix, *since, len(self._stems[affix]), self._examples(affix))
            for affix, since in self._since.items()
        ]
        return sorted(found, key=lambda each: (each.sample, each.words, -each.stems, each.affix))

    def _add_word(self, number: int) -> list[str]:
        role_codes = self._store.role_codes[number]
        morphs = self._store.forms_of(number)
        roles = role_codes.replace(b"\0", b"")
        affixes = [
            f"{morph}-" if role == PREFIX else f"-{morph}"
            for morph, role in zip(morphs, roles, strict=True)
            if role != STEM
        ]
        for affix in affixes:
            self._stems[affix].setdefault(morphs[roles.index(STEM)], number)
        return affixes

    def _examples(self, affix: str) -> list[str]:
        counts = self._store.counts
        numbers = sorted(self._stems[affix].values(), key=lambda number: (-counts[number], number))
        return ["-".join(self._store.morphs_of(number)) for number in numbers[:_EXAMPLES]]
