"""From the bytes of one file to blocks of text, whatever its encoding and its line ends."""

from __future__ import annotations

import codecs
import re
from collections.abc import Iterator

from learner.corpus import sniffing
from learner.corpus.options import Notice, Report, codec_name
from learner.corpus.words import last_word_break
from learner.errors import InputError

MAX_LINE_LENGTH = 1 << 20

_FILE_HEAD_BYTES = 1 << 16
_OPENING_LINES = 32
_LINE_END = re.compile(r"[\r\n]")
_LINE = re.compile(r"[^\r\n]*+(?:\r\n?|\n)|[^\r\n]++")
_ESCAPED = re.compile("([\udc00-\udcff]+)")
# A word with its accents, or with bytes that are no text. A backslash marker is no word.
_STRAY_WORD = re.compile(r"(?<![\w\\])[\w\u0300-\u036f\udc00-\udcff]++")
_AMPLE_EVIDENCE = 1000
_ESCAPE = "morph-learner-escape"


def _escape(error: UnicodeError) -> tuple[str, int]:
    """Like `surrogateescape`, but for any byte, which UTF-16 needs."""
    assert isinstance(error, UnicodeDecodeError)
    return "".join(chr(0xDC00 + byte) for byte in error.object[error.start : error.end]), error.end


codecs.register_error(_ESCAPE, _escape)


class Unreadable(str):
    """A line that is given back as it came, since it holds a NUL or bytes that are no text."""

    def as_bytes(self, encoding: str = "utf-8") -> bytes:
        return b"".join(
            bytes(ord(character) - 0xDC00 for character in part)
            if index % 2
            else part.encode(encoding, "replace")
            for index, part in enumerate(_ESCAPED.split(self))
        )


