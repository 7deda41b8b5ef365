"""A snapshot file: the msgpack array [name, format version, content, CRC-32 of all before it]."""

import struct
from itertools import chain
from pathlib import Path
from zlib import crc32

from learner.arrays import State
from learner.errors import StateError
from learner.state.codec import pack, pack_in_pieces, unpack
from learner.system import sync_file, sync_folder

FORMAT_VERSION = 1

_MAGIC = b"\x94" + pack("morph-learner snapshot")
_CHECKSUM = struct.Struct(">BI")
_UINT_32 = 0xCE


def write_snapshot(path: Path, content: State) -> None:
    """The file appears whole or not at all."""
    partial = path.with_suffix(".partial")
    try:
        with partial.open("wb") as file:
            checksum = 0
            for piece in chain([_MAGIC, pack(FORMAT_VERSION)], pack_in_pieces(content)):
                file.write(piece)
                checksum = crc32(piece, checksum)
            file.write(_CHECKSUM.pack(_UINT_32, checksum))
            file.flush()
            sync_file(file.fileno())
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)
    sync_folder(path.parent)


def read_snapshot(path: Path) -> State:
    """Damage is a ValueError; a newer format is a StateError, since it must not be passed over."""
    with path.open("rb") as file:
        head = file.read(len(_MAGIC) + 1)
        if not head.startswith(_MAGIC[: len(head)]):
            raise ValueError("it is not a morph-learner snapshot")
        if len(head) > len(_MAGIC) and head[-1] > FORMAT_VERSION:
            raise StateError(
                f"{path} has format version {head[-1]}, which is newer than this program's "
                f"({FORMAT_VERSION}); upgrade morph-learner"
            )
        rest = memoryview(file.read())
    body, tail = rest[: -_CHECKSUM.size], rest[-_CHECKSUM.size :]
    if tail != _CHECKSUM.pack(_UINT_32, crc32(body, crc32(head))):
        raise ValueError("it is truncated or corrupt")
    content: State = unpack(body)
    return content
