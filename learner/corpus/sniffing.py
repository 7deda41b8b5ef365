"""What the first bytes of a file say: its encoding, or that it is not text."""

from __future__ import annotations

import codecs
import re

from learner.corpus.options import codec_name
from learner.errors import InputError, SettingsError

HEAD_BYTES = 4096

# UTF-32 comes first: its little-endian mark starts with UTF-16's.
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
    (codecs.BOM_UTF8, "utf-8"),
)
_SIGNATURES = (
    (rb"%PDF-", "a PDF file; save it as plain text"),
    (rb"\{\\rtf", "an RTF file; save it as plain text"),
    (rb"\xd0\xcf\x11\xe0", "an Office file of the old kind; save it as .xlsx, CSV or plain text"),
    (rb"ooBinaryFile", "a binary Praat file; have Praat save it as a text file"),
    (rb"7z\xbc\xaf|Rar!\x1a", "an archive of a kind that is not read; unpack it first"),
    (rb"(?s:.{257})ustar(?:\0|  \0)", "a tar archive; unpack it first"),
    (rb"\x89PNG|\xff\xd8\xff|GIF8[79]a", "a picture, not text"),
    (rb"\x7fELF", "a program, not text"),
)
_DECLARED = re.compile(
    rb"<(?:\?xml[^<>]{0,200}?encoding|meta[^<>]{0,200}?charset)\s*=\s*[\"']?([\w.:-]{1,40})", re.I
)
# Left out: white space, escape, CHAT's time mark and the end-of-file mark of DOS.
_CONTROL = re.compile(rb"[\x00-\x08\x0e-\x14\x16-\x19\x1c-\x1f]")


class BinaryInputError(InputError):
    """The input is not text in any encoding."""

    def __init__(self, name: str, kind: str) -> None:
        super().__init__(name, kind)
        self.kind = kind

    def __str__(self) -> str:
        return f"{self.args[0]} is {self.kind}"


def marked_encoding(head: bytes) -> tuple[str | None, int]:
    """The encoding that a byte-order mark declares, and the length of the mark."""
    for mark, encoding in _BYTE_ORDER_MARKS:
        if head.startswith(mark):
            return encoding, len(mark)
    return None, 0


def declared_encoding(head: bytes) -> str | None:
    """The encoding that XML or HTML names for itself, if it is one that ASCII is a part of."""
    if not head.lstrip().startswith(b"<") or not (match := _DECLARED.search(head, 0, HEAD_BYTES)):
        return None
    try:
        name = codec_name(match[1].decode())
    except SettingsError:
        return None
    # As browsers do: files that say Latin-1 hold Windows' quotation marks.
    name = "cp1252" if name in ("iso8859-1", "ascii") else name
    return name if "<a?".encode(name) == b"<a?" else None


def wide_encoding(head: bytes) -> str | None:
    """UTF-16 or UTF-32 with no byte-order mark, if these bytes read as alphabetic text in it."""
    if not _CONTROL.search(head):
        return None
    for encoding in ("utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be"):
        try:
            text = codecs.getincrementaldecoder(encoding)().decode(head)
        except UnicodeError:
            continue
        narrow = sum(character < "\u2000" for character in text)
        if narrow > 0.8 * len(text) and "\0" not in text and not has_controls(text.encode()):
            return encoding
    return None


def has_controls(data: bytes) -> bool:
    """Whether there are more NULs or control characters than a text picks up by accident."""
    nuls = data.count(0)
    if nuls > 1 and (nuls > len(data) // 6 or "\ufffd" in data[:-3].decode(errors="replace")):
        return True
    return len(_CONTROL.findall(data)) - nuls * (nuls > 1) > 1 + len(data) // 20


def known_binary(head: bytes) -> str | None:
    """What the file is, if it starts as a well-known kind that is not plain text."""
    return next((kind for start, kind in _SIGNATURES if re.match(start, head)), None)


def binary_kind(head: bytes) -> str | None:
    """What the file is, if it is not text."""
    head = head[:HEAD_BYTES]
    if kind := known_binary(head):
        return kind
    if has_controls(head) and not marked_encoding(head)[0] and not wide_encoding(head):
        return "binary data, not text"
    return None


def encoding_advice(sample: bytes) -> str:
    """Code pages cannot be told apart for sure, so a guess is offered and never acted on."""
    from charset_normalizer import from_bytes

    common = ["cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp1255", "cp1256", "cp1257"]
    common += ["koi8_r", "mac_roman", "shift_jis", "gb18030", "big5", "euc_kr"]
    matches = from_bytes(sample, cp_isolation=common)
    guesses = [match.encoding for match in matches][:3]
    if any("cp1252" in match.could_be_from_charset for match in matches):
        guesses = list(dict.fromkeys([*guesses[:2], "cp1252"]))
    return f"name its encoding with --encoding (perhaps {' or '.join(guesses or ['cp1252'])})"