class Decoder:
    """Yields blocks of whole lines; a line over MAX_LINE_LENGTH comes in pieces, cut between words.

    With `keep_ends`, the text is as it was written, and a line that cannot be read comes as an
    `Unreadable`. Without, every line ends in a line feed, the last one too.

    A file that is not in its encoding is refused. With `mends`, one that is UTF-8 but for a few
    stray bytes loses only the words that hold them, with a warning.
    """

    def __init__(
        self,
        name: str,
        encoding: str | None,
        report: Report,
        *,
        live: bool,
        keep_ends: bool,
        mends: bool = False,
    ) -> None:
        self._name = name
        self._named_encoding = codec_name(encoding) if encoding else None
        self._report = report
        self._live = live
        self._keep_ends = keep_ends
        self._head = b""
        self._encoding = "utf-8"
        self._decoder: codecs.IncrementalDecoder | None = None
        self._pending = ""
        self._after_return = False
        self._lines = 0
        self._bad_lines = 0
        self._binary_lines = 0
        self._mends = mends and not live
        # The bytes beyond ASCII in sound lines: of the file's head, and of what has been read.
        self._head_evidence = self._evidence = 0

    @property
    def encoding(self) -> str:
        return self._encoding

    def feed(self, data: bytes) -> Iterator[str]:
        if self._decoder is None:
            self._head += data
            head = self._whole_head()
            if head is None:
                return
            self._decoder, data = self._start(head)
        yield from self._blocks(self._decode(self._decoder, data, final=False))

    def close(self) -> Iterator[str]:
        data = b""
        if self._decoder is None:
            self._decoder, data = self._start(self._head)
        yield from self._blocks(self._decode(self._decoder, data, final=True))
        if self._pending.strip("\x1a"):
            yield from self._checked(self._pending + ("" if self._keep_ends else "\n"))
        if self._bad_lines >= max(self._lines, 1) and not self._keep_ends:
            raise InputError(
                f"{self._name}: no line is {self._encoding} text; name its encoding with --encoding"
            )

    def _whole_head(self) -> bytes | None:
        """The bytes that settle the encoding: the same ones, however the input was chunked."""
        size = sniffing.HEAD_BYTES if self._live else _FILE_HEAD_BYTES
        if self._live and (end := re.search(rb"[\r\n]", self._head[:size])):
            return self._head[: end.end()]
        return self._head[:size] if len(self._head) >= size else None

    def _start(self, head: bytes) -> tuple[codecs.IncrementalDecoder, bytes]:
        named = self._named_encoding
        encoding, mark = sniffing.marked_encoding(head)
        if encoding is None and named and named.startswith(("utf-16", "utf-32")):
            encoding = named
            if not named.endswith("e"):
                guess = sniffing.wide_encoding(head[: sniffing.HEAD_BYTES]) or "le"
                encoding = f"{named}-{guess[-2:]}"
        if encoding is None:
            if kind := sniffing.binary_kind(head):
                raise sniffing.BinaryInputError(self._name, kind)
            # A file that was saved anew as UTF-8 often keeps its old declaration.
            declared = None if _is_utf8(head) else sniffing.declared_encoding(head)
            wide = sniffing.wide_encoding(head[: sniffing.HEAD_BYTES])
            encoding = wide or named or declared or "utf-8"
        if named and not encoding.startswith(named):
            self._report(
                Notice(
                    "encoding", f"{self._name} is read as {encoding}, not {named}: its bytes say so"
                )
            )
        elif not encoding.startswith("utf") and not head.isascii() and _is_utf8(head):
            self._report(
                Notice(
                    "encoding",
                    f"{self._name} looks like utf-8, but is read as {encoding}, as --encoding says",
                )
            )
        self._encoding = encoding
        data, self._head = self._head[mark:], b""
        decoder = codecs.getincrementaldecoder(encoding)
        if not self._live:
            # A file that goes wrong this early is refused before any of it is learned.
            text = self._decode(decoder(_ESCAPE), head[mark:], final=False)
            bad = _ESCAPED.search(text)
            lines = _LINE.findall(text) if bad else [text]
            sound = [line for line in lines if not (bad and _ESCAPED.search(line))]
            self._head_evidence = sum(map(_beyond_ascii, sound))
            if bad and not self._are_strays(len(lines) - len(sound)):
                raise self._refusal(1 + _count_lines(text[: bad.start()]), text)
        return decoder(_ESCAPE), data

    def _decode(self, decoder: codecs.IncrementalDecoder, data: bytes, *, final: bool) -> str:
        try:
            return decoder.decode(data, final)
        except UnicodeError as error:
            raise InputError(f"{self._name} is not {self._encoding}; check --encoding") from error

    def _blocks(self, text: str) -> Iterator[str]:
        if not text:
            return
        ends_in_return = text[-1] == "\r"
        if self._after_return and text[0] == "\n":
            text = text[1:]
            if self._keep_ends:
                yield "\n"
        self._after_return = ends_in_return
        if not self._keep_ends and "\r" in text:
            text = text.replace("\r\n", "\n").replace("\r", "\n")
        end = max(text.rfind("\n"), text.rfind("\r")) + 1
        if end:
            end += len(self._pending)
        text = self._pending + text
        while len(text) > MAX_LINE_LENGTH and not (
            end and _LINE_END.search(text, 0, MAX_LINE_LENGTH + 1)
        ):
            cut = last_word_break(text[:MAX_LINE_LENGTH])
            yield from self._checked(text[:cut])
            text, end = text[cut:], max(end - cut, 0)
        self._pending = text[end:]
        if end:
            yield from self._checked(text[:end])

    def _checked(self, block: str) -> Iterator[str]:
        if _is_sound(block):
            if self._evidence < _AMPLE_EVIDENCE:
                self._evidence += _beyond_ascii(block)
            self._lines += _count_lines(block)
            yield block
            return
        good: list[str] = []
        for line in _LINE.findall(block):
            if _is_sound(line):
                good.append(line)
                self._evidence += _beyond_ascii(line)
            elif "\0" not in line and self._are_strays(self._bad_lines + 1) and not self._keep_ends:
                good.append(self._mended(line))
            else:
                if good:
                    yield "".join(good)
                self._pass_over(line, block)
                good = []
                if self._keep_ends:
                    yield Unreadable(line)
            self._lines += line[-1] in "\r\n"
        if any(good):
            yield "".join(good)

    def _are_strays(self, bad_lines: int) -> bool:
        """Text in a code page hardly ever has a line that is sound UTF-8 beyond ASCII."""
        evidence = min(max(self._head_evidence, self._evidence), _AMPLE_EVIDENCE)
        return self._mends and self._encoding == "utf-8" and bad_lines <= evidence

    def _mended(self, line: str) -> str:
        self._bad_lines += 1
        word = next(filter(_ESCAPED.search, line.split()))
        shown = self._raw(word[:40]).decode(errors="backslashreplace")
        message = (
            f"{self._name}, line {self._lines + 1} has bytes that are not utf-8, as in {shown}; "
            "the words that hold them are passed over"
        )
        self._report(Notice("undecodable", message, 1))
        kept = _STRAY_WORD.sub(lambda word: " " if _ESCAPED.search(word[0]) else word[0], line)
        return _ESCAPED.sub(" ", kept)

    def _pass_over(self, line: str, block: str) -> None:
        number = self._lines + 1
        problem = "holds a NUL byte"
        if _ESCAPED.search(line):
            if not (self._live or self._are_strays(self._bad_lines + 1)):
                raise self._refusal(number, block)
            problem = f"is not {self._encoding} (see --encoding)"
        self._bad_lines += 1
        self._binary_lines += sniffing.has_controls(line.encode("utf-8", "replace"))
        if number <= _OPENING_LINES and self._binary_lines > max(2, number // 2):
            raise sniffing.BinaryInputError(self._name, "binary data, not text")
        fate = "is left as it is" if self._keep_ends else "is passed over"
        message = f"{self._name}, line {number} {problem}, and {fate}"
        self._report(Notice("undecodable", message, 1, self._raw(line)))

    def _refusal(self, number: int, text: str) -> InputError:
        advice = "the file is damaged, or needs another --encoding"
        if self._encoding == "utf-8":
            advice = sniffing.encoding_advice(self._raw(text[:_FILE_HEAD_BYTES]))
        return InputError(f"{self._name}, line {number} is not {self._encoding}: {advice}")

    def _raw(self, text: str) -> bytes:
        """The bytes that this text was decoded from."""
        return Unreadable(text).as_bytes(self._encoding)


def _is_sound(text: str) -> bool:
    if not text.isascii():
        try:
            text.encode()
        except UnicodeEncodeError:
            return False
    return "\0" not in text


def _beyond_ascii(text: str) -> int:
    return 0 if text.isascii() else len(text.encode(errors="replace")) - len(text)


def _is_utf8(head: bytes) -> bool:
    try:
        return not codecs.getincrementaldecoder("utf-8")().decode(head).isascii()
    except UnicodeDecodeError:
        return False


def _count_lines(text: str) -> int:
    return text.count("\n") + (text.count("\r") - text.count("\r\n") if "\r" in text else 0)
