"""Opens gzip, bzip2, xz, zstd, zip, workbooks and Parquet, whatever the file is called."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import groupby
from operator import itemgetter
from typing import TYPE_CHECKING, Generic, Never, Protocol, TypeVar

from learner.corpus.companions import companions, is_hidden, is_state_file
from learner.corpus.containers.compression import MAX_MEMORY, Compressed
from learner.corpus.containers.rows import as_tsv, line_of
from learner.corpus.containers.sink import CHUNK_BYTES, Sink
from learner.corpus.options import Notice, Report
from learner.corpus.sniffing import BinaryInputError
from learner.errors import InputError

if TYPE_CHECKING:
    import zipfile

_MAX_NESTING = 4
_SHEET_OPENING = 20
_MAGIC = {
    b"\x1f\x8b": "gzip",
    b"\xfd7zXZ\0": "xz",
    b"\x28\xb5\x2f\xfd": "zstd",
    # pzstd starts with a frame that is there to be skipped.
    b"\x50\x2a\x4d\x18": "zstd",
    b"PAR1\x15": "parquet",
    b"PK\x03\x04": "zip",
    b"PK\x05\x06": "zip",
    **{b"BZh%d1AY&SY" % level: "bzip2" for level in range(1, 10)},
    **{b"BZh%d\x17rE8P\x90" % level: "bzip2" for level in range(1, 10)},
}

Chooser = Callable[[list[str]], list[str]]
T = TypeVar("T")
T_co = TypeVar("T_co", covariant=True)


class Tables(Protocol[T_co]):
    """Takes the tables of workbooks and Parquet files, as TSV."""

    def choose_sheets(self, name: str, openings: dict[str, list[str]]) -> list[str]: ...

    def open_table(self, name: str) -> Sink[T_co]: ...


def packing(head: bytes) -> str | None:
    return next((kind for magic, kind in _MAGIC.items() if head.startswith(magic)), None)


def skipped_file(name: str, kind: str) -> Notice:
    return Notice("skipped_file", f"{name} is passed over: it is {kind}", 1)


class Unpacker(Generic[T]):
    """Sends each file in the input, unpacked, to a sink of its own from `open_file(name)`.

    Of the files in a zip, `choose` picks the names to read. Without `tables`, workbooks and Parquet
    are refused.
    """

    def __init__(
        self,
        name: str,
        open_file: Callable[[str], Sink[T]],
        report: Report,
        choose: Chooser = list,
        tables: Tables[T] | None = None,
        depth: int = 0,
    ) -> None:
        self._name = name
        self._open_file = open_file
        self._report = report
        self._choose = choose
        self._tables = tables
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
            return _Zip(self._name, self._inner, self._report, self._choose, self._tables)
        if kind == "parquet":
            if self._tables is None:
                raise BinaryInputError(self._name, "a Parquet table, not text")
            return _Parquet(self._name, self._tables)
        return Compressed(self._name, kind, self._inner(self._name))

    def _inner(self, name: str) -> Unpacker[T]:
        return Unpacker(
            name, self._open_file, self._report, self._choose, self._tables, self._depth + 1
        )


class _Spooled:
    """A file that has its index at its end waits in a temporary file until it is whole."""

    def __init__(self, name: str) -> None:
        import tempfile

        self._name = name
        self._spool = tempfile.SpooledTemporaryFile(1 << 24)  # noqa: SIM115

    def feed(self, data: bytes) -> Iterator[Never]:
        try:
            self._spool.write(data)
        except OSError as error:
            raise InputError(
                f"{self._name}: no room for a copy in the temporary folder ({error.strerror})"
            ) from error
        yield from ()


class _Parquet(_Spooled, Generic[T]):
    def __init__(self, name: str, tables: Tables[T]) -> None:
        super().__init__(name)
        self._tables = tables

    def close(self) -> Iterator[T]:
        from learner.corpus.containers.parquet import parquet_rows

        with self._spool:
            chunks = as_tsv(parquet_rows(self._name, self._spool))
            yield from _poured(chunks, self._tables.open_table(self._name))


class _Zip(_Spooled, Generic[T]):
    def __init__(
        self,
        name: str,
        open_file: Callable[[str], Sink[T]],
        report: Report,
        choose: Chooser,
        tables: Tables[T] | None,
    ) -> None:
        super().__init__(name)
        self._open_file = open_file
        self._report = report
        self._choose = choose
        self._tables = tables

    def close(self) -> Iterator[T]:
        with self._spool, self._archive() as archive:
            if {"[Content_Types].xml", "mimetype"} & set(archive.namelist()):
                yield from self._read_workbook(archive)
                return
            for name, member in self._members(archive):
                try:
                    yield from _poured(self._chunks(archive, member, name), self._open_file(name))
                except BinaryInputError as error:
                    self._report(skipped_file(name, error.kind))

    def _read_workbook(self, archive: zipfile.ZipFile) -> Iterator[T]:
        from learner.corpus.containers.workbooks import Workbook

        def member(path: str) -> Iterator[bytes]:
            return self._chunks(archive, archive.getinfo(path), self._name)

        names = set(archive.namelist())
        is_ods = "mimetype" in names and b"spreadsheet" in next(member("mimetype"), b"")
        if self._tables is None or not (is_ods or "xl/workbook.xml" in names):
            raise BinaryInputError(self._name, "an Office file; save it as plain text or CSV")
        workbook = Workbook(self._name, member, names)
        openings: dict[str, list[str]] = {}
        for sheet, (_, cells) in workbook.rows(most=_SHEET_OPENING):
            openings.setdefault(sheet, []).append(line_of(cells)[:CHUNK_BYTES])
        if not openings:
            yield from self._tables.open_table(self._name).close()
            return
        chosen = self._tables.choose_sheets(self._name, openings)
        for sheet, rows in groupby(workbook.rows(chosen), itemgetter(0)):
            name = f"{self._name}/{_printable(sheet)}" if len(chosen) > 1 else self._name
            yield from _poured(as_tsv(row for _, row in rows), self._tables.open_table(name))

    def _members(self, archive: zipfile.ZipFile) -> list[tuple[str, zipfile.ZipInfo]]:
        folders: dict[str, list[str]] = {}
        for folder, _, file in (name.rpartition("/") for name in archive.namelist()):
            folders.setdefault(folder, []).append(file)
        aside = {
            folder: dict.fromkeys(files, "a state, not a corpus")
            if any(map(is_state_file, files))
            else companions(files)
            for folder, files in folders.items()
        }
        members = []
        for member in sorted(archive.infolist(), key=lambda info: info.filename.split("/")):
            name, parts = f"{self._name}/{_printable(member.filename)}", member.filename.split("/")
            if parts[-1] and not any(map(is_hidden, parts)):
                if kind := aside["/".join(parts[:-1])].get(parts[-1]):
                    self._report(skipped_file(name, kind))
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
        if not bounded and member.file_size > MAX_MEMORY:
            raise InputError(f"{name} is too large for its zip method; unpack the zip first")
        try:
            with archive.open(member) as file:
                while chunk := file.read(CHUNK_BYTES):
                    yield chunk
        except Exception as error:  # Each compression method has errors of its own.
            raise InputError(f"{name} cannot be unpacked ({error})") from error


def _poured(chunks: Iterator[bytes], sink: Sink[T]) -> Iterator[T]:
    for chunk in chunks:
        yield from sink.feed(chunk)
    yield from sink.close()


def _printable(name: str) -> str:
    return name if name.isprintable() else ascii(name)[1:-1]
