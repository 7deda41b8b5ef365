"""The word families that were found, and how a word that came later finds its own."""

from collections import defaultdict
from functools import cached_property
from typing import ClassVar

from learner.arrays import State, unjoin_words
from learner.grammar.stem_changes import DOUBLED
from learner.grammar.word_statistics import SHORTEST_STEM


class Families:
    """`names` holds, for each of its `words`, the place of the one that names its family."""

    task: ClassVar[str] = "families"

    def __init__(self, state: State) -> None:
        self.state = state

    @cached_property
    def _names(self) -> dict[str, str]:
        words = unjoin_words(self.state["words"])
        return dict(zip(words, map(words.__getitem__, self.state["names"].tolist()), strict=True))

    @cached_property
    def _partners(self) -> dict[str, list[tuple[str, float]]]:
        partners = defaultdict(list)
        rules = unjoin_words(self.state["rules"])
        for rule, strength in zip(rules, self.state["strength"].tolist(), strict=True):
            one, _, other = rule.partition("/")
            partners[one].append((other, strength))
            partners[other].append((one, strength))
        return dict(partners)

    def of(self, word: str, stem: str) -> str:
        """A later word joins its likeliest relative; with none, it goes by its stem."""
        names = self._names
        return names.get(word) or self._of_relative(word) or names.get(stem, stem)

    def _of_relative(self, word: str) -> str | None:
        found = []
        for length in range(SHORTEST_STEM, len(word) + 1):
            stem, ending = word[:length], word[length:]
            if ending[:1] == stem[-1] and DOUBLED + ending[1:] in self._partners:
                ending = DOUBLED + ending[1:]
            for other, strength in self._partners.get(ending, ()):
                if name := self._names.get(stem + other.replace(DOUBLED, stem[-1])):
                    found.append((strength, length, name))
        return max(found)[2] if found else None
