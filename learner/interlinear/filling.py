"""Decides what is added to each word of a file: a guess goes only where something is missing."""

from __future__ import annotations

from collections import Counter
from dataclasses import replace
from functools import cached_property

from learner.interlinear import parses
from learner.interlinear.records import (
    SIGNS,
    Item,
    Record,
    Source,
    Word,
    has_letters,
)
from learner.interlinear.tokens import TokenReader
from learner.types import Parse, Sentence, Token


class Filler:
    def __init__(self, source: Source, reader: TokenReader) -> None:
        self._source = source
        self._reader = reader

    def merged(
        self, record: Record, old: Sentence, new: Sentence, refresh: bool, is_copy: bool
    ) -> list[Word]:
        # Lines that disagree cannot be laid out again without a guess at what their writer meant.
        is_sound = is_copy or self._source.has_word_elements or not record.problem
        pairs = zip(old.tokens, new.tokens, strict=True)
        words = []
        for word in record.words:
            may_fill = is_sound or (self._source.has_morpheme_elements and bool(word.items))
            if not word.text:
                words.append(self._with_usual_glosses(word) if may_fill else word)
                continue
            was, token = next(pairs)
            if self._source.options.accept_guesses:
                word = _approved(word)
            if token.parse and token.approved and not _is_same(was, token):
                word = replace(self._analysed(word, token), guess="")
            elif token.parse and may_fill and not (token.approved and _is_same(was, token)):
                word = self._filled(word, token, refresh)
            words.append(word)
        return words

    def _filled(self, word: Word, token: Token, refresh: bool) -> Word:
        if not word.items or (refresh and word.guess == "all"):
            analysed = self._analysed(word, token)
            return replace(analysed, items=parses.unknown_glosses(analysed.items), guess="all")
        if refresh and word.guess:
            word = word.without_guessed_glosses()
        if all(item.gloss or not has_letters(item.form) for item in word.items):
            return word
        own = self._reader.parse(
            replace(word, items=tuple(replace(i, gloss="") for i in word.items))
        )
        for parse in (token.parse, *token.alternatives):
            is_alike = parse and isinstance(own, Parse) and _forms(parse) == _forms(own)
            if parse and is_alike and (items := parses.with_glosses(word.items, parse)):
                break
        else:
            items = parses.unknown_glosses(self._with_usual_glosses(word).items)
        if any(item.gloss for item in word.items if has_letters(item.form)):
            pairs = zip(word.items, items, strict=True)
            items = tuple(
                replace(new, is_guess=old.is_guess or not old.gloss) for old, new in pairs
            )
            if not any(has_letters(item.gloss) for item in items if item.is_guess):
                return word
        return replace(word, items=items, guess=word.guess or "glosses")

    def _analysed(self, word: Word, token: Token) -> Word:
        assert token.parse
        tag = (word.part_of_speech if not token.approved else "") or token.part_of_speech or ""
        own = parses.items_of(token.word, token.parse, self._source.style)
        if word.gloss and self._source.has_one_gloss_line and not token.approved:
            own = tuple(replace(i, gloss="" if n else word.gloss) for n, i in enumerate(own))
        items = tuple(
            replace(item, category=self._usual.get(item.form, item).category or "?")
            if item.form.strip(SIGNS) != item.form and tag
            else item
            for item in own
        )
        return replace(word, items=items, part_of_speech=tag or word.part_of_speech)

    def _with_usual_glosses(self, word: Word) -> Word:
        items = (
            replace(item, gloss=item.gloss or self._usual.get(item.form, item).gloss)
            for item in word.items
        )
        return replace(word, items=tuple(items))

    @cached_property
    def _usual(self) -> dict[str, Item]:
        """Each item with the gloss and the category that a person gave it most often."""
        words = (word for record in self._source.records for word in record.words)
        counts = Counter(item for w in words if not w.guess for item in w.items if item.gloss)
        return {item.form: item for item, _ in reversed(counts.most_common())}


def _approved(word: Word) -> Word:
    return replace(word, guess="", items=tuple(replace(i, is_guess=False) for i in word.items))


def _is_same(old: Token, new: Token) -> bool:
    def said(token: Token) -> tuple[object, ...]:
        return token.approved, str(token.parse), token.parse and token.parse.gloss

    return said(old) == said(new) and new.part_of_speech in (None, old.part_of_speech)


def _forms(parse: Parse) -> list[str]:
    return [morpheme.form.casefold() for morpheme in parse.morphemes]
