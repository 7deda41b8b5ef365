"""Two-way counts that are cheap to copy: a copy shares each row until it changes it."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping
from typing import Any, Generic, Self, TypeVar

Key = TypeVar("Key", bound=Hashable)
Value = TypeVar("Value", bound=Hashable)

_EMPTY: Mapping[Any, int] = {}


class Counts(Generic[Key, Value]):
    """How often each value went with each key. A count that falls to 0 leaves no trace."""

    def __init__(self) -> None:
        self.rows: dict[Key, dict[Value, int]] = {}
        self._totals: dict[Key, int] = {}
        self._own: set[Key] = set()

    def copy(self) -> Counts[Key, Value]:
        """Only the copy may be changed afterwards."""
        other: Counts[Key, Value] = Counts()
        other.rows, other._totals = self.rows.copy(), self._totals.copy()
        return other

    def __getitem__(self, key: Key) -> Mapping[Value, int]:
        return self.rows.get(key, _EMPTY)

    def count(self, key: Key, value: Value) -> int:
        return self.rows.get(key, _EMPTY).get(value, 0)

    def total(self, key: Key) -> int:
        return self._totals.get(key, 0)

    def add(self, key: Key, value: Value, step: int) -> bool:
        """Adds 1 or -1. True if the pair thereby comes into being or ends."""
        row = self.rows[key] if key in self._own else self._take(key)
        count = row[value] = row.get(value, 0) + step
        self._totals[key] += step
        if not count:
            del row[value]
            self._drop_if_empty(key)
        return count == (step > 0)

    def add_all(self, key: Key, values: Iterable[Value], step: int) -> None:
        """The key's total moves by one step, however many values there are."""
        row = self.rows[key] if key in self._own else self._take(key)
        for value in values:
            if count := row.get(value, 0) + step:
                row[value] = count
            else:
                del row[value]
        self._totals[key] += step
        self._drop_if_empty(key)

    def smoothed(self, key: Key, value: Value, prior: float, strength: float = 1.0) -> float:
        """P(value | key), after Witten and Bell: the prior counts once for each distinct value."""
        row = self.rows.get(key)
        if not row:
            return prior
        weight = strength * len(row)
        return (row.get(value, 0) + weight * prior) / (self._totals[key] + weight)

    def mixed(
        self, key: Key, prior: Mapping[Value, float], weight: float = 1.5
    ) -> dict[Value, float]:
        """P(value | key) for every value, where the prior counts for `weight`."""
        total = self.total(key) + weight
        shares = {value: weight * share / total for value, share in prior.items()}
        for value, count in self[key].items():
            shares[value] = shares.get(value, 0.0) + count / total
        return shares

    def _take(self, key: Key) -> dict[Value, int]:
        self._own.add(key)
        self._totals.setdefault(key, 0)
        row = self.rows[key] = dict(self[key])
        return row

    def _drop_if_empty(self, key: Key) -> None:
        if not self._totals[key]:
            del self.rows[key], self._totals[key]
            self._own.remove(key)


class Table:
    """Something that is made of counts and of other tables."""

    def copy(self) -> Self:
        other = object.__new__(type(self))
        for name, part in vars(self).items():
            if isinstance(part, Counts | Table):
                setattr(other, name, part.copy())
        return other
