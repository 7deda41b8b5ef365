"""Random choices that are the same in every version of Python, which promises only `random()`."""

from collections.abc import Sequence
from random import Random
from typing import TypeVar

_Item = TypeVar("_Item")


class Chance(Random):
    def one_of(self, items: Sequence[_Item]) -> _Item:
        """The earlier items come more often, as the common words of a language do."""
        return items[int(len(items) * self.random() ** 2)]

    def happens(self, probability: float) -> bool:
        return self.random() < probability
