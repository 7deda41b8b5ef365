"""XML: its first elements say which dialect it is in."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial
from typing import Protocol

from learner.corpus.batch import Batch
from learner.corpus.formats.base import Parser, Source
from learner.corpus.formats.markup.elements import Elements
from learner.corpus.formats.markup.layers import FLEXTEXT, PANGLOSS, XIGT, Layers
from learner.corpus.formats.markup.lift import Lift
from learner.corpus.formats.markup.prose import OSIS, TEI, TRANSCRIBER, USFX, USX, Prose
from learner.corpus.formats.markup.recordings import Elan, Exmaralda
from learner.corpus.xml_events import Handler, XmlEvents
from learner.errors import InputError


class Dialect(Handler, Protocol):
    def take(self) -> Iterator[Batch]: ...

    def close(self) -> Iterator[Batch]: ...


# Each dialect's root, with its first child where the root's name is too common to tell.
_DIALECTS: dict[str, Callable[[Source], Dialect]] = {
    "ANNOTATION_DOCUMENT": Elan,
    "basic-transcription": Exmaralda,
    "lift": Lift,
    "interlinear-text */interlinear-text": partial(Layers, layout=FLEXTEXT),
    "TEXT/HEADER TEXT/S WORDLIST/HEADER WORDLIST/W": partial(Layers, layout=PANGLOSS),
    "xigt-corpus": partial(Layers, layout=XIGT),
    "TEI TEI.2 teiCorpus teiCorpus.2 cesDoc cesCorpus": partial(Prose, vocabulary=TEI),
    "usx": partial(Prose, vocabulary=USX),
    "usfx": partial(Prose, vocabulary=USFX),
    "osis": partial(Prose, vocabulary=OSIS),
    "Trans": partial(Prose, vocabulary=TRANSCRIBER),
}


class XmlParser(Parser):
    def __init__(self, source: Source, lines_before: int = 0) -> None:
        super().__init__(source, lines_before)
        self._events: XmlEvents | None = None
        self._dialect: Dialect | None = None
        self._root: tuple[str, dict[str, str]] | None = None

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
        if self._root is None:
            self._root = name, attributes
        else:
            (self._dialect or self._choose_dialect(name)).start(name, attributes)

    def end(self, name: str) -> None:
        (self._dialect or self._choose_dialect("")).end(name)

    def text(self, text: str) -> None:
        if self._dialect or not text.isspace():
            (self._dialect or self._choose_dialect("")).text(text)

    def _choose_dialect(self, child: str) -> Dialect:
        root, attributes = self._root or ("", {})
        signs, options = {root, f"{root}/{child}", f"*/{child}"}, self.source.options
        unknown = partial(Prose, vocabulary=TEI) if options.tier or options.column else Elements
        known = (make for roots, make in _DIALECTS.items() if signs & set(roots.split()))
        self._dialect = dialect = (next(known, None) or unknown)(self.source)
        dialect.start(root, attributes)
        return dialect
