"""ELAN: each annotation of the chosen tiers is an utterance. pympi-ling would load a whole file."""

from __future__ import annotations

from collections.abc import Iterator

from learner.corpus.batch import Batch
from learner.corpus.formats.base import Source
from learner.corpus.formats.tiers import Tiers
from learner.corpus.xml_events import Record


class Elan:
    def __init__(self, source: Source) -> None:
        self._tiers = Tiers(source)
        self._tier = ""
        self._value: Record | None = None

    def start(self, name: str, attributes: dict[str, str]) -> None:
        if name == "ANNOTATION_VALUE":
            self._value = Record()
        elif name == "TIER":
            self._tier = attributes.get("TIER_ID", "")
            tier = self._tiers.tier(self._tier)
            tier.parent = attributes.get("PARENT_REF")
            tier.speaker = attributes.get("PARTICIPANT", "")
            tier.sort = attributes.get("LINGUISTIC_TYPE_REF", "")
        elif name == "LINGUISTIC_TYPE" and attributes.get("CONTROLLED_VOCABULARY_REF"):
            for tier in self._tiers.known.values():
                tier.is_minor |= tier.sort == attributes.get("LINGUISTIC_TYPE_ID")

    def end(self, name: str) -> None:
        if name == "ANNOTATION_VALUE" and self._value:
            self._tiers.add(self._tier, self._value.take())
            self._value = None

    def text(self, text: str) -> None:
        if self._value:
            self._value.add(text)

    def take(self) -> Iterator[Batch]:
        return self._tiers.take()

    def close(self) -> Iterator[Batch]:
        return self._tiers.close()
