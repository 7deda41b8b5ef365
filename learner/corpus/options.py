"""How input is to be read, and what a reader has to say about it."""

from __future__ import annotations

import codecs
from collections.abc import Callable
from dataclasses import dataclass, field

from learner.corpus.spelling import Spelling
from learner.errors import SettingsError

XML_FORMATS = ("xml", "eaf", "flextext")
FORMATS = (
    *("auto", "text", "counts", "chat", "conllu", "tagged", "csv", "unimorph", "jsonl"),
    *("toolbox", "usfm", "textgrid", *XML_FORMATS, "annotations", "html", "srt", "vtt"),
    *("latex", "interlinear"),
)

# Python counts these as text encodings, but no file is written in them.
_NOT_FOR_FILES = {"idna", "punycode", "unicode-escape", "raw-unicode-escape", "undefined", "utf-7"}


@dataclass(frozen=True, slots=True)
class Notice:
    """Something that the user should know and that does not stop the reading.

    `passed_over` counts the words, lines or files left out for this reason, and `raw` holds
    input that could not be read, for whoever wants to keep it.
    """

    reason: str
    message: str
    passed_over: int = 0
    raw: bytes | None = None


Report = Callable[[Notice], None]


@dataclass(frozen=True, slots=True)
class ReadOptions:
    """`speakers` holds codes or roles; one with a leading `-` is left out. None is everyone."""

    format: str = "auto"
    encoding: str | None = None
    language: str | None = None
    column: str | None = None
    speakers: tuple[str, ...] | None = None
    tier: str | None = None
    letters: str = ""
    keep_case: bool = False
    graphemes: tuple[str, ...] = ()
    # Whether someone waits for the answer to each line of a stream.
    line_by_line: bool = False
    # The hints that were given for an earlier file.
    said: set[str] = field(default_factory=set, compare=False, repr=False)
    # In CHAT, whether `goed [: went]` is `goed`.
    as_spoken: bool = False
    # Whether batches hold phrases, whose words are still to be found.
    unspaced: bool = False

    @property
    def spelling(self) -> Spelling:
        return Spelling(self.language, self.letters, self.keep_case, self.graphemes)

    def __post_init__(self) -> None:
        if self.format not in FORMATS:
            raise SettingsError(
                f"unknown --format {self.format!r}; choose from {', '.join(FORMATS)}"
            )
        if self.encoding is not None:
            codec_name(self.encoding)
        self.spelling.check()
        if self.column is not None:
            if not self.column.strip().lstrip("0"):
                raise SettingsError("--column takes a column's name, or its number counted from 1")
            if self.format not in ("auto", "csv", "jsonl"):
                raise SettingsError(
                    f"--column is for --format csv, jsonl or auto, not {self.format}"
                )
        if self.tier is not None and not self.tier.strip(", "):
            raise SettingsError("--tier takes the name of a tier, a marker, an element or a sheet")
        if self.speakers is not None and not (
            self.speakers and all(speaker.strip("-* ") for speaker in self.speakers)
        ):
            raise SettingsError("--speakers takes codes or roles, such as MOT,Investigator")


def codec_name(encoding: str) -> str:
    """Python's own name for an encoding that the user named."""
    try:
        name = codecs.lookup(encoding).name
        if name not in _NOT_FOR_FILES and "a".encode(name):
            return "utf-8" if name == "utf-8-sig" else name
    except (LookupError, ValueError):
        pass
    raise SettingsError(
        f"unknown --encoding {encoding!r}; use a name that Python knows, "
        "such as utf-8, utf-16, cp1252, cp1251, iso-8859-9 or mac-roman"
    )
