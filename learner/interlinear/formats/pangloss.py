"""The XML of the Pangloss collection: sentences `S`, words `W` and morphemes `M`."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from learner.interlinear import lines, notes, xml_tree
from learner.interlinear.options import Role
from learner.interlinear.records import SIGNS, Heading, Item, Record, Source, Word, has_letters
from learner.interlinear.xml_tree import Element, Tree, value

_LANGUAGE = "{http://www.w3.org/XML/1998/namespace}lang"
# Where each role stands, and the attribute that tells its versions apart.
_PLACES: dict[Role, tuple[str, str]] = {
    "text": ("S/FORM", "kindOf"),
    "words": ("W/FORM", "kindOf"),
    "morphemes": ("M/FORM", "kindOf"),
    "glosses": ("M/TRANSL", _LANGUAGE),
    "translation": ("S/TRANSL", _LANGUAGE),
}


class Pangloss(Source):
    has_word_elements = True
    has_one_gloss_line = False
    style = "morpheme"

    def read(self, text: str) -> None:
        self._tree = Tree(text, self.name, "TEXT", "WORDLIST")
        root = self._tree.root
        self._versions: dict[Role, str] = {}
        for role, (path, key) in _PLACES.items():
            counts = Counter(element.get(key, "") for element in root.iterfind(f".//{path}"))
            usual = max(counts, key=lambda own: (counts[own], own in ("en", "eng")), default="")
            self._versions[role] = version = self.options.tiers.get(role, usual)
            if counts:
                self.tiers[role] = path + f"[{version}]" * bool(version)
        forms = [value(form) for form in root.iterfind(".//M/FORM")]
        self._has_signs = not forms or any(form.strip(SIGNS) != form for form in forms)
        self._sentences = root.findall("S") or root.findall("W")
        self.records = [self._record(sentence) for sentence in self._sentences]
        self.heading = Heading(value(root.find("HEADER/TITLE")), root.get(_LANGUAGE, ""))

    def _child(self, parent: Element, role: Role) -> Element | None:
        path, key = _PLACES[role]
        children = parent.findall(path[2:])
        own = [child for child in children if child.get(key, "") == self._versions[role]]
        return next(iter(own if role == "glosses" else own + children), None)

    def _record(self, sentence: Element) -> Record:
        record = Record([], f"line {sentence.sourceline}", reference=sentence.get("id", ""))
        record.running_text = value(self._child(sentence, "text"))
        tokens = record.running_text.split()
        if elements := _words(sentence):
            spoken = [token for token in tokens if has_letters(token)]
            spellings = spoken if len(spoken) == len(elements) else [""] * len(elements)
            record.words = list(map(self._word, elements, spellings))
        elif items := self._items(sentence):
            record.words, record.problem = lines.into_words(tokens, list(items))
        else:
            record.words = list(map(Word, tokens))
        record.words = notes.as_noted(record.words, _message(_note(sentence)))
        record.translation = value(self._child(sentence, "translation"))
        record.speaker = sentence.get("who", "")
        return record

    def _word(self, element: Element, spelling: str) -> Word:
        items = self._items(element)
        text = value(self._child(element, "words")) or spelling
        gloss = value(element.find("TRANSL"))
        text = text or "".join(item.form.strip(SIGNS) for item in items)
        return Word(text, items, gloss, element.get("class", ""))

    def _items(self, parent: Element) -> tuple[Item, ...]:
        return tuple(
            Item(form, value(self._child(m, "glosses")), m.get("class", ""), origin=m)
            for m in parent.iterchildren("M")
            if (form := value(self._child(m, "morphemes")))
        )

    def update(self, number: int, words: Sequence[Word]) -> None:
        sentence, old = self._sentences[number], self.records[number].words
        parents = _words(sentence)
        if not parents and sentence.find("M") is not None:
            items = [item for word in words for item in word.items]
            self._write(sentence, [item for word in old for item in word.items], items)
        else:
            parents = parents or [self._add_word(sentence, word) for word in words]
            for parent, was, word in zip(parents, old, words, strict=True):
                if word.items != was.items:
                    self._write(parent, was.items, word.items)
                if word.part_of_speech != was.part_of_speech:
                    parent.set("class", xml_tree.allowed(word.part_of_speech))
        if (note := _note(sentence)) is None:
            note = self._tree.add(sentence, "NOTE", before=sentence.find("W"))
        note.set("message", notes.with_note(_message(note), words))
        if not _message(note):
            xml_tree.remove(note)

    def _add_word(self, sentence: Element, word: Word) -> Element:
        element = self._tree.add(sentence, "W")
        self._put(element, "words", word.text)
        return element

    def _write(self, parent: Element, old: Sequence[Item], items: Sequence[Item]) -> None:
        last = None
        for item in items:
            if (morph := item.origin) is None:
                first = parent.find("M") if last is None else None
                morph = self._tree.add(parent, "M", after=last, before=first)
                if not self._has_signs:
                    form = item.form.strip("-") or item.form
                    item = replace(item, form=form, gloss=item.gloss.strip("-"))
                self._put(morph, "morphemes", item.form)
            if item.gloss:
                self._put(morph, "glosses", item.gloss)
            last = morph
        kept = {item.origin for item in items}
        for item in old:
            if item.origin not in kept:
                xml_tree.remove(item.origin)

    def _put(self, parent: Element, role: Role, text: str) -> None:
        if (child := self._child(parent, role)) is None:
            (path, key), version = _PLACES[role], self._versions[role]
            child = self._tree.add(parent, path[2:], {key: version} if version else {})
        xml_tree.set_value(child, text)

    def text(self) -> str:
        return self._tree.text()


def _words(sentence: Element) -> list[Element]:
    """In a word list, each word stands for a sentence."""
    return [sentence] if sentence.tag == "W" else sentence.findall("W")


def _note(sentence: Element) -> Element | None:
    return next((n for n in sentence.iterchildren("NOTE") if notes.has_note(_message(n))), None)


def _message(note: Element | None) -> str:
    return "" if note is None else note.get("message", "")
