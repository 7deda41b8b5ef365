"""Reads the words of one file as tokens, by what the whole file shows of its notation."""

from __future__ import annotations

import re
from dataclasses import replace
from functools import cached_property

from learner.errors import InputError
from learner.interlinear import files, parses
from learner.interlinear.records import (
    PUNCTUATION,
    PUNCTUATION_OR_LETTER,
    SIGNS,
    Item,
    Source,
    Style,
    Word,
    has_letters,
)
from learner.types import UNKNOWN_GLOSS, Parse, Token

_BOUNDARY = re.compile(f"(?<=.)[{SIGNS}](?=.)|[<>∅]")


class TokenReader:
    def __init__(self, source: Source, *, has_stray_bytes: bool) -> None:
        self._source = source
        self._has_stray_bytes = has_stray_bytes
        self._parses: dict[tuple[str, tuple[Item, ...]], Parse | str] = {}

    def token(self, word: Word) -> Token:
        if self._has_stray_bytes:
            cells = (text for item in word.items for text in (item.form, item.gloss, item.category))
            if files.STRAY_BYTE.search("".join([word.text, word.part_of_speech, *cells])):
                return Token(files.legible(word.text))
        guess = "" if self._source.options.accept_guesses else word.guess
        parse = self.parse(word) if word.is_analysed else None
        if parse and guess == "glosses":
            parse = self.parse(word.without_guessed_glosses())
        if isinstance(parse, str):
            parse = self.parse(replace(word, items=tuple(replace(i, gloss="") for i in word.items)))
        if not isinstance(parse, Parse):
            return Token(self._spelled(word), part_of_speech=word.part_of_speech or None)
        return Token(self._spelled(word), parse, guess != "all", parses.part_of_speech(word, parse))

    def parse(self, word: Word) -> Parse | str:
        """Or else what is wrong with the analysis."""
        key = word.text, word.items
        if key not in self._parses:
            items = list(word.items)
            for end, strip in ((0, str.lstrip), (-1, str.rstrip)):
                if has_letters(form := strip(items[end].form, self._punctuation)):
                    items[end] = replace(items[end], form=form)
            try:
                self._parses[key] = parses.parse_of(self._spelled(word), items)
            except InputError as error:
                self._parses[key] = str(error)
        return self._parses[key]

    @cached_property
    def _punctuation(self) -> str:
        """The marks that are no part of a morpheme at the edge of a word."""
        forms = " ".join(
            {item.form for r in self._source.records for w in r.words for item in w.items}
        )
        marks = [m for m in PUNCTUATION_OR_LETTER if not re.search(rf"[{m}][{SIGNS}\w]", forms)]
        return PUNCTUATION + "".join(marks)

    def _spelled(self, word: Word) -> str:
        is_cut = self._is_text_segmented and has_letters(word.text)
        return _BOUNDARY.sub("", word.text) if is_cut else word.text

    @cached_property
    def _is_text_segmented(self) -> bool:
        """Whether the line of text has the signs of the analysis, as examples in grammars do."""
        repeats = [
            word.text == line
            for record in self._source.records
            for word in record.tokens
            if word.is_analysed and _BOUNDARY.search(line := "".join(i.form for i in word.items))
        ]
        return sum(repeats) > 0.8 * len(repeats)

    def restyled(self, word: Word, style: Style) -> Word:
        parse = self.parse(word) if word.is_analysed else None
        word = replace(word, text=self._spelled(word))
        if not isinstance(parse, Parse):
            items = (replace(item, origin=None) for item in word.items)
            return replace(word, items=tuple(items) if parse else ())
        own = parses.items_of(word.text.strip(self._punctuation), parse, style)
        tag = parses.part_of_speech(word, parse) or ""
        own = parses.unknown_glosses(own) if word.guess else own
        categories = {item.form: item.category for item in word.items}
        own = tuple(
            replace(item, category=categories.get(item.form) or UNKNOWN_GLOSS)
            if tag and item.form.strip(SIGNS) != item.form
            else item
            for item in own
        )
        return replace(word, items=own, part_of_speech=tag)
