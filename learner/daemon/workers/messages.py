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

READY = b"ready for calls\n"

_SIZE = struct.Struct("<Q")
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
    return [b"".join(map(_SIZE.pack, [len(parts), *map(len, parts)])), *parts]


def send(pipe: io.FileIO, parts: Sequence[Part]) -> None:
    for part in parts:
        unsent = memoryview(part)
        while unsent:
            unsent = unsent[pipe.write(unsent) :]


def receive(pipe: io.FileIO) -> list[memoryview]:
    """The parts of the next message, or EOFError."""
    (parts,) = _SIZE.unpack(_read(pipe, _SIZE.size))
    return [_read(pipe, size) for (size,) in _SIZE.iter_unpack(_read(pipe, parts * _SIZE.size))]


def _read(pipe: io.FileIO, size: int) -> memoryview:
    # Unlike a bytearray, this takes no time until it is filled.
    data = missing = np.empty(size, np.uint8).data
    while missing:
        if not (received := pipe.readinto(missing)):
            raise EOFError
        missing = missing[received:]
    return data


def decode(parts: Sequence[memoryview]) -> Any:
    return pickle.loads(parts[0], buffers=parts[1:])
