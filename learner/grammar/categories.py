"""The categories that were found: for each word that was heard, and for transforms and suffixes."""

from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar

from learner.arrays import State
from learner.grammar.word_table import WordTable


@dataclass(frozen=True, slots=True)
class Part:
    """One side of a transform's minimum cut, by its most typical words and neighbours."""

    words: list[str]
    left: list[str]
    right: list[str]


class Categories:
    task: ClassVar[str] = "categories"

    def __init__(self, state: State) -> None:
        self.state = state

    @cached_property
    def _heard(self) -> WordTable | None:
        heard = self.state.get("heard")
        return WordTable(heard["words"], heard["categories"]) if heard else None

    @property
    def splits(self) -> dict[str, list[Part]]:
        """The impure transforms, each with its two parts."""
        splits = self.state.get("splits", {})
        return {name: [Part(**part) for part in parts] for name, parts in splits.items()}

    def of(self, word: str, transform: str, affix: str) -> str | None:
        """A word with no contexts goes by its transform or, if that is rare, by its suffix."""
        state = self.state
        if self._heard and (number := self._heard.get(word)) is not None:
            return str(state["names"][number])
        found = state["words"].get(word) or state["transforms"].get(transform)
        category: str | None = found or state["affixes"].get(affix) or state["affixes"].get("")
        return category
