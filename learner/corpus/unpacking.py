"""Opens gzip, bzip2, xz and zip as their bytes arrive, whatever the file is called."""

from __future__ import annotations

import re
import zlib
from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING, Generic, Protocol, TypeVar

from learner.corpus.options import Notice, Report
from learner.corpus.sniffing import BinaryInputError
from learner.errors import InputError

if TYPE_CHECKING:
    import bz2
    import lzma
    import zipfile

CHUNK_BYTES = 1 << 16

_MAX_NESTING = 4
_MAX_XZ_MEMORY = 1 << 28
_MAGIC = {
    b"\x1f\x8b": "gzip",
    b"\xfd7zXZ\0": "xz",
    b"PK\x03\x04": "zip",
    b"PK\x05\x06": "zip",
    **{b"BZh%d1AY&SY" % level: "bzip2" for level in range(1, 10)},
    **{b"BZh%d\x17rE8P\x90" % level: "bzip2" for level in range(1, 10)},
}
_HOUSEKEEPING = re.compile(
    r"(?:0{0,2}readme|licen[cs]e|copying)(?:\.(?:txt|md|rst))?|.*\.cdc|thumbs\.db|desktop\.ini",
    re.IGNORECASE,
)
_STATE_FILE = re.compile(
    r"(?:snapshot-[0-9]{8,}\.(?:msgpack|partial)|journal-[0-9]{8,}\.log)(?:\..*)?"
)

Chooser = Callable[[list[str]], list[str]]
T = TypeVar("T")
T_co = TypeVar("T_co", covariant=True)


class Sink(Protocol[T_co]):
    """Takes bytes in chunks of any size. Both methods are lazy: exhaust what they return."""

    def feed(self, data: bytes) -> Iterator[T_co]: ...

    def close(self) -> Iterator[T_co]: ...


def packing(head: bytes) -> str | None:
    return next((kind for magic, kind in _MAGIC.items() if head.startswith(magic)), None)


def is_hidden(name: str) -> bool:
    return (name.startswith(".") and name not in (".", "..")) or name == "__MACOSX"


def is_housekeeping(name: str) -> bool:
    """Whether a file in a folder or an archive describes the corpus rather than belongs to it."""
    return _HOUSEKEEPING.fullmatch(name) is not None


def is_state_file(name: str) -> bool:
    return _STATE_FILE.fullmatch(name) is not None


def skipped_file(name: str, kind: str = "a note about the corpus") -> Notice:
    return Notice("skipped_file", f"{name} is passed over: it is {kind}", 1)


class Unpacker(Generic[T]):
    """Sends each file in the input, unpacked, to a sink of its own from `open_file(name)`.

    Of the files in a zip, `choose` picks the names to read.
    """

    def __init__(
        self,
        name: str,
        open_file: Callable[[str], Sink[T]],
        report: Report,
        choose: Chooser = list,
        depth: int = 0,
    ) -> None:
        self._name = name
        self._open_file = open_file
        self._report = report
        self._choose = choose
        self._depth = depth
        self._head = b""
        self._sink: Sink[T] | None = None

    def feed(self, data: bytes) -> Iterator[T]:
        if self._sink is None:
            data = self._head = self._head + data
            if any(len(data) < len(magic) and magic.startswith(data) for magic in _MAGIC):
                return
            self._sink, self._head = self._open(packing(data)), b""
        for start in range(0, len(data), CHUNK_BYTES):
            yield from self._sink.feed(data[start : start + CHUNK_BYTES])

    def close(self) -> Iterator[T]:
        if self._sink is None:
            self._sink = self._open(None)
            yield from self._sink.feed(self._head)
        yield from self._sink.close()

    def _open(self, kind: str | None) -> Sink[T]:
        if kind is None:
            return self._open_file(self._name)
        if self._depth >= _MAX_NESTING:
            raise InputError(f"{self._name} is packed more than {_MAX_NESTING} times; unpack it")
        if kind == "zip":
            return _Zip(self._name, self._inner, self._report, self._choose)
        return _Compressed(self._name, kind, self._inner(self._name))

    def _inner(self, name: str) -> Unpacker[T]:
        return Unpacker(name, self._open_file, self._report, self._choose, self._depth + 1)


class _Gzip:
    """zlib with the interface that bz2 and lzma share."""

    def __init__(self) -> None:
        self._zlib = zlib.decompressobj(zlib.MAX_WBITS | 16)
        self.eof = False
        self.needs_input = True
        self.unused_data = b""

    def decompress(self, data: bytes, max_length: int) -> bytes:
        plain = self._zlib.decompress(self._zlib.unconsumed_tail + data, max_length)
        self.eof, self.unused_data = self._zlib.eof, self._zlib.unused_data
        self.needs_input = len(plain) < max_length
        return plain


