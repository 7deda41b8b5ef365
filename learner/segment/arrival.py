"""New words are elected together, yet each must see just what was heard before it."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable
from functools import cached_property, partial
from itertools import accumulate

from learner.corpus.batch import Batch


class Arrival:
    """Some words that are not yet counted, and the position at which each new one first stands."""

    def __init__(self, run: Batch, firsts: dict[str, int]) -> None:
        self._run = run
        self.firsts = firsts

    def times_before(self, new_word: str, word: str) -> int:
        """How often a word stands before the first sighting of a new one."""
        positions = self._positions.get(word, [])
        earlier = bisect_left(positions, self.firsts[new_word])
        if self._run.counts is None or not earlier:
            return earlier
        return self._sums[word][earlier - 1]

    @cached_property
    def _positions(self) -> dict[str, list[int]]:
        positions = defaultdict(list)
        for position, word in enumerate(self._run.words):
            positions[word].append(position)
        return positions

    @cached_property
    def _sums(self) -> dict[str, list[int]]:
        counts = self._run.counts or []
        return {
            word: list(accumulate(counts[position] for position in positions))
            for word, positions in self._positions.items()
        }


def uncounted(arrival: Arrival | None, new_word: str) -> Callable[[str], int] | None:
    return partial(arrival.times_before, new_word) if arrival else None
