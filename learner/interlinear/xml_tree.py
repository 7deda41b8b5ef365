"""An XML file that is edited in place, with its prolog, indentation and line ends as they were."""

from __future__ import annotations

import re
from collections.abc import Mapping
from html import escape

from lxml import etree

from learner.errors import InputError
from learner.interlinear.detection import root_element

Element = etree._Element

DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n'

_FORBIDDEN = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


class Tree:
    """libxml2 limits nesting and the growth of entities. Nothing outside the file is read."""

    def __init__(self, text: str, name: str, *roots: str) -> None:
        self._text = text
        parser = etree.XMLParser(
            encoding="utf-8",
            resolve_entities="internal",  # type: ignore[arg-type]
            no_network=True,
            strip_cdata=False,
        )
        try:
            self.root = etree.fromstring(text.lstrip().encode(errors="replace"), parser)
        except etree.XMLSyntaxError as error:
            raise InputError(f"{name} is not well-formed XML: {error.msg}") from None
        start = root_element(text)
        if self.root.tag not in roots or not start:
            raise InputError(f"{name} starts with <{self.root.tag[:60]}>, and not <{roots[0]}>")
        self._prolog = text[: start.start(1) - 1]
        self._step = _space(self.root.text).rpartition("\n")[2]

    def add(
        self,
        parent: Element,
        tag: str,
        attributes: Mapping[str, str] | None = None,
        text: str | None = None,
        *,
        after: Element | None = None,
        before: Element | None = None,
    ) -> Element:
        """A new child, which comes last unless it is given a neighbour."""
        own = {key: allowed(value) for key, value in (attributes or {}).items()}
        element = etree.Element(tag, own)
        element.text = text and allowed(text)
        if before is not None:
            element.tail = _space_before(before)
            before.addprevious(element)
        elif (last := next(reversed(parent), None) if after is None else after) is not None:
            tail, last.tail = last.tail, _space_before(last)
            last.addnext(element)
            element.tail = tail
        else:
            if "\n" in (outer := _space_before(parent)) and not (parent.text or "").strip():
                parent.text, element.tail = outer + self._step, outer
            parent.append(element)
        return element

    def text(self) -> str:
        body = "".join(
            etree.tostring(node, encoding="unicode")
            for node in (self.root, *self.root.itersiblings())
        )
        if 2 * self._text.count(" />") > self._text.count("/>"):
            body = body.replace('"/>', '" />')
        if "\r\n" in self._text:
            body = body.replace("\n", "\r\n")
        return self._prolog + body + self._text[len(self._text.rstrip()) :]


def remove(element: Element) -> None:
    parent, previous = element.getparent(), element.getprevious()
    assert parent is not None
    if previous is not None:
        previous.tail = (previous.tail or "").rstrip() + (element.tail or "")
    parent.remove(element)


def value(element: Element | None) -> str:
    """All the text inside an element, on one line."""
    if element is None:
        return ""
    text = "".join(map(str, element.itertext())) if len(element) else element.text or ""
    return " ".join(text.split())


def set_value(element: Element, text: str) -> None:
    if value(element) != text:
        del element[:]
        element.text = allowed(text)


def allowed(text: str) -> str:
    """XML has no way to write most control characters."""
    return _FORBIDDEN.sub("\ufffd", text)


def escaped(text: str) -> str:
    return text if text.isalnum() else escape(allowed(text))


def _space(text: str | None) -> str:
    return text if text and text.isspace() else ""


def _space_before(element: Element) -> str:
    previous, parent = element.getprevious(), element.getparent()
    if previous is not None:
        return _space(previous.tail)
    return "\n" if parent is None else _space(parent.text)
