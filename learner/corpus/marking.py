"""Puts a marker at the cuts of each word, and leaves the rest of the text as it was written."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from learner.corpus.words import MAX_WORD_LENGTH, casing, fold, normalise, word_spans

CutsOf = Callable[[list[str]], Sequence[Sequence[int]]]

_MAX_CACHED_LENGTH = 2_000_000


class _Numbers(dict[str, int]):
    """Numbers each run of text between spaces, and notes the ones that are new."""

    def __init__(self) -> None:
        self.new: list[str] = []

    def __missing__(self, token: str) -> int:
        self.new.append(token)
        number = self[token] = len(self)
        return number


class Marker:
    """Marks block after block of text. A block must not end inside a word.

    `cuts_of` is called at most once for a block, with the normalised words not seen before.
    """

    def __init__(self, cuts_of: CutsOf, marker: str = "@@ ", language: str | None = None) -> None:
        self._cuts_of = cuts_of
        self._marker = marker
        self._language = language if casing(language) != "standard" else None
        self._forget()

    def mark(self, text: str) -> str:
        if self._cached_length > _MAX_CACHED_LENGTH:
            self._forget()
        # Line by line, the tokens stay in the processor's cache: that halves the time.
        number_of, marked = self._numbers.__getitem__, self._marked.__getitem__
        lines = [tuple(map(number_of, line.split(" "))) for line in text.split("\n")]
        if new := self._numbers.new:
            self._marked += self._mark_tokens(new)
            self._cached_length += sum(map(len, new)) + len(new)
            new.clear()
        return "\n".join([" ".join(map(marked, line)) for line in lines])

    def _forget(self) -> None:
        self._cuts: dict[str, Sequence[int]] = {}
        self._numbers = _Numbers()
        self._marked: list[str] = []
        self._cached_length = 0

    def _mark_tokens(self, tokens: list[str]) -> list[str]:
        language, cuts = self._language, self._cuts
        # Most tokens are one plain word; the others need their words found.
        words = list(map(str.lower, tokens))
        others = {
            token: [(a, b, normalise(token[a:b], language)) for a, b in word_spans(token)]
            for token in tokens
            if language or not (token.isascii() and token.isalpha())
        }
        wanted = [word for token, word in zip(tokens, words, strict=True) if token not in others]
        self._ask(wanted + [word for spans in others.values() for _, _, word in spans])
        return [
            self._insert(
                token,
                self._offsets(token, others[token]) if token in others else cuts.get(word, ()),
            )
            for token, word in zip(tokens, words, strict=True)
        ]

    def _ask(self, words: list[str]) -> None:
        new = [w for w in dict.fromkeys(words) if w not in self._cuts and len(w) <= MAX_WORD_LENGTH]
        if new:
            self._cuts.update(zip(new, self._cuts_of(new), strict=True))

    def _offsets(self, token: str, spans: list[tuple[int, int, str]]) -> list[int]:
        return [
            start + offset
            for start, end, word in spans
            for offset in _own_offsets(
                token[start:end], word, self._cuts.get(word, ()), self._language
            )
        ]

    def _insert(self, token: str, offsets: Sequence[int]) -> str:
        parts, start = [], 0
        for offset in offsets:
            parts.append(token[start:offset])
            start = offset
        parts.append(token[start:])
        return self._marker.join(parts)


def mark_text(text: str, cuts_of: CutsOf, marker: str = "@@ ", language: str | None = None) -> str:
    """`She walked.` becomes `She walk@@ ed.`"""
    return Marker(cuts_of, marker, language).mark(text)


def _own_offsets(
    spelling: str, word: str, cuts: Sequence[int], language: str | None
) -> Sequence[int]:
    """Where the cuts of a normalised word fall in the writer's spelling of it."""
    if len(cuts) == 0 or spelling.isascii() or spelling == word:
        return cuts
    if len(spelling) == len(word) and spelling.isalpha() and spelling.lower() == word:
        return cuts
    # Of the letters with one normalised length before them, the last starts a grapheme.
    offset_of = {
        len(fold(spelling[:offset], language)): offset
        for offset, character in enumerate(spelling)
        if character in "'’‘＇" or (character.isalpha() and fold(character))
    }
    return [offset_of[cut] for cut in cuts if cut in offset_of]
