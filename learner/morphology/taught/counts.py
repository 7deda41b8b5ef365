"""Two-way counts that are cheap to copy: a copy shares each row until it changes it."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping
from typing import Any, Generic, Self, TypeVar

Key = TypeVar("Key", bound=Hashable)
Value = TypeVar("Value", bound=Hashable)


class Row(dict[Value, int]):
    __slots__ = ("owner", "total")
    # Stands for the one table that may change the row.
    owner: object
    total: int


_EMPTY: Row[Any] = Row()
_EMPTY.owner, _EMPTY.total = None, 0


class Counts(Generic[Key, Value]):
    """How often each value went with each key. A count that falls to 0 leaves no trace."""

    def __init__(self) -> None:
        self.rows: dict[Key, Row[Value]] = {}
        self._owner = object()

    def copy(self) -> Counts[Key, Value]:
        """Only the copy may be changed afterwards."""
        other: Counts[Key, Value] = Counts()
        other.rows = self.rows.copy()
        return other

    def __getitem__(self, key: Key) -> Mapping[Value, int]:
        return self.rows.get(key, _EMPTY)

    def count(self, key: Key, value: Value) -> int:
        return self.rows.get(key, _EMPTY).get(value, 0)

    def total(self, key: Key) -> int:
        return self.rows.get(key, _EMPTY).total

    def add(self, key: Key, value: Value, step: int) -> bool:
        """Adds 1 or -1. True if the pair thereby comes into being or ends."""
        row = self.rows.get(key, _EMPTY)
        if row.owner is not self._owner:
            row = self._take(key, row)
        count = row[value] = row.get(value, 0) + step
        row.total += step
        if not count:
            del row[value]
            if not row.total:
                del self.rows[key]
        return count == (step > 0)

    def add_all(self, key: Key, values: Iterable[Value], step: int) -> None:
        """The key's total moves by one step, however many values there are."""
        row = self.rows.get(key, _EMPTY)
        if row.owner is not self._owner:
            row = self._take(key, row)
        for value in values:
            if count := row.get(value, 0) + step:
                row[value] = count
            else:
                del row[value]
        row.total += step
        if not row.total:
            del self.rows[key]

    def smoothed(self, key: Key, value: Value, prior: float, strength: float = 1.0) -> float:
        """P(value | key), after Witten and Bell: the prior counts once for each distinct value."""
        row = self.rows.get(key)
        if not row:
            return prior
        weight = strength * len(row)
        return (row.get(value, 0) + weight * prior) / (row.total + weight)

    def mixed(
        self, key: Key, prior: Mapping[Value, float], weight: float = 1.5
    ) -> dict[Value, float]:
        """P(value | key) for every value, where the prior counts for `weight`."""
        total = self.total(key) + weight
        shares = {value: weight * share / total for value, share in prior.items()}
        for value, count in self[key].items():
            shares[value] = shares.get(value, 0.0) + count / total
        return shares

    def _take(self, key: Key, shared: Row[Value]) -> Row[Value]:
        row = self.rows[key] = Row(shared)
        row.owner, row.total = self._owner, shared.total
        return row


class Table:
    """Something that is made of counts and of other tables."""

    def copy(self) -> Self:
        other = object.__new__(type(self))
        for name, part in vars(self).items():
            if isinstance(part, Counts | Table):
                setattr(other, name, part.copy())
        return other
