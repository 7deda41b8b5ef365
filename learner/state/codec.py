"""Plain data to msgpack and back. Arrays and large integers are extensions; nothing runs code."""

import struct
from functools import partial
from math import prod
from typing import Any

import msgpack
import numpy as np
from numpy.typing import NDArray

from learner.arrays import State

_ARRAY, _LARGE_INTEGER, _ARRAY_IN_CELLS = 1, 2, 3
# An array's payload: its type in four bytes, its rank, each dimension, then its cells in C order.
_ARRAY_HEAD = struct.Struct("<4sB")
_DTYPES = {
    np.dtype(f"<{name}").str.encode().ljust(4): np.dtype(f"<{name}")
    for name in ("b1", "i1", "i2", "i4", "i8", "u1", "u2", "u4", "u8", "f2", "f4", "f8")
}
# Large arrays lie together under this key, the table's first, so that they are used where they lie.
_CELLS_KEY = b"\xa5cells"
_CELLS_HEAD = struct.Struct(">BH6sBI")
_MAP_16, _BIN_32 = 0xDE, 0xC6
_SMALLEST_IN_CELLS, _ALIGNMENT = 1 << 14, 16
_OFFSET = struct.Struct("<Q")

# What reading or using malformed data can raise.
MALFORMED = (ValueError, TypeError, LookupError, AttributeError, ArithmeticError, struct.error)


def pack(value: Any) -> bytes:
    packed: bytes = msgpack.packb(value, default=_plain)
    return packed


def unpack(data: bytes | memoryview) -> Any:
    return msgpack.unpackb(data, ext_hook=_extension)


def pack_table(table: State, start: int) -> list[bytes | memoryview]:
    """In pieces, for a file in which they begin at byte `start`. Large arrays are not copied."""
    cells: list[bytes | memoryview] = []
    size = 0

    def plain(value: object) -> Any:
        nonlocal size
        if not isinstance(value, np.ndarray) or value.nbytes < _SMALLEST_IN_CELLS:
            return _plain(value)
        head, own = _array_parts(value)
        padding = bytes(-(start + _CELLS_HEAD.size + size) % _ALIGNMENT)
        cells.extend([padding, own])
        size += len(padding) + len(own)
        return msgpack.ExtType(_ARRAY_IN_CELLS, head + _OFFSET.pack(size - len(own)))

    rest = [msgpack.packb(part, default=plain) for item in table.items() for part in item]
    return [_CELLS_HEAD.pack(_MAP_16, len(table) + 1, _CELLS_KEY, _BIN_32, size), *cells, *rest]


def unpack_table(data: memoryview) -> State:
    """Large arrays share the memory of `data`, which must be writable."""
    _, keys, first_key, _, size = _CELLS_HEAD.unpack_from(data)
    if first_key != _CELLS_KEY:
        return dict(unpack(data))
    cells, rest = data[_CELLS_HEAD.size :][:size], data[_CELLS_HEAD.size + size :]
    head = msgpack.Packer().pack_map_header(keys - 1)
    return dict(msgpack.unpackb(head + rest, ext_hook=partial(_extension, cells=cells)))


def _plain(value: object) -> Any:
    if isinstance(value, np.ndarray):
        return msgpack.ExtType(_ARRAY, b"".join(_array_parts(value)))
    if isinstance(value, np.bool_ | np.integer | np.floating):
        return value.item()
    if isinstance(value, int):
        size = value.bit_length() // 8 + 1
        return msgpack.ExtType(_LARGE_INTEGER, value.to_bytes(size, "little", signed=True))
    raise TypeError(f"a {type(value).__name__} cannot be stored")


def _array_parts(array: NDArray[Any]) -> tuple[bytes, memoryview]:
    name = array.dtype.newbyteorder("<").str.encode().ljust(4)
    if name not in _DTYPES:
        raise TypeError(f"an array of {array.dtype} cannot be stored")
    head = _ARRAY_HEAD.pack(name, array.ndim) + struct.pack(f"<{array.ndim}Q", *array.shape)
    return head, np.ascontiguousarray(array, _DTYPES[name]).reshape(-1).view(np.uint8).data


def _extension(code: int, payload: bytes, cells: memoryview | None = None) -> NDArray[Any] | int:
    if code == _LARGE_INTEGER:
        return int.from_bytes(payload, "little", signed=True)
    name, rank = _ARRAY_HEAD.unpack_from(payload)
    shape = struct.unpack_from(f"<{rank}Q", payload, _ARRAY_HEAD.size)
    after = _ARRAY_HEAD.size + 8 * rank
    if code == _ARRAY:
        array = np.frombuffer(payload, _DTYPES[name], offset=after)
    elif code == _ARRAY_IN_CELLS and cells is not None:
        array = np.frombuffer(cells, _DTYPES[name], prod(shape), *_OFFSET.unpack(payload[after:]))
    else:
        raise ValueError(f"unknown extension type {code}")
    # The compiled loops need arrays that are aligned and writable.
    return array.reshape(shape) if array.flags.behaved else array.reshape(shape).copy()
