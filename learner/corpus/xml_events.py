"""XML as it arrives, within limits. Nothing outside the document is ever read.

This is expat, as in defusedxml. That package forbids entities or allows them without a limit, and
has no limit on nesting or on the size of a tag.
"""

from __future__ import annotations

from html.entities import html5
from typing import Protocol
from xml.parsers import expat

from learner.errors import InputError

MAX_DEPTH = 200
MAX_ENTITIES = 5000
MAX_ENTITY_LENGTH = 200
MAX_RECORD_LENGTH = 1 << 20

_PIECE = 1 << 16
_PREDEFINED = ("&amp;", "&lt;", "&gt;", "&quot;", "&apos;", "&#")


class Refusal(Exception):
    """Raised by a handler; the reader adds the file's name and the line."""


class Handler(Protocol):
    """Element names come without their namespace prefix; attribute names keep theirs."""

    def start(self, name: str, attributes: dict[str, str]) -> None: ...

    def end(self, name: str) -> None: ...

    def text(self, text: str) -> None: ...


class Record:
    """The text of one utterance or cell, gathered from pieces."""

    def __init__(self) -> None:
        self._pieces: list[str] = []
        self.length = 0

    def add(self, text: str) -> None:
        self._pieces.append(text)
        self.length += len(text)
        if self.length > MAX_RECORD_LENGTH:
            raise Refusal(f"has a text of over {MAX_RECORD_LENGTH:,} characters")

    def drop_ending(self, ending: str) -> None:
        """Take off the white space at the end, and then this ending if it is there."""
        while self._pieces and not self._pieces[-1].strip():
            self._pieces.pop()
        if self._pieces:
            self._pieces[-1] = self._pieces[-1].rstrip().removesuffix(ending)

    def take(self) -> str:
        text, self._pieces, self.length = "".join(self._pieces), [], 0
        return text


class XmlEvents:
    def __init__(self, name: str, handler: Handler, lines_before: int = 0) -> None:
        self._name = name
        self._handler = handler
        self._lines_before = lines_before
        self._depth = self._entities = self._since_event = 0
        self._parser = parser = expat.ParserCreate()
        parser.buffer_text = parser.specified_attributes = True
        parser.StartElementHandler = self._start
        parser.EndElementHandler = self._end
        parser.CharacterDataHandler = self._text
        parser.EntityDeclHandler = self._declare
        parser.ExternalEntityRefHandler = self._refuse_external
        parser.SkippedEntityHandler = self._undeclared

    def feed(self, data: str | bytes) -> None:
        for start in range(0, len(data), _PIECE):
            self._parse(data[start : start + _PIECE], final=False)

    def close(self) -> None:
        self._parse(b"", final=True)

    def _parse(self, data: str | bytes, *, final: bool) -> None:
        try:
            self._since_event += len(data)
            self._parser.Parse(data, final)
            # expat scans an unfinished tag again for each piece.
            if self._since_event > MAX_RECORD_LENGTH:
                raise Refusal(f"has a tag or comment of over {MAX_RECORD_LENGTH:,} characters")
        except expat.ExpatError as error:
            raise self._error(f"is not well-formed XML: {expat.ErrorString(error.code)}") from None
        except Refusal as refusal:
            raise self._error(str(refusal)) from None
        except (LookupError, ValueError) as error:
            if isinstance(data, str) or self._depth:
                raise
            raise self._error(f"declares an encoding that cannot be read ({error})") from None

    def _error(self, problem: str) -> InputError:
        line = self._lines_before + self._parser.CurrentLineNumber
        return InputError(f"{self._name}, line {line} {problem}")

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        self._depth += 1
        self._since_event = 0
        if self._depth > MAX_DEPTH:
            raise Refusal(f"nests elements more than {MAX_DEPTH} deep")
        self._handler.start(name.rpartition(":")[2], attributes)

    def _end(self, name: str) -> None:
        self._depth -= 1
        self._handler.end(name.rpartition(":")[2])

    def _text(self, text: str) -> None:
        self._since_event = 0
        self._handler.text(text)

    def _declare(self, name: str, is_parameter: bool, value: str | None, *_: str | None) -> None:
        self._entities += 1
        if self._entities > MAX_ENTITIES:
            raise Refusal(f"declares more than {MAX_ENTITIES:,} entities")
        if value is None or is_parameter:
            return
        if len(value) > MAX_ENTITY_LENGTH or value.count("&") > sum(map(value.count, _PREDEFINED)):
            raise Refusal(
                f"declares the entity {name[:40]!r}, which is over {MAX_ENTITY_LENGTH} characters "
                "long or refers to another"
            )

    def _refuse_external(self, *_: str | None) -> int:
        raise Refusal("refers to an external entity, which is never read")

    def _undeclared(self, name: str, is_parameter: bool) -> None:
        """It may be declared in an external DTD. Those mostly hold the names that HTML has."""
        if not is_parameter:
            if f"{name};" not in html5:
                raise Refusal(f"uses the entity {name[:40]!r}, which the file does not declare")
            self._text(html5[f"{name};"])
