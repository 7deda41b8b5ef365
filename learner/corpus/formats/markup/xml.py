"""XML: its first elements say which dialect it is in."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Protocol

from learner.corpus.batch import Batch
from learner.corpus.formats.base import Parser, Source
from learner.corpus.formats.markup.elan import Elan
from learner.corpus.formats.markup.elements import Elements
from learner.corpus.formats.markup.flextext import FlexText
from learner.corpus.formats.markup.lift import Lift
from learner.corpus.formats.markup.prose import TEI, Prose
from learner.corpus.xml_events import Handler, XmlEvents
from learner.errors import InputError

_TEI_ROOTS = ("TEI", "TEI.2", "teiCorpus", "teiCorpus.2", "cesDoc", "cesCorpus")


class Dialect(Handler, Protocol):
    def take(self) -> Iterator[Batch]: ...

    def close(self) -> Iterator[Batch]: ...


class XmlParser(Parser):
    def __init__(self, source: Source, lines_before: int = 0) -> None:
        super().__init__(source, lines_before)
        self._events: XmlEvents | None = None
        self._dialect: Dialect | None = None
        self._is_first_child = True

    def feed(self, block: str) -> Iterator[Batch]:
        if self._events is None:
            # Nothing may come before the declaration, but blank lines often do.
            opening, block = block, block.lstrip()
            self.line_number += opening.count("\n", 0, len(opening) - len(block))
            if not block:
                return
            self._events = XmlEvents(self.source.name, self, self.line_number)
        try:
            self._events.feed(block)
        except InputError:
            yield from self._dialect.take() if self._dialect else ()
            raise
        yield from self._dialect.take() if self._dialect else ()

    def close(self) -> Iterator[Batch]:
        if self._events:
            self._events.close()
        if self._dialect:
            yield from self._dialect.close()

    def start(self, name: str, attributes: dict[str, str]) -> None:
        if self._dialect is None:
            self._dialect = self._dialect_for(name)
        elif self._is_first_child:
            self._is_first_child = False
            if name == "interlinear-text" and isinstance(self._dialect, Elements | Prose):
                self._dialect = FlexText(self.source)
        self._dialect.start(name, attributes)

    def end(self, name: str) -> None:
        if self._dialect:
            self._dialect.end(name)

    def text(self, text: str) -> None:
        if self._dialect:
            self._dialect.text(text)

    def _dialect_for(self, root: str) -> Dialect:
        options = self.source.options
        if root == "ANNOTATION_DOCUMENT":
            return Elan(self.source)
        if root == "interlinear-text":
            return FlexText(self.source)
        if root == "lift":
            return Lift(self.source)
        if root in _TEI_ROOTS or options.tier or options.column:
            return Prose(self.source, TEI)
        return Elements(self.source)
