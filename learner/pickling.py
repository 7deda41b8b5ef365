"""Pickles whose large arrays stay apart, so that they are sent or stored as they lie."""

import io
import pickle
import struct
from collections.abc import Sequence
from typing import Any

import numpy as np

Part = bytes | memoryview

SIZE = struct.Struct("<Q")
_SMALLEST_PART = 1 << 14


class _Pickler(pickle.Pickler):
    def reducer_override(self, value: Any) -> Any:
        # The kernels hold their arrays as views, which pickle refuses.
        if type(value).__name__ in ("memoryview", "_memoryviewslice"):
            return memoryview, (np.asarray(value),)
        return NotImplemented


def encode(value: object) -> list[Part]:
    """The sizes of the parts, the pickle, and its large arrays."""
    arrays: list[memoryview] = []

    def is_small(buffer: pickle.PickleBuffer) -> bool:
        if buffer.raw().nbytes < _SMALLEST_PART:
            return True
        arrays.append(buffer.raw())
        return False

    pickled = io.BytesIO()
    _Pickler(pickled, 5, buffer_callback=is_small).dump(value)
    parts = [pickled.getbuffer(), *arrays]
    return [b"".join(map(SIZE.pack, [len(parts), *map(len, parts)])), *parts]


def decode(parts: Sequence[memoryview]) -> Any:
    return pickle.loads(parts[0], buffers=parts[1:])
