"""Plain data to msgpack and back. Arrays and large integers are extensions; nothing runs code."""

import struct
from collections.abc import Iterator
from typing import Any

import msgpack
import numpy as np
from numpy.typing import NDArray

_ARRAY, _LARGE_INTEGER = 1, 2
_EXT_32 = struct.Struct(">BIb")
# An array's payload: its type in four bytes, its rank, each dimension, then its cells in C order.
_ARRAY_HEAD = struct.Struct("<4sB")
_DTYPES = {
    np.dtype(f"<{name}").str.encode().ljust(4): np.dtype(f"<{name}")
    for name in ("b1", "i1", "i2", "i4", "i8", "u1", "u2", "u4", "u8", "f2", "f4", "f8")
}
# A table with more keys than this holds words, and is quicker to pack whole.
_MAX_KEYS_WALKED = 32

# What reading or using malformed data can raise.
MALFORMED = (ValueError, TypeError, LookupError, AttributeError, ArithmeticError, struct.error)


def pack(value: Any) -> bytes:
    packed: bytes = msgpack.packb(value, default=_plain)
    return packed


def pack_in_pieces(value: Any) -> Iterator[bytes | memoryview]:
    """As `pack`, but large arrays are not copied, so a thread can write them with no lock held."""
    if isinstance(value, dict) and len(value) <= _MAX_KEYS_WALKED:
        yield msgpack.Packer().pack_map_header(len(value))
        for key, part in value.items():
            yield pack(key)
            yield from pack_in_pieces(part)
    elif isinstance(value, np.ndarray):
        head, cells = _array_parts(value)
        yield _EXT_32.pack(0xC9, len(head) + len(cells), _ARRAY) + head
        yield cells
    else:
        yield pack(value)


def unpack(data: bytes | memoryview) -> Any:
    return msgpack.unpackb(data, ext_hook=_extension)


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


def _extension(code: int, payload: bytes) -> NDArray[Any] | int:
    if code == _LARGE_INTEGER:
        return int.from_bytes(payload, "little", signed=True)
    if code != _ARRAY:
        raise ValueError(f"unknown extension type {code}")
    name, rank = _ARRAY_HEAD.unpack_from(payload)
    shape = struct.unpack_from(f"<{rank}Q", payload, _ARRAY_HEAD.size)
    cells = np.frombuffer(payload, _DTYPES[name], offset=_ARRAY_HEAD.size + 8 * rank)
    # The copy is aligned and writable, as the compiled loops require.
    return cells.reshape(shape).copy()
