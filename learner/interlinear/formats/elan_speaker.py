"""One speaker's sentences in an ELAN file.

Morphemes may stand under words, right under the sentence, or together on one line.
"""

from __future__ import annotations

import re
from collections.abc import Sequence

from learner.interlinear import lines, notes
from learner.interlinear.formats.elan_tiers import (
    ASSOCIATION,
    INCLUDED,
    SUBDIVISION,
    Annotation,
    Tier,
    Tiers,
)
from learner.interlinear.options import Role
from learner.interlinear.records import Item, Record, Word, joined
from learner.interlinear.tiers import spelled_alike

_NOTES = "guesses"
_NEW_NAMES: dict[Role, str] = {"words": "wd", "morphemes": "mb", "glosses": "ge", "pos": "ps"}
_ROWS: tuple[Role, ...] = ("morphemes", "glosses", "pos")
# A pause, or what else some corpora put in place of a word.
_LABEL = re.compile(r"<[^<>]*>|<<.*>>|\*{3,}")


class Speaker:
    """The tiers that belong with one tier of text."""

    def __init__(self, file: Tiers, main: Tier, names: dict[Role, str]) -> None:
        self._file, self._names, self._top = file, names, main.line[-1]
        self._whole_lines: list[Tier] = []
        self._adopt(main)
        self.tiers = {role: tier for role, name in names.items() if (tier := self._named(name))}
        self._suffix = "".join(main.id.partition("@")[1:])
        if not self._suffix and sum(tier.name == main.name for tier in file.all) > 1:
            self._suffix = f"@{main.speaker or main.id}"
        self.sentences = main.unit
        values = [own.value for own in main.annotations]
        if (
            main.unit.parent
            and values
            and sum(" " in value for value in values) <= 0.1 * len(values)
        ):
            self.sentences = main.unit.parent.unit
            self.tiers.pop("text", None)
            self.tiers["words"] = main
        self._settle_words()

    def _named(self, name: str) -> Tier | None:
        return next((t for t in self._file.all if t.name == name and self._top in t.line), None)

    def _adopt(self, main: Tier) -> None:
        """A tier that has a role and no parent belongs to the sentences by its times."""
        for tier in self._file.all:
            is_own = tier.speaker in ("", main.speaker) and tier.name != self._top.name
            is_own &= tier.id.partition("@")[2] in ("", main.id.partition("@")[2])
            if is_own and not tier.parent and tier.name in self._names.values():
                tier.parent, tier.constraint = self._top, INCLUDED
                self._file.link(tier)
                if all(len(own.children.get(tier, ())) < 2 for own in self._top.annotations):
                    self._whole_lines.append(tier)

    def _is_line(self, tier: Tier) -> bool:
        return tier.unit in self.sentences.line or tier.unit in self._whole_lines

    def _settle_words(self) -> None:
        """The tree of tiers, and not a name, tells words from morphemes."""
        tiers = self.tiers
        if "words" in tiers and self._is_line(tiers["words"]):
            tiers.setdefault("text", tiers.pop("words"))
        lowest = tiers.get("morphemes") or tiers.get("glosses")
        parts = [t for t in lowest.line if t.unit is t and not self._is_line(t)] if lowest else []
        if "morphemes" not in tiers and parts:
            values = [own.value for own in parts[0].annotations]
            if len(parts) > 1 or sum(map(lines.has_signs, values)) > 0.1 * len(values):
                tiers["morphemes"] = parts[0]
        morphemes = tiers.get("morphemes")
        if parts and (len(parts) > 1 or morphemes is not parts[0]):
            if "words" not in tiers or tiers["words"].unit is not parts[-1]:
                tiers["words"] = parts[-1]
        elif morphemes and "text" in tiers:
            tiers.pop("words", None)
        elif "words" not in tiers and "text" in tiers:
            text = " ".join(own.value for own in tiers["text"].annotations[:20])
            for tier in self._file.all:
                values = [w.value for s in self.sentences.annotations[:20] for w in s.below(tier)]
                is_part = tier.constraint == SUBDIVISION and self.sentences in tier.line
                if is_part and values and spelled_alike(text[:1000], " ".join(values)[:1000]) > 0.8:
                    tiers.setdefault("words", tier)

    @property
    def has_word_lines(self) -> bool:
        """Whether one annotation holds all of a word's morphemes."""
        morphemes, words = self.tiers.get("morphemes"), self.tiers.get("words")
        return bool(morphemes and words and morphemes.unit is words.unit)

    @property
    def has_sentence_lines(self) -> bool:
        """Whether one annotation holds all of a sentence's morphemes or glosses."""
        lowest = self.tiers.get("morphemes") or self.tiers.get("glosses")
        return bool(lowest and self._is_line(lowest))

    def _value(self, anchor: Annotation, role: Role) -> str:
        values = (own.value for own in anchor.below(self.tiers.get(role)))
        return " ".join(value for value in values if not re.fullmatch(r"\*{3,}|", value))

    def _is_on_morphemes(self, role: Role) -> bool:
        return role in self.tiers and self.tiers["morphemes"].unit in self.tiers[role].line

    def record(self, sentence: Annotation, keeps_labels: bool) -> Record:
        record = Record([], f"line {sentence.element.sourceline}", speaker=self._top.speaker)
        text = " ".join(own.value for own in sentence.below(self.tiers.get("text")))
        tokens = [own for own in text.split() if keeps_labels or not _LABEL.fullmatch(own)]
        record.running_text = " ".join(tokens)
        morphemes = self.tiers.get("morphemes")
        if words := self._words(sentence):
            record.words = list(map(self._word, words))
        elif "words" in self.tiers:
            record.words = list(map(Word, tokens))
        elif morphemes and not self._is_line(morphemes):
            items = list(self._items(sentence))
            record.words, record.problem = lines.into_words(tokens, items)
            if not items:
                record.problem = ""
        else:
            rows = (self._value(sentence, role) for role in _ROWS)
            record.words, record.problem = lines.read_lines(" ".join(tokens), *rows)
        note = " ".join(own.value for own in sentence.below(self._named(_NOTES)))
        record.words = notes.as_noted(record.words, note)
        record.translation = self._value(sentence, "translation")
        record.reference = self._value(sentence, "reference")
        record.milliseconds = self._file.times(sentence)
        return record

    def _words(self, sentence: Annotation) -> list[Annotation]:
        found = sentence.below(self.tiers.get("words"))
        return [word for word in found if word.value and not _LABEL.fullmatch(word.value)]

    def _word(self, word: Annotation) -> Word:
        items = self._items(word) if "morphemes" in self.tiers else ()
        gloss, tag = (
            "" if items and self._is_on_morphemes(role) else self._value(word, role)
            for role in _ROWS[1:]
        )
        if items and gloss:
            form = joined(item.form for item in items)
            items, gloss = (Item(form, gloss, origin=items[0].origin),), ""
        return Word(word.value, items, gloss, tag)

    def _items(self, anchor: Annotation) -> tuple[Item, ...]:
        """FieldWorks' tiers have a morpheme's entry beneath its spelling."""
        tier = self.tiers["morphemes"]
        items = []
        for own in anchor.below(tier.unit):
            spelled = "" if self.has_word_lines else own.value.strip("*")
            if (form := self._value(own, "morphemes") or spelled) and not _LABEL.fullmatch(form):
                gloss, tag = (self._value(own, r) * self._is_on_morphemes(r) for r in _ROWS[1:])
                items.append(Item(form, gloss, tag, origin=own))
        return tuple(items)

    def update(self, sentence: Annotation, old: Sequence[Word], words: Sequence[Word]) -> None:
        lowest = self.tiers.get("morphemes") or self.tiers.get("glosses")
        if self.has_sentence_lines:
            self._write_lines(sentence, old, words)
        elif lowest and "words" not in self.tiers:
            before, after = ([i for word in own for i in word.items] for own in (old, words))
            self._write_items(sentence, before, after)
        else:
            self._write_words(sentence, old, words)
        note, tier = notes.guess_note(words), self._named(_NOTES)
        if note or (tier and sentence.below(tier)):
            tier = tier or self._file.add_tier(
                _NOTES + self._suffix, _NOTES, self.sentences, ASSOCIATION
            )
            own = self._file.only(sentence, tier)
            own.set(notes.with_note(own.value, words))
            if not own.value and own.parent:
                self._file.arrange(own.parent, tier, [])

    def _tier(self, role: Role, parent: Tier, constraint: str = ASSOCIATION) -> Tier:
        if role not in self.tiers:
            name = self._names.get(role) or _NEW_NAMES[role]
            self.tiers[role] = self._file.add_tier(name + self._suffix, name, parent, constraint)
        return self.tiers[role]

    def _write_lines(
        self, sentence: Annotation, old: Sequence[Word], words: Sequence[Word]
    ) -> None:
        for row, role in enumerate(_ROWS):
            was, line = (lines.row_of(own, row) for own in (old, words))
            is_missing = role != "pos" and not self._value(sentence, role)
            if (line != was or is_missing) and (role != "pos" or role in self.tiers):
                self._file.only(sentence, self._tier(role, self.sentences)).set(" ".join(line))

    def _write_words(
        self, sentence: Annotation, old: Sequence[Word], words: Sequence[Word]
    ) -> None:
        tier = self._tier("words", self.tiers.get("text", self.sentences), SUBDIVISION)
        if not (annotations := self._words(sentence)):
            units = self._parts(sentence, tier.unit, [None] * len(words))
            annotations = [self._file.only(unit, tier) for unit in units]
            for annotation, word in zip(annotations, words, strict=True):
                annotation.set(word.text)
        for annotation, was, word in zip(annotations, old, words, strict=True):
            if word.items != was.items:
                self._tier("morphemes", tier, SUBDIVISION)
                self._write_items(annotation, was.items, word.items, word.part_of_speech)
            if word.part_of_speech != was.part_of_speech:
                tags = self._tier("pos", tier)
                if tags.unit is tier.unit:
                    self._file.only(annotation, tags).set(word.part_of_speech)

    def _parts(
        self, anchor: Annotation, tier: Tier, wanted: list[Annotation | None]
    ) -> list[Annotation]:
        """Annotations that are left over are used again, and none goes that has others' notes."""
        assert tier.parent
        parent = self._file.only(anchor, tier.parent)
        spare = [own for own in parent.children.get(tier, []) if own not in wanted]
        parts = [own or (spare.pop(0) if spare else None) for own in wanted]
        ours = set(self.tiers.values())
        kept = [a for a in spare if any(d.value and d.tier not in ours for d in a.descendants())]
        for own in (d for a in kept for d in (a, *a.descendants()) if d.tier in ours):
            own.set("")
        return self._file.arrange(parent, tier, [*parts, *kept])[: len(wanted)]

    def _write_items(
        self, anchor: Annotation, old: Sequence[Item], items: Sequence[Item], tag: str = ""
    ) -> None:
        tier = self.tiers["morphemes"]
        if any(item.gloss for item in items):
            self._tier("glosses", tier)
        is_new = any(item.origin is None for item in items) or len(items) != len(old)
        units = [item.origin or anchor for item in items]
        if is_new and not self.has_word_lines:
            units = self._parts(anchor, tier.unit, [item.origin for item in items])
        for unit, item in zip(units, items, strict=True):
            if item.origin is None:
                if tier is not self.tiers.get("words") or not item.form.isalpha():
                    self._file.only(unit, tier).set(item.form)
                if not self.has_word_lines:
                    unit.set(item.form)
                if (item.category or tag) and self._is_on_morphemes("pos"):
                    self._file.only(unit, self.tiers["pos"]).set(item.category or tag)
            if self._is_on_morphemes("glosses") and item.gloss != self._value(unit, "glosses"):
                self._file.only(unit, self.tiers["glosses"]).set(item.gloss)
        if "glosses" in self.tiers and not self._is_on_morphemes("glosses"):
            gloss = joined(item.gloss for item in items)
            self._file.only(anchor, self.tiers["glosses"]).set(gloss)
