"""The text of a whole file, and the way back to the same bytes."""

from __future__ import annotations

import os
import re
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
from learner.interlinear.formats.table import find_header
from learner.interlinear.options import InterlinearOptions
from learner.system import sync_file, sync_folder

MAX_FILE_BYTES = 1 << 28
STRAY_BYTE = re.compile("[\udc80-\udcff]")

_COMPRESSORS = {".gz": "gzip", ".bz2": "bz2", ".xz": "lzma", ".zst": "zstandard"}


@dataclass(frozen=True, slots=True)
class Encoding:
    name: str = "utf-8"
    byte_order_mark: bytes = b""
    # The first line with a byte that is not of this encoding. Such bytes are written back.
    damaged_line: int = 0

    def encode(self, text: str, file: str, *, is_xml: bool = False) -> bytes:
        try:
            data = text.encode(self.name, "xmlcharrefreplace" if is_xml else "surrogateescape")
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
        if name == "utf-8" and _is_mostly_utf8(text := data[mark:].decode(name, "surrogateescape")):
            return text, Encoding(name, data[:mark], line)
        advice = sniffing.encoding_advice(data[max(start - 30000, 0) : start + 30000])
        raise InputError(f"{file}, line {line} is not {name}: {advice}") from None


def legible(text: str) -> str:
    return STRAY_BYTE.sub("\ufffd", text)


def _is_mostly_utf8(text: str) -> bool:
    """Toolbox files often have a note in an older encoding."""
    sound = len(re.findall("[\x80-\ud7ff]", text))
    return not text.lstrip().startswith("<") and sound >= len(STRAY_BYTE.findall(text))


def text_name(path: Path) -> str:
    """What a state calls the text of a file, from whichever folder that is named."""
    return legible(os.path.realpath(path))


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


class _Sheets:
    """Chooses the one sheet of a workbook that is read."""

    def __init__(self, options: InterlinearOptions) -> None:
        self._options = options
        self.chosen: str | None = None

    def choose_sheets(self, name: str, openings: dict[str, list[str]]) -> list[str]:
        found = list(openings)
        if wanted := self._options.sheet:
            found = [own for own in found if own.strip().casefold() == wanted.casefold()]
        elif len(found) > 1:
            tiers = self._options.tiers
            found = [
                own for own in found if find_header("\n".join(openings[own]), tiers, is_table=False)
            ]
        if len(found) != 1:
            raise InputError(f"{name}: give --sheet one of its sheets: {', '.join(openings)}")
        self.chosen = found[0]
        return found

    def open_table(self, name: str) -> _Whole:
        self.chosen = self.chosen or ""
        return _Whole(name)


def unpacked(data: bytes, file: str, options: InterlinearOptions) -> tuple[bytes, str | None]:
    """The bytes of the text, and the sheet that they come from if the file is a workbook."""
    sheets = _Sheets(options)
    unpacker = Unpacker(file, _Whole, lambda _: None, tables=sheets)
    found = [*unpacker.feed(data), *unpacker.close()]
    if len(found) != 1:
        raise InputError(f"{file} holds {len(found)} texts; unpack it, and name the one to read")
    return found[0], sheets.chosen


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
