"""What a daemon and its own workers say to each other: pickles, with large arrays sent as they lie.

A message is the number of its parts, the size of each, and the parts. The first is the pickle.
"""

import io
import pickle
import struct
from collections.abc import Sequence
from typing import Any

import numpy as np

Part = bytes | memoryview

SIZE = struct.Struct("<Q")
READY = b"!"

_SMALLEST_PART = 1 << 14


class _Pickler(pickle.Pickler):
    def reducer_override(self, value: Any) -> Any:
        # The kernels hold their arrays as views, which pickle refuses.
        if type(value).__name__ in ("memoryview", "_memoryviewslice"):
            return memoryview, (np.asarray(value),)
        return NotImplemented


def encode(value: object) -> list[Part]:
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


def sizes_in(data: memoryview) -> list[int]:
    return [size for (size,) in SIZE.iter_unpack(data)]


def blank(size: int) -> memoryview:
    """Room for one part. Unlike a bytearray, it takes no time until it is filled."""
    return np.empty(size, np.uint8).data


def decode(parts: Sequence[memoryview]) -> Any:
    return pickle.loads(parts[0], buffers=parts[1:])