class _Compressed(Generic[T]):
    """One compressed stream, or several end to end, as `cat a.gz b.gz` makes."""

    def __init__(self, name: str, kind: str, sink: Sink[T]) -> None:
        self._name = name
        self._kind = kind
        self._sink = sink
        self._stream: _Gzip | bz2.BZ2Decompressor | lzma.LZMADecompressor | None = None
        self._errors: tuple[type[Exception], ...] = (zlib.error, OSError)

    def feed(self, data: bytes) -> Iterator[T]:
        while True:
            if self._stream is None:
                data = data.lstrip(b"\0")
                if not data:
                    return
                self._stream = self._start()
            try:
                plain = self._stream.decompress(data, CHUNK_BYTES)
            except self._errors as error:
                raise InputError(f"{self._name}: damaged {self._kind} data ({error})") from error
            yield from self._sink.feed(plain)
            data = b""
            if self._stream.eof:
                data, self._stream = self._stream.unused_data, None
            elif self._stream.needs_input and not plain:
                return

    def close(self) -> Iterator[T]:
        if self._stream is not None:
            raise InputError(f"{self._name}: the {self._kind} data is truncated")
        yield from self._sink.close()

    def _start(self) -> _Gzip | bz2.BZ2Decompressor | lzma.LZMADecompressor:
        if self._kind == "gzip":
            return _Gzip()
        if self._kind == "bzip2":
            import bz2

            return bz2.BZ2Decompressor()
        import lzma

        self._errors = (lzma.LZMAError,)
        return lzma.LZMADecompressor(lzma.FORMAT_XZ, _MAX_XZ_MEMORY)


class _Zip(Generic[T]):
    """A zip lists its files at its end, so it waits in a temporary file until it is whole."""

    def __init__(
        self, name: str, open_file: Callable[[str], Sink[T]], report: Report, choose: Chooser
    ) -> None:
        import tempfile

        self._name = name
        self._open_file = open_file
        self._report = report
        self._choose = choose
        self._spool = tempfile.SpooledTemporaryFile(1 << 24)  # noqa: SIM115

    def feed(self, data: bytes) -> Iterator[T]:
        try:
            self._spool.write(data)
        except OSError as error:
            raise InputError(
                f"{self._name}: no room for the zip in the temporary folder ({error.strerror})"
            ) from error
        yield from ()

    def close(self) -> Iterator[T]:
        with self._spool, self._archive() as archive:
            if {"[Content_Types].xml", "mimetype"} & set(archive.namelist()):
                raise BinaryInputError(self._name, "an Office file; save it as plain text or CSV")
            for name, member in self._members(archive):
                sink = self._open_file(name)
                try:
                    for chunk in self._chunks(archive, member, name):
                        yield from sink.feed(chunk)
                    yield from sink.close()
                except BinaryInputError as error:
                    self._report(skipped_file(name, error.kind))

    def _members(self, archive: zipfile.ZipFile) -> list[tuple[str, zipfile.ZipInfo]]:
        members = []
        places = (name.rpartition("/") for name in archive.namelist())
        states = {folder for folder, _, file in places if is_state_file(file)}
        for member in sorted(archive.infolist(), key=lambda info: info.filename.split("/")):
            name, parts = f"{self._name}/{member.filename}", member.filename.split("/")
            if parts[-1] and not any(map(is_hidden, parts)):
                if "/".join(parts[:-1]) in states:
                    self._report(skipped_file(name, "a state, not a corpus"))
                elif is_housekeeping(parts[-1]):
                    self._report(skipped_file(name))
                else:
                    members.append((name, member))
        chosen = set(self._choose([name for name, _ in members]))
        return [(name, member) for name, member in members if name in chosen]

    def _archive(self) -> zipfile.ZipFile:
        import zipfile

        try:
            return zipfile.ZipFile(self._spool)
        except (zipfile.BadZipFile, NotImplementedError, OSError, ValueError) as error:
            raise InputError(f"{self._name}: damaged or truncated zip ({error})") from error

    @staticmethod
    def _chunks(archive: zipfile.ZipFile, member: zipfile.ZipInfo, name: str) -> Iterator[bytes]:
        import zipfile

        if member.flag_bits & 1:
            raise InputError(f"{name} is protected by a password; unpack the zip first")
        # zipfile unpacks its rarer methods without a bound on memory.
        bounded = member.compress_type in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED)
        if not bounded and member.file_size > _MAX_XZ_MEMORY:
            raise InputError(f"{name} is too large for its zip method; unpack the zip first")
        try:
            with archive.open(member) as file:
                while chunk := file.read(CHUNK_BYTES):
                    yield chunk
        except Exception as error:  # Each compression method has errors of its own.
            raise InputError(f"{name} cannot be unpacked ({error})") from error
