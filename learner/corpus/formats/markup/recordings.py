"""ELAN and EXMARaLDA, whose tiers hang on a recording. pympi-ling would load a whole file."""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import suppress

from learner.corpus.batch import Batch
from learner.corpus.formats.base import Source
from learner.corpus.formats.timed import Annotation, TimedTiers
from learner.corpus.xml_events import Record

_SUBDIVISIONS = ("Symbolic_Subdivision", "Time_Subdivision", "Included_In")
_UTTERANCE_END = re.compile(r"[.?!…]\W*$")
_LONGEST_UTTERANCE = 1000


class _Recording:
    def __init__(self, source: Source) -> None:
        self._tiers = TimedTiers(source)
        self._tier = ""
        self._annotation: dict[str, str] = {}
        self._value: Record | None = None

    def text(self, text: str) -> None:
        if self._value:
            self._value.add(text)

    def take(self) -> Iterator[Batch]:
        yield from ()

    def close(self) -> Iterator[Batch]:
        return self._tiers.close()


class Elan(_Recording):
    def start(self, name: str, attributes: dict[str, str]) -> None:
        get = attributes.get
        if name == "ANNOTATION_VALUE":
            self._value = Record()
        elif name in ("ALIGNABLE_ANNOTATION", "REF_ANNOTATION"):
            self._annotation = attributes
        elif name == "TIME_SLOT":
            with suppress(ValueError):
                self._tiers.add_slot(get("TIME_SLOT_ID", ""), int(get("TIME_VALUE", "")[:15]))
        elif name == "TIER":
            self._tier = get("TIER_ID", "")
            tier = self._tiers.tier(self._tier)
            tier.parent = get("PARENT_REF")
            tier.speaker = get("PARTICIPANT", "").strip()
            tier.sort = get("LINGUISTIC_TYPE_REF", "")
        elif name == "LINGUISTIC_TYPE":
            for tier in self._tiers.known.values():
                if tier.sort == get("LINGUISTIC_TYPE_ID"):
                    tier.is_minor = bool(get("CONTROLLED_VOCABULARY_REF"))
                    if get("CONSTRAINTS") in _SUBDIVISIONS:
                        self._tiers.subdividing.add(tier.name)

    def end(self, name: str) -> None:
        if name == "ANNOTATION_VALUE" and self._value:
            get = self._annotation.get
            slots = get("TIME_SLOT_REF1"), get("TIME_SLOT_REF2")
            start, end = map(self._tiers.time_of, slots) if slots[0] else (None, None)
            links = get("ANNOTATION_ID"), get("ANNOTATION_REF"), get("PREVIOUS_ANNOTATION")
            self._tiers.add(Annotation(self._tier, self._value.take(), start, end, *links))
            self._value = None


class Exmaralda(_Recording):
    """A tier is named for its category and speaker, as in `v@SPK0`; its type says if it is text.

    An event ends wherever anything happens, so it may hold one word, or a part of one.
    """

    def __init__(self, source: Source) -> None:
        super().__init__(source)
        self._points = 0
        self._open: Annotation | None = None
        self._hidden: Record | None = None
        self._last = ""
        # How many more of the tier's events end in a space than do not.
        self._spaced = 0

    def start(self, name: str, attributes: dict[str, str]) -> None:
        get = attributes.get
        if name == "event":
            self._annotation, self._value = attributes, Record()
        elif name == "ud-information":
            self._hidden, self._value = self._value, None
        elif name == "tli":
            self._points += 1
            self._tiers.add_slot(get("id", ""), self._points)
        elif name == "tier":
            self._tier = f"{get('category', '')}@{get('speaker') or get('id', '')}"
            tier = self._tiers.tier(self._tier)
            tier.is_minor = get("type", "t") != "t"
            tier.sort = "" if tier.is_minor else "transcription"
            self._spaced = 0

    def end(self, name: str) -> None:
        if name == "event" and self._value:
            self._add_event(self._value.take())
            self._value = None
        elif name == "ud-information":
            self._value = self._hidden
        elif name == "tier":
            self._end_utterance()

    def _add_event(self, text: str) -> None:
        start, end = (self._tiers.time_of(self._annotation.get(key)) for key in ("start", "end"))
        last, before = self._last, self._open
        # Where events end in a space, one that does not is broken off inside a word.
        in_word = last[-1:].isalpha() and self._spaced + text[-1:].isspace() >= 0
        runs_on = in_word or (len(last.split()) == 1 and not _UTTERANCE_END.search(last[-20:]))
        if before and before.end == start and runs_on and len(before.text) < _LONGEST_UTTERANCE:
            self._open = before._replace(text=before.text + " " * (not in_word) + text, end=end)
        else:
            self._end_utterance()
            self._open = Annotation(self._tier, text, start, end)
        self._last = text
        self._spaced += 1 if text[-1:].isspace() else -1

    def _end_utterance(self) -> None:
        if self._open:
            self._tiers.add(self._open)
        self._open = None
