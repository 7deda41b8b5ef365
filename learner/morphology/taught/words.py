"""The word inside a token, which may have punctuation on either side.

The analysed words show which marks are letters: those that their morphemes are written with.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple
from unicodedata import category, normalize

from learner.morphology.taught.counts import Counts, Table
from learner.morphology.taught.entries import folded
from learner.types import Parse, Sentence, Token

# These part morphemes or words, or belong to an annotator's notation.
_NEVER_LETTERS = frozenset('-‐‑–—=~<>⟨⟩()[]{}.,;"“”„«»…*/\\#_∅')


class Bare(NamedTuple):
    """A token in three parts. The word is `folded`."""

    before: str
    word: str
    after: str

    def offsets(self, token: str) -> list[int]:
        """For each offset in the word, that in the token, whose accents may be decomposed."""
        start, stop = len(self.before), len(token) - len(self.after)
        if stop - start == len(self.word):
            return list(range(start, stop + 1))
        found = {len(folded(token[start:end])): end for end in range(start, stop + 1)}
        offsets = [start]
        for size in range(1, len(self.word) + 1):
            offsets.append(found.get(size, offsets[-1]))
        return offsets

    def inward(self, parse: Parse, token: str) -> Parse:
        """A parse of the token as a parse of the word."""
        if len(token) == len(self.word):
            return parse
        offsets = self.offsets(token)[:-1]
        return moved(parse, [sum(own < end for own in offsets) for end in range(len(token) + 1)])


def moved(parse: Parse, offsets: Sequence[int]) -> Parse:
    morphemes = []
    for morpheme in parse.morphemes:
        runs = [(offsets[start], offsets[stop]) for start, stop in morpheme.spans]
        spans = tuple([run for run in runs if run[1] > run[0]])
        morphemes.append(morpheme if spans == morpheme.spans else replace(morpheme, spans=spans))
    return replace(parse, morphemes=tuple(morphemes))


def is_word(token: str) -> bool:
    return token.isalnum() or any(map(_is_letter, token))


def _is_letter(character: str) -> bool:
    return character.isalnum() or category(character) == "Co"


def _cut(token: str, first: str, last: str) -> Bare:
    """`first` and `last` are the marks that are letters at the start and at the end."""
    start, stop = 0, len(token)
    if not token.isalnum() and is_word(token):
        while not (_is_letter(token[start]) or folded(token[start]) in first):
            start += 1
        while not (
            _is_letter(end := token[stop - 1]) or folded(end) in last or category(end)[0] == "M"
        ):
            stop -= 1
    return Bare(token[:start], folded(token[start:stop]), token[stop:])


@lru_cache(maxsize=1 << 16)
def _analysed(token: str, parse: Parse, *written: str | None) -> tuple[Bare, Parse]:
    forms = [folded(m.form) for m in parse.morphemes if m.spans] or [""]
    bare = _cut(token, forms[0][:2], forms[-1][-2:])
    return bare, bare.inward(parse, token)


def analysed(token: str, parse: Parse) -> tuple[Bare, Parse]:
    """The word that a parse is about, and the parse with offsets in that word."""
    # Parses that are equal may still be written differently.
    return _analysed(token, parse, parse.written, parse.written_gloss)


def analysed_tokens(sentence: Sentence) -> list[tuple[Bare, Parse]]:
    return [analysed(t.word, t.parse) for t in sentence.tokens if t.parse and t.approved and t.word]


def marks_in_words(sentences: Sequence[Sentence]) -> str:
    """The characters other than letters that both a word and its morphemes are written with."""
    found: set[str] = set()
    for bare, parse in {pair for sentence in sentences for pair in analysed_tokens(sentence)}:
        if not bare.word.isalpha() and any(map(str.isalpha, bare.word)):
            found.update(set(bare.word) & set(folded("".join(m.form for m in parse.morphemes))))
    marks = (mark for mark in found - _NEVER_LETTERS if category(mark)[0] in "NPS")
    return "".join(sorted(marks))


class Spelling(Table):
    def __init__(self) -> None:
        # For the start and the end of a token: the marks that were in its word, and outside it.
        self._inside: Counts[int, str] = Counts()
        self._outside: Counts[int, str] = Counts()

    def add(self, bare: Bare, step: int) -> None:
        for end, outside in ((0, bare.before[-1:]), (-1, bare.after[:1])):
            if outside:
                self._outside.add(end, folded(outside), step)
            if not _is_letter(bare.word[end]):
                self._inside.add(end, bare.word[end], step)

    def _letters(self, end: int) -> str:
        marks, outside = self._inside[end].items(), self._outside
        return "".join([mark for mark, count in marks if count > outside.count(end, mark)])

    def bare(self, token: Token, letters: str = "") -> Bare:
        """`letters` are further marks that are part of any word."""
        if token.parse and token.approved:
            return analysed(token.word, token.parse)[0]
        return _cut(token.word, self._letters(0) + letters, self._letters(-1) + letters)


def as_written(parse: Parse, bare: Bare, token: str, new: Sequence[bool], is_name: bool) -> Parse:
    """A parse of the word as one of the token. The `new` morphemes get the token's spelling."""
    offsets = bare.offsets(token)
    own = token[offsets[0] : offsets[-1]]
    if own != bare.word and any(new):
        marks = {ord(plain): mark for mark in own if (plain := folded(mark)) == "'"}
        morphemes = list(parse.morphemes)
        for number, morpheme in enumerate(morphemes):
            if new[number]:
                form = morpheme.form.translate(marks)
                form = form if len(own) == len(bare.word) else normalize("NFD", form)
                form = form[0].upper() + form[1:] if is_name and not number else form
                morphemes[number] = replace(morpheme, form=form)
        parse = replace(parse, morphemes=tuple(morphemes))
    return parse if len(token) == len(bare.word) else moved(parse, offsets)
