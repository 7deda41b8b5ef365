"""A snapshot file: the msgpack array [name, format version, content, CRC-32 of all before it]."""

import os
import struct
from pathlib import Path
from zlib import crc32

import numpy as np

from learner.arrays import State
from learner.errors import StateError
from learner.state.codec import pack, pack_table, unpack_table
from learner.state.migrations import upgrade_content
from learner.system import sync_file, sync_folder

FORMAT_VERSION = 3

_MAGIC = b"\x94" + pack("morph-learner snapshot")
_CHECKSUM = struct.Struct(">BI")
_UINT_32 = 0xCE


def write_snapshot(path: Path, content: State) -> None:
    """The file appears whole or not at all."""
    partial = path.with_suffix(".partial")
    try:
        with partial.open("wb") as file:
            checksum = 0
            head = _MAGIC + pack(FORMAT_VERSION)
            for piece in (head, *pack_table(content, len(head))):
                file.write(piece)
                checksum = crc32(piece, checksum)
            file.write(_CHECKSUM.pack(_UINT_32, checksum))
            file.flush()
            sync_file(file.fileno())
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)
    sync_folder(path.parent)


def read_snapshot(path: Path) -> tuple[State, int]:
    """The content in the present format, and the version that it was stored in.

    Damage is a ValueError; a newer format is a StateError, since it must not be passed over.
    """
    with path.open("rb") as file:
        if not _MAGIC.startswith(file.read(len(_MAGIC))):
            raise ValueError("it is not a morph-learner snapshot")
        # Unlike a bytearray, this takes no time until it is filled.
        data = np.empty(os.fstat(file.fileno()).st_size, np.uint8).data
        file.seek(0)
        rest = data[len(_MAGIC) : file.readinto(data)]
    body, tail = rest[: -_CHECKSUM.size], rest[-_CHECKSUM.size :]
    # Every format ends in this checksum, so the version is believed only after it.
    if not body or tail != _CHECKSUM.pack(_UINT_32, crc32(body, crc32(_MAGIC))):
        raise ValueError("it is truncated or corrupt")
    if (version := body[0]) > FORMAT_VERSION:
        raise StateError(
            f"{path} has format version {version}, which is newer than this program's "
            f"({FORMAT_VERSION}); upgrade morph-learner"
        )
    return upgrade_content(unpack_table(body[1:]), version), version
