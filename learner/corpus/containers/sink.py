"""What unpacked bytes are poured into."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Protocol, TypeVar

CHUNK_BYTES = 1 << 16

T_co = TypeVar("T_co", covariant=True)


class Sink(Protocol[T_co]):
    """Takes bytes in chunks of any size. Both methods are lazy: exhaust what they return."""

    def feed(self, data: bytes) -> Iterator[T_co]: ...

    def close(self) -> Iterator[T_co]: ...
