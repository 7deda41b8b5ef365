"""The word families that were found, and how a word that came later finds its own."""

from collections import defaultdict
from collections.abc import Iterator
from functools import cached_property
from typing import ClassVar

from learner.arrays import State, unjoin_words
from learner.grammar.ends import DOUBLED, PREFIXES, SUFFIXES, End
from learner.grammar.word_table import WordTable

# A shorter string is too likely to be shared by chance.
_SHORTEST_STEM = 3

Partners = dict[str, list[tuple[str, float]]]


class Families:
    """`names` holds, for each of its `words`, the place of the one that names its family."""

    task: ClassVar[str] = "families"

    def __init__(self, state: State) -> None:
        self.state = state
        self._table = WordTable(state["words"], state["names"])

    def _name(self, word: str) -> str | None:
        place = self._table.get(word)
        return None if place is None else self._table.words[place]

    @cached_property
    def _partners(self) -> list[tuple[End, Partners]]:
        by_end = ((SUFFIXES, self.state), (PREFIXES, self.state.get("prefixes")))
        return [(end, _by_ending(rules)) for end, rules in by_end if rules]

    def of(self, word: str, stem: str, goes_by_stem: bool = False) -> str:
        """A later word joins its likeliest relative; with none, it goes by its stem."""
        if name := self._name(word):
            return name
        partners = [] if goes_by_stem else self._partners
        relatives = [found for rules in partners for found in self._relatives(word, *rules)]
        return max(relatives)[2] if relatives else self._name(stem) or stem

    def _relatives(
        self, word: str, end: End, partners: Partners
    ) -> Iterator[tuple[float, int, str]]:
        word = end.facing(word)
        for length in range(_SHORTEST_STEM, len(word) + 1):
            stem, ending = word[:length], word[length:]
            if ending[:1] == stem[-1] and DOUBLED + ending[1:] in partners:
                ending = DOUBLED + ending[1:]
            if ending not in partners or not self._table.may_have(end.facing(stem)):
                continue
            for other, strength in partners[ending]:
                if name := self._name(end.facing(stem + other.replace(DOUBLED, stem[-1]))):
                    yield strength, length, name


def _by_ending(rules: State) -> Partners:
    partners = defaultdict(list)
    spelled = unjoin_words(rules["rules"])
    for rule, strength in zip(spelled, rules["strength"].tolist(), strict=True):
        one, _, other = rule.partition("/")
        partners[one].append((other, strength))
        partners[other].append((one, strength))
    return dict(partners)
