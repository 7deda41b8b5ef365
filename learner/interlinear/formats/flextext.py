"""The interlinear text of FieldWorks (FlexInterlinear.xsd)."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from learner.errors import InputError
from learner.interlinear import xml_tree
from learner.interlinear.options import Role
from learner.interlinear.records import (
    SIGNS,
    Guess,
    Heading,
    Item,
    Record,
    Source,
    Word,
    has_letters,
    joined,
    without_punctuation,
)
from learner.interlinear.xml_tree import DECLARATION, Element, Tree, escaped, value
from learner.types import UNKNOWN_GLOSS, Kind

APPROVED, GUESSED = "humanApproved", "guessByStatisticalAnalysis"
# The id of a morph type is the same in every project.
TYPE_IDS = {
    name: f"d7f713{digits}-e8cf-11d3-9764-00c04f186933"
    for name, digits in {
        "infix": "da",
        "prefix": "db",
        "suffix": "dd",
        "enclitic": "e1",
        "proclitic": "e2",
        "stem": "e8",
    }.items()
}

_NO_CATEGORY = "<Not Sure>"
_STATUS = "analysisStatus"
_PLACES: dict[Role, tuple[str, str]] = {
    "words": ("word", "txt"),
    "text": ("phrase", "txt"),
    "morphemes": ("morph", "cf"),
    "glosses": ("morph", "gls"),
    "pos": ("word", "pos"),
    "translation": ("phrase", "gls"),
    "reference": ("phrase", "segnum"),
}
_KINDS: dict[str, Kind] = {
    "root": "root",
    "stem": "root",
    "particle": "root",
    "phrase": "root",
    "prefix": "prefix",
    "suffix": "suffix",
    "infix": "infix",
    "clitic": "clitic",
}
_INNER_SIGN = re.compile(f".[{SIGNS}].")
_KIND = re.compile("|".join(_KINDS))


class Flextext(Source):
    has_word_elements = True
    has_one_gloss_line = False
    parts_punctuation = True
    style = "entry"

    def read(self, text: str) -> None:
        self._tree = Tree(text, self.name, "document")
        root = self._tree.root
        self._choose_languages(root)
        self._phrases = root.findall("interlinear-text/paragraphs/paragraph/phrases/*")
        self.records = [self._record(phrase) for phrase in self._phrases]
        title = value(root.find("interlinear-text/item[@type='title']"))
        self.heading = Heading(title, self._languages.get("words", ""))

    def _choose_languages(self, root: Element) -> None:
        """For each role, the writing system that most items have, or else the first listed."""
        counts = Counter(
            (parent.tag, item.get("type"), item.get("lang", ""))
            for item in root.iter("item")
            if (parent := item.getparent()) is not None and (item.text or len(item))
        )
        self._languages: dict[Role, str] = {}
        for role, place in _PLACES.items():
            found = [key[2] for key, _ in counts.most_common() if key[:2] == place]
            if asked := self.options.tiers.get(role):
                wanted = asked.removeprefix("-".join(place) + "-")
                if wanted not in found and role not in ("morphemes", "glosses", "pos"):
                    raise InputError(
                        f"{self.name} has no writing system {wanted!r} for the {role}; "
                        f"it has {', '.join(found) or 'none'}"
                    )
                found = [wanted]
            elif role == "morphemes" and self._languages.get("words") in found:
                found = [self._languages["words"]]
            if found:
                self._languages[role] = found[0]
                self.tiers[role] = "-".join([*place, found[0]])
        own = self._languages
        own.setdefault("words", own.get("text", "qaa"))
        own.setdefault("morphemes", own["words"])
        own.setdefault("glosses", own.get("translation", "en"))

    def _item(self, parent: Element, kind: str, role: Role) -> Element | None:
        """A gloss in another language is no gloss, but a word in another spelling is the word."""
        items = [item for item in parent.iterchildren("item") if item.get("type") == kind]
        language = self._languages.get(role)
        own = [item for item in items if item.get("lang", "") == language]
        return next(iter(own if kind == "gls" else own + items), None)

    def _record(self, phrase: Element) -> Record:
        elements = phrase.findall("words/word")
        text = value(self._item(phrase, "txt", "text"))
        words = [self._word(element) for element in elements] or [
            Word(part) for token in text.split() for part in without_punctuation(token) if part
        ]
        record = Record(words, f"line {phrase.sourceline}", speaker=phrase.get("speaker", ""))
        record.translation = value(self._item(phrase, "gls", "translation"))
        record.reference = value(self._item(phrase, "segnum", "reference"))
        start, stop = (phrase.get(f"{end}-time-offset", "") for end in ("begin", "end"))
        if re.fullmatch("[0-9]{1,10} [0-9]{1,10}", f"{start} {stop}"):
            record.milliseconds = int(start), int(stop)
        return record

    def _word(self, element: Element) -> Word:
        text = value(self._item(element, "txt", "words"))
        if not text:
            return Word(value(self._item(element, "punct", "words")))
        morphs = map(self._morph, element.iterfind("morphemes/morph"))
        items = tuple(item for item in morphs if item.form)
        gloss, tag = self._item(element, "gls", "glosses"), self._item(element, "pos", "pos")
        guess: Guess = "glosses" if any(item.is_guess for item in items) else ""
        if items and _is_guess(element.find("morphemes")):
            guess = "all"
        own_gloss = "" if _is_guess(gloss) else value(gloss)
        own_tag = "" if _is_guess(tag) and guess != "all" else value(tag).replace(_NO_CATEGORY, "")
        return Word(text, items, own_gloss, own_tag, guess)

    def _morph(self, morph: Element) -> Item:
        surface, entry = (
            value(self._item(morph, kind, "morphemes")).lstrip("*^") for kind in ("txt", "cf")
        )
        gloss = self._item(morph, "gls", "glosses")
        # The entry of a circumfix has both of its parts.
        is_both = " " in entry or _INNER_SIGN.search(entry)
        form = (
            (surface if is_both and not _INNER_SIGN.search(surface) else entry) or surface or entry
        )
        named = _KIND.search(morph.get("type", ""))
        kind = _KINDS[named[0]] if named else None
        if kind in ("prefix", "suffix") and "~" in surface:
            form, kind = form.replace("-", "~"), "reduplicant"
        return Item(
            form if form.strip(SIGNS) else "∅" * bool(form or value(gloss)),
            value(gloss).replace("***", ""),
            value(self._item(morph, "msa", "pos")).replace(_NO_CATEGORY, ""),
            kind,
            surface,
            _is_guess(gloss),
            morph,
        )

    def update(self, number: int, words: Sequence[Word]) -> None:
        phrase, old = self._phrases[number], self.records[number].words
        elements = phrase.findall("words/word") or self._add_words(phrase, words)
        for element, was, word in zip(elements, old, words, strict=True):
            if word != was:
                self._write(element, was, word)

    def _add_words(self, phrase: Element, words: Sequence[Word]) -> list[Element]:
        if (parent := phrase.find("words")) is None:
            parent = self._tree.add(phrase, "words")
        elements = [self._tree.add(parent, "word") for _ in words]
        for element, word in zip(elements, words, strict=True):
            self._put(element, _text_type(word), "words", word.text)
        return elements

    def _write(self, element: Element, was: Word, word: Word) -> None:
        morphemes = element.find("morphemes")
        is_new = any(item.origin is None for item in word.items)
        if morphemes is None:
            last = next(reversed(element.findall("item[@type='txt']")), None)
            morphemes = self._tree.add(element, "morphemes", after=last)
        if is_new:
            word = replace(word, items=self._add_morphs(morphemes, was, word))
        if is_new or was.guess == "all":
            morphemes.set(_STATUS, GUESSED if word.guess == "all" else APPROVED)
        for item in word.items:
            if item.gloss:
                is_guess = word.is_gloss_guessed(item) and word.guess != "all"
                self._put(item.origin, "gls", "glosses", item.gloss, is_guess)
        # FieldWorks gives a new word an analysis only if the word itself has a gloss.
        if not was.gloss or (was.guess == "all" and is_new):
            kept = value(self._item(element, "gls", "glosses")) if word.items == was.items else ""
            self._put(element, "gls", "glosses", kept or gloss_line(word), bool(word.guess))
        if word.part_of_speech and (word.part_of_speech != was.part_of_speech or was.guess):
            self._put(element, "pos", "pos", word.part_of_speech, word.guess == "all")

    def _add_morphs(self, morphemes: Element, was: Word, word: Word) -> tuple[Item, ...]:
        """A morph that stays keeps its element, with its homograph number and other glosses."""
        old = {(i.form.strip(SIGNS), i.gloss.strip(SIGNS)): i.origin for i in was.items}
        items: list[Item] = []
        for item in word.items:
            kind = morph_type(item)
            morph = self._tree.add(morphemes, "morph", {"type": kind, "guid": TYPE_IDS[kind]})
            if (kept := old.pop((item.form.strip(SIGNS), item.gloss), None)) is not None:
                morph.attrib.clear()
                morph.attrib.update(kept.attrib)
                morph.text = kept.text
                morph.extend(kept)
                item = replace(item, gloss=value(self._item(morph, "gls", "glosses")))
            else:
                self._put(morph, "txt", "morphemes", item.surface or item.form)
                self._put(morph, "cf", "morphemes", lexeme(item))
            items.append(replace(item, origin=morph))
        for morph in morphemes.findall("morph")[: -len(items)]:
            xml_tree.remove(morph)
        return tuple(items)

    def _put(
        self, parent: Element, kind: str, role: Role, text: str, is_guess: bool = False
    ) -> None:
        if (item := self._item(parent, kind, role)) is None:
            language = self._languages.get(role, self._languages["glosses"])
            item = self._tree.add(parent, "item", {"type": kind, "lang": language})
        xml_tree.set_value(item, text)
        if is_guess:
            item.set(_STATUS, GUESSED)
        elif _is_guess(item):
            del item.attrib[_STATUS]

    def text(self) -> str:
        return self._tree.text()

    @classmethod
    def skeleton(cls, records: Sequence[Record], heading: Heading) -> str:
        language = escaped(heading.language or "qaa")
        parts = [
            f'{DECLARATION}<document version="2" exportSource="morph-learner">\n'
            f"  <interlinear-text>\n    {item_element('title', 'en', heading.title)}\n"
            "    <paragraphs>\n"
        ]
        indent = "\n" + " " * 12
        for number, record in enumerate(records, 1):
            attributes = f' speaker="{escaped(record.speaker)}"' * bool(record.speaker)
            if times := record.milliseconds:
                attributes += f' begin-time-offset="{times[0]}" end-time-offset="{times[1]}"'
            children = [
                item_element("txt", language, record.running_text or record.text),
                item_element("segnum", "en", record.reference or str(number)),
                "<words>",
                *(
                    line
                    for word in record.words
                    for own in [item_element(_text_type(word), language, word.text)]
                    for line in ("  <word>", f"    {own}", "  </word>")
                ),
                "</words>",
                item_element("gls", "en", record.translation) * bool(record.translation),
            ]
            parts.append(
                f"      <paragraph>\n        <phrases>\n          <phrase{attributes}>"
                f"{''.join(indent + child for child in children if child)}\n"
                "          </phrase>\n        </phrases>\n      </paragraph>\n"
            )
        closing = f"    </paragraphs>\n    {languages_element(language)}\n  </interlinear-text>\n"
        return "".join(parts) + closing + "</document>\n"


def item_element(kind: str, language: str, text: str) -> str:
    return f'<item type="{kind}" lang="{language}">{escaped(text)}</item>'


def languages_element(language: str) -> str:
    analysis = '<language lang="en"/>' * (language != "en")
    return f'<languages><language lang="{language}" vernacular="true"/>{analysis}</languages>'


def morph_type(item: Item) -> str:
    """FieldWorks has no type for a reduplicant, which it lists as a prefix or a suffix."""
    is_after = item.form[0] in SIGNS
    if item.kind == "clitic":
        return "enclitic" if is_after else "proclitic"
    if item.kind == "reduplicant":
        return "suffix" if is_after else "prefix"
    return item.kind if item.kind in TYPE_IDS else "stem"


def lexeme(item: Item) -> str:
    """As FieldWorks cites an entry of its type."""
    return item.form.replace("~", "-") if item.kind == "reduplicant" else item.form


def gloss_line(word: Word) -> str:
    return joined(
        item.form.replace(item.form.strip(SIGNS), item.gloss.strip(SIGNS) or UNKNOWN_GLOSS, 1)
        for item in word.items
    )


def _text_type(word: Word) -> str:
    return "txt" if has_letters(word.text) or word.items else "punct"


def _is_guess(element: Element | None) -> bool:
    return element is not None and element.get(_STATUS, "").startswith("guess")
