"""gzip, bzip2, xz and zstd as their bytes arrive, in bounded memory."""

from __future__ import annotations

import zlib
from collections.abc import Iterator
from typing import TYPE_CHECKING, Generic, TypeVar

from learner.corpus.containers.sink import CHUNK_BYTES, Sink
from learner.errors import InputError

if TYPE_CHECKING:
    import bz2
    import lzma

MAX_MEMORY = 1 << 28

# Four bytes of zstd may stand for 128 KiB.
_ZSTD_RATION = 256

T = TypeVar("T")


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


class _Zstd:
    """zstandard with that interface. It has no limit on its output, so its input is rationed."""

    def __init__(self) -> None:
        import zstandard

        self._zstd = zstandard.ZstdDecompressor(max_window_size=MAX_MEMORY).decompressobj()
        self.eof = False
        self.needs_input = True
        self.unused_data = b""

    def decompress(self, data: bytes, max_length: int) -> bytes:
        data, plain, done = self.unused_data + data, bytearray(), 0
        while done < len(data) and len(plain) < max_length and not self._zstd.eof:
            plain += self._zstd.decompress(data[done : done + _ZSTD_RATION])
            done += _ZSTD_RATION
        self.eof = self._zstd.eof
        self.unused_data = (self._zstd.unused_data if self.eof else b"") + data[done:]
        self.needs_input = not self.unused_data
        return bytes(plain)


class Compressed(Generic[T]):
    """One compressed stream, or several end to end, as `cat a.gz b.gz` makes."""

    def __init__(self, name: str, kind: str, sink: Sink[T]) -> None:
        self._name = name
        self._kind = kind
        self._sink = sink
        self._stream: _Gzip | _Zstd | bz2.BZ2Decompressor | lzma.LZMADecompressor | None = None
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

    def _start(self) -> _Gzip | _Zstd | bz2.BZ2Decompressor | lzma.LZMADecompressor:
        if self._kind == "gzip":
            return _Gzip()
        if self._kind == "zstd":
            import zstandard

            self._errors = (zstandard.ZstdError,)
            return _Zstd()
        if self._kind == "bzip2":
            import bz2

            return bz2.BZ2Decompressor()
        import lzma

        self._errors = (lzma.LZMAError,)
        return lzma.LZMADecompressor(lzma.FORMAT_XZ, MAX_MEMORY)
