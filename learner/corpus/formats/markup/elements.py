"""XML of no known dialect: each name of an element that holds text is a tier."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field

from learner.corpus.batch import Batch
from learner.corpus.formats.base import Source
from learner.corpus.formats.markup.prose import is_translation
from learner.corpus.formats.tier_names import Kind, kind_of
from learner.corpus.formats.tiers import Tiers
from learner.corpus.xml_events import Record

# An element that has this much text in its children, and none of its own, only contains them.
_CONTAINER_LENGTH = 1 << 12
_STYLES = ("a", "b", "c", "em", "emph", "hi", "i", "span", "strong", "sub", "sup", "u")


@dataclass(slots=True)
class _Open:
    name: str
    is_aside: bool
    text: Record = field(default_factory=Record)
    has_own_text: bool = False
    is_container: bool = False
    children: set[str] = field(default_factory=set)


class Elements:
    """An element's text includes that of the elements inside it, but for notes and glosses."""

    def __init__(self, source: Source) -> None:
        self._tiers = Tiers(source, "element", doubt="this kind of XML is not known")
        self._open = [_Open("", False, is_container=True)]

    def start(self, name: str, attributes: dict[str, str]) -> None:
        is_aside = self._open[-1].is_aside or name.lower().endswith(("header", "metadata"))
        if is_translation(attributes):
            name += "-translation"
        elif is_aside:
            name = f"header/{name}"
        self._open.append(_Open(name, is_aside))

    def end(self, name: str) -> None:
        element = self._open.pop()
        parent, text = self._open[-1], element.text.take()
        known = self._tiers.known.get(element.name)
        if element.has_own_text or (known and not element.is_container):
            self._tiers.add(element.name, text)
            for child in element.children:
                self._tiers.tier(child).parent = element.name
        if parent.is_container and not parent.has_own_text:
            return
        if element.name != "name" and kind_of(element.name) == Kind.OTHER:
            parent.text.add(" ")
            return
        parent.text.add(text if name in _STYLES else f" {text} ")
        if element.has_own_text:
            parent.children.add(element.name)
        if parent.text.length > _CONTAINER_LENGTH and not parent.has_own_text:
            parent.is_container = True
            parent.text.take()

    def text(self, text: str) -> None:
        element = self._open[-1]
        element.has_own_text |= not text.isspace()
        if element.has_own_text or not element.is_container:
            element.text.add(text)

    def take(self) -> Iterator[Batch]:
        return self._tiers.take()

    def close(self) -> Iterator[Batch]:
        return self._tiers.close()
