"""A LIFT lexicon: its headwords, in each entry's first writing system. An affix is no word."""

from __future__ import annotations

from collections.abc import Iterator

from learner.corpus.batch import Batch
from learner.corpus.formats.base import Source
from learner.corpus.formats.tiers import Tiers
from learner.corpus.xml_events import Record

_HEADWORD = "lexical-unit"


class Lift:
    """A tier is named for the element around a form: `lexical-unit`, `citation`, `example`."""

    def __init__(self, source: Source) -> None:
        self._tiers = Tiers(source, "element", usual=lambda names: [_HEADWORD])
        self._path = ["", ""]
        self._form: Record | None = None
        self._owner = self._headword = ""
        self._has_form = self._is_affix = False

    def start(self, name: str, attributes: dict[str, str]) -> None:
        if name == "text" and self._path[-1] == "form" and not self._has_form:
            self._form, self._owner, self._has_form = Record(), self._path[-2], True
        elif name == "trait" and self._path[-1] == "entry":
            is_type = attributes.get("name") == "morph-type"
            self._is_affix |= is_type and attributes.get("value", "").endswith("fix")
        elif name not in ("form", "text", "span"):
            self._has_form = False
        self._path.append(name)

    def end(self, name: str) -> None:
        self._path.pop()
        if name == "text" and self._form:
            text, self._form = self._form.take(), None
            if self._owner == _HEADWORD:
                self._headword = text
            else:
                self._tiers.add(self._owner, text)
        elif name == "entry":
            self._tiers.add(_HEADWORD, "" if self._is_affix else self._headword, 1)
            if self._tiers.tier(_HEADWORD).sample:
                self._tiers.decide()
            self._headword, self._is_affix = "", False

    def text(self, text: str) -> None:
        if self._form:
            self._form.add(text)

    def take(self) -> Iterator[Batch]:
        return self._tiers.take()

    def close(self) -> Iterator[Batch]:
        return self._tiers.close()
