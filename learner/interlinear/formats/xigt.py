"""Xigt: each example has tiers of items, which refer to items of other tiers or to their parts."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from itertools import count

from learner.interlinear import lines, notes, xml_tree
from learner.interlinear.options import Role
from learner.interlinear.records import Item, Record, Source, Word, joined
from learner.interlinear.xml_tree import Element, Tree, value

MAX_REFERENCE_DEPTH = 8
MAX_REFERENCES = 200
MAX_ITEM_LENGTH = 10_000

_TYPES: dict[Role, str] = {
    "text": "phrases",
    "words": "words",
    "morphemes": "morphemes",
    "glosses": "glosses",
    "pos": "pos",
    "translation": "translations",
}
_REFERENCE = re.compile(r"([+,]?)\s*([^\s+,\[\]]+)(?:\[([^\]]*)\])?")
_SPAN = re.compile(r"([+,]?)\s*(-?[0-9]{1,9}):(-?[0-9]{1,9})")
_NOTE_TYPE = "guesses"


class Xigt(Source):
    has_word_elements = True
    has_one_gloss_line = False
    style = "morpheme"

    def read(self, text: str) -> None:
        self._tree = Tree(text, self.name, "xigt-corpus")
        types = _TYPES | dict(self.options.tiers)
        self._examples = [_Example(igt, self._tree, types) for igt in self._tree.root.iter("igt")]
        self.records = [example.record() for example in self._examples]
        present = {tier.get("type") for tier in self._tree.root.iter("tier")}
        self.tiers = {role: name for role, name in types.items() if name in present}

    def update(self, number: int, words: Sequence[Word]) -> None:
        self._examples[number].update(self.records[number].words, words)

    def text(self) -> str:
        return self._tree.text()


class _Example:
    def __init__(self, igt: Element, tree: Tree, types: dict[Role, str]) -> None:
        self._igt, self._tree, self._types = igt, tree, types
        self._by_id = {own.get("id", ""): own for own in igt.iter("tier", "item")}
        self._values: dict[Element, str] = {}
        self._below: dict[tuple[str | None, str], list[Element]] = defaultdict(list)
        for tier in igt.iterchildren("tier"):
            for item in tier.iterchildren("item"):
                for key in ("alignment", "segmentation"):
                    if target := _REFERENCE.match(item.get(key, "")):
                        self._below[tier.get("type"), target[2]].append(item)
        # The translation may have its own tier of words.
        self._words = self._items("words")

    def _tier(self, role: Role, above: str | None = None) -> Element | None:
        tiers = (t for t in self._igt.iterchildren("tier") if t.get("type") == self._types[role])
        return next(
            (t for t in tiers if above in (None, t.get("alignment"), t.get("segmentation"))), None
        )

    def _items(self, role: Role) -> list[Element]:
        return [] if (tier := self._tier(role)) is None else tier.findall("item")

    def _under(self, item: Element, role: Role) -> list[Element]:
        return self._below[self._types[role], item.get("id", "")]

    def _line(self, items: list[Element], joint: str = " ") -> str:
        return joint.join(filter(None, (self._value(item).strip() for item in items)))

    def _value(self, item: Element | None, depth: int = 0) -> str:
        """Its own text, or that which it refers to, as in `p1[0:3]+w2`."""
        if item is None or depth > MAX_REFERENCE_DEPTH:
            return ""
        if item not in self._values:
            text = item.text or ""
            references = "" if text.strip() else item.get("content") or item.get("segmentation")
            for joint, name, spans in _REFERENCE.findall(references or "")[:MAX_REFERENCES]:
                whole = self._value(self._by_id.get(name), depth + 1)
                parts = (
                    " " * (sign == ",") + whole[int(start) : int(stop)]
                    for sign, start, stop in _SPAN.findall(spans)[:MAX_REFERENCES]
                )
                text += " " * (joint == ",") + ("".join(parts) if spans else whole)
                text = text[:MAX_ITEM_LENGTH]
            self._values[item] = text
        return self._values[item]

    def _odin(self, tag: str) -> str:
        """The corpus ODIN has the lines of a printed example, the cleanest in its last tier."""
        items = self._igt.findall("tier[@type='odin']")[-1:]
        own = (i for tier in items for i in tier if i.get("tag", "").split("+")[0] == tag)
        return self._line(list(own))

    def record(self) -> Record:
        record = Record([], f"line {self._igt.sourceline}", reference=self._igt.get("id", ""))
        record.translation = self._line(self._items("translation")[:1]) or self._odin("T")
        text = record.running_text = self._line(self._items("text")) or self._odin("L")
        record.words = list(map(self._word, self._words))
        if not any(word.items or word.gloss for word in record.words):
            text = " ".join(word.text.replace(" ", "_") for word in record.words) or text
            forms = self._line(self._items("morphemes"))
            glosses = self._line(self._items("glosses")) or self._odin("G")
            if not forms and glosses and lines.is_segmented(text):
                forms = text
            words, record.problem = lines.read_lines(text, forms, glosses)
            if not self._words or len(words) == len(self._words):
                record.words = words
        note = value(self._igt.find(f"tier[@type='{_NOTE_TYPE}']/item"))
        record.words = notes.as_noted(record.words, note)
        return record

    def _word(self, word: Element) -> Word:
        items = tuple(
            Item(
                form,
                self._line(self._under(morph, "glosses"), "."),
                self._line(self._under(morph, "pos")[:1]),
                origin=morph,
            )
            for morph in self._under(word, "morphemes")
            if (form := self._line([morph]))
        )
        text, gloss = (
            self._line([word]),
            joined(self._line([g]) for g in self._under(word, "glosses")),
        )
        if not items and gloss and lines.is_segmented(text):
            items, gloss = (Item(text, gloss),), ""
        return Word(text, items, gloss, self._line(self._under(word, "pos")[:1]))

    def update(self, old: Sequence[Word], words: Sequence[Word]) -> None:
        phrase = next(iter(self._items("text")), None)
        is_new = not self._words
        elements = self._words or [self._add("words", phrase, word.text) for word in words]
        for element, was, word in zip(elements, old, words, strict=True):
            if word.items != was.items or is_new:
                self._write(element, was, word)
            if word.part_of_speech != was.part_of_speech:
                self._put("pos", element, word.part_of_speech)
        if (tier := self._igt.find(f"tier[@type='{_NOTE_TYPE}']")) is not None:
            xml_tree.remove(tier)
        if note := notes.guess_note(words):
            tier = self._new(self._igt, "tier", _NOTE_TYPE, {"type": _NOTE_TYPE})
            self._new(tier, "item", _NOTE_TYPE, {}).text = note

    def _write(self, element: Element, was: Word, word: Word) -> None:
        if any(item.origin is None for item in word.items):
            for morph in (item.origin for item in was.items if item.origin is not None):
                for own in (*self._under(morph, "glosses"), *self._under(morph, "pos"), morph):
                    xml_tree.remove(own)
            items = [replace(i, origin=self._add("morphemes", element, i.form)) for i in word.items]
            word = replace(word, items=tuple(items))
        for item in word.items:
            if item.gloss:
                self._put("glosses", item.origin, item.gloss)

    def _put(self, role: Role, target: Element, text: str) -> None:
        if not (found := self._under(target, role)):
            self._add(role, target, text)
        elif self._line(found, ".") != text:
            xml_tree.set_value(found[0], text)

    def _add(self, role: Role, target: Element | None, text: str) -> Element:
        key = "alignment" if role in ("glosses", "pos") else "segmentation"
        above = None if target is None else target.getparent()
        name = None if above is None else above.get("id", "")
        if (tier := self._tier(role, name)) is None:
            attributes = {"type": self._types[role]} | ({key: name} if name else {})
            tier = self._new(self._igt, "tier", role[0], attributes)
        reference = {} if target is None else {key: self._id(target)}
        item = self._new(tier, "item", tier.get("id", role[0]), reference)
        xml_tree.set_value(item, text)
        return item

    def _new(self, parent: Element, tag: str, stem: str, attributes: dict[str, str]) -> Element:
        name = stem if tag == "tier" and stem not in self._by_id else self._free(stem)
        self._by_id[name] = self._tree.add(parent, tag, {"id": name} | attributes)
        return self._by_id[name]

    def _id(self, item: Element) -> str:
        if not (name := item.get("id")):
            item.set("id", name := self._free("item"))
            self._by_id[name] = item
        return name

    def _free(self, stem: str) -> str:
        return next(name for n in count(1) if (name := f"{stem}{n}") not in self._by_id)
