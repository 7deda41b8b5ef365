"""The text of a whole file, and the way back to the same bytes."""

from __future__ import annotations

import os
import secrets
import shutil
from collections.abc import Iterator
from dataclasses import dataclass
from importlib import import_module
from pathlib import Path

from learner.corpus import sniffing
from learner.corpus.options import codec_name
from learner.corpus.unpacking import Unpacker
from learner.errors import InputError
from learner.system import sync_file, sync_folder

MAX_FILE_BYTES = 1 << 28

_COMPRESSORS = {".gz": "gzip", ".bz2": "bz2", ".xz": "lzma", ".zst": "zstandard"}


@dataclass(frozen=True, slots=True)
class Encoding:
    name: str = "utf-8"
    byte_order_mark: bytes = b""

    def encode(self, text: str, file: str, *, is_xml: bool = False) -> bytes:
        try:
            data = text.encode(self.name, "xmlcharrefreplace" if is_xml else "strict")
        except UnicodeEncodeError as error:
            raise InputError(
                f"{file} is in {self.name}, which has no {text[error.start]!r}; "
                "save the file as UTF-8, or convert it with --to"
            ) from None
        return self.byte_order_mark + data


def decoded(data: bytes, file: str, named: str | None) -> tuple[str, Encoding]:
    head = data[: sniffing.HEAD_BYTES]
    name, mark = sniffing.marked_encoding(head)
    if name is None:
        if kind := sniffing.binary_kind(head):
            raise sniffing.BinaryInputError(file, kind)
        name = sniffing.wide_encoding(head) or (named and codec_name(named))
    if not name:
        # A file that was saved anew as UTF-8 often keeps its old declaration.
        is_utf8 = not data.isascii() and data.decode(errors="replace").encode() == data
        name = (not is_utf8 and sniffing.declared_encoding(head)) or "utf-8"
    try:
        return data[mark:].decode(name), Encoding(name, data[:mark])
    except UnicodeError as error:
        start = getattr(error, "start", 0)
        line = 1 + data[:start].count(b"\n")
        advice = sniffing.encoding_advice(data[max(start - 30000, 0) : start + 30000])
        raise InputError(f"{file}, line {line} is not {name}: {advice}") from None


def read_bytes(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            return file.read(MAX_FILE_BYTES + 1)
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None


class _Whole:
    def __init__(self, name: str) -> None:
        self._name = name
        self._data = bytearray()

    def feed(self, data: bytes) -> Iterator[bytes]:
        self._data += data
        if len(self._data) > MAX_FILE_BYTES:
            raise InputError(
                f"{self._name} has over {MAX_FILE_BYTES >> 20} MB; split it into texts"
            )
        yield from ()

    def close(self) -> Iterator[bytes]:
        yield bytes(self._data)


def unpacked(data: bytes, file: str) -> bytes:
    unpacker = Unpacker(file, _Whole, lambda _: None)
    found = [*unpacker.feed(data), *unpacker.close()]
    if len(found) != 1:
        raise InputError(f"{file} holds {len(found)} texts; unpack it, and name the one to read")
    return found[0]


def write_atomically(path: Path, data: bytes) -> None:
    """The file is whole, old or new, whatever happens. It is compressed if its name says so."""
    if module := _COMPRESSORS.get(path.suffix.lower()):
        data = import_module(module).compress(data)
    target = Path(os.path.realpath(path))
    partial = target.with_name(f".{target.name[:100]}.{secrets.token_hex(4)}.partial")
    try:
        if path.exists() and not path.is_file():
            path.write_bytes(data)
            return
        with partial.open("xb") as file:
            if target.exists():
                shutil.copymode(target, partial)
            file.write(data)
            file.flush()
            sync_file(file.fileno())
        partial.replace(target)
        sync_folder(target.parent)
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}") from None
    finally:
        if partial.exists():
            partial.unlink()
