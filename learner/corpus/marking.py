"""Puts a marker at the cuts of each word, and leaves the rest of the text as it was written."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from learner.corpus.words import MAX_WORD_LENGTH, casing, fold, normalise, word_spans

CutsOf = Callable[[list[str]], Sequence[Sequence[int]]]

_MAX_CACHED = 200_000
_MAX_CACHED_LENGTH = 2 * MAX_WORD_LENGTH


class Marker:
    """Marks block after block of text. A block must not end inside a word.

    `cuts_of` is called at most once for a block, with the normalised words not seen before.
    """

    def __init__(self, cuts_of: CutsOf, marker: str = "@@ ", language: str | None = None) -> None:
        self._cuts_of = cuts_of
        self._marker = marker
        self._language = language if casing(language) != "standard" else None
        self._cuts: dict[str, Sequence[int]] = {}
        self._marked: dict[str, str] = {}

    def mark(self, text: str) -> str:
        if len(self._marked) + len(self._cuts) > _MAX_CACHED:
            self._marked.clear()
            self._cuts.clear()
        # Padding keeps the last word of a line and the first of the next from being one token.
        tokens = text.replace("\n", " \n ").split(" ")
        new = sorted(set(tokens).difference(self._marked))
        self._mark_tokens(new)
        marked = " ".join(map(self._marked.__getitem__, tokens)).replace(" \n ", "\n")
        for token in new:
            if len(token) > _MAX_CACHED_LENGTH:
                del self._marked[token]
        return marked

    def _mark_tokens(self, tokens: list[str]) -> None:
        language, cuts = self._language, self._cuts
        plain, mixed = [], []
        for token in tokens:
            if language is None and token.isascii() and token.isalpha():
                plain.append(token)
            else:
                spans = [(a, b, normalise(token[a:b], language)) for a, b in word_spans(token)]
                mixed.append((token, spans))
        lowered = list(map(str.lower, plain))
        self._ask(lowered + [word for _, spans in mixed for _, _, word in spans])
        for token, word in zip(plain, lowered, strict=True):
            self._marked[token] = self._insert(token, cuts.get(word, ()))
        for token, spans in mixed:
            offsets = [
                start + offset
                for start, end, word in spans
                for offset in _own_offsets(token[start:end], word, cuts.get(word, ()), language)
            ]
            self._marked[token] = self._insert(token, offsets)

    def _ask(self, words: list[str]) -> None:
        new = [w for w in dict.fromkeys(words) if w not in self._cuts and len(w) <= MAX_WORD_LENGTH]
        if new:
            self._cuts.update(zip(new, self._cuts_of(new), strict=True))

    def _insert(self, token: str, offsets: Sequence[int]) -> str:
        marked, start = "", 0
        for offset in offsets:
            marked += token[start:offset] + self._marker
            start = offset
        return marked + token[start:]


def mark_text(text: str, cuts_of: CutsOf, marker: str = "@@ ", language: str | None = None) -> str:
    """`She walked.` becomes `She walk@@ ed.`"""
    return Marker(cuts_of, marker, language).mark(text)


def _own_offsets(
    spelling: str, word: str, cuts: Sequence[int], language: str | None
) -> Sequence[int]:
    """Where the cuts of a normalised word fall in the writer's spelling of it."""
    if len(cuts) == 0 or spelling.isascii() or spelling == word:
        return cuts
    # The last letter start with a given normalised length before it is the start of a grapheme.
    offset_of = {
        len(fold(spelling[:offset], language)): offset
        for offset, character in enumerate(spelling)
        if character in "'’‘＇" or (character.isalpha() and fold(character))
    }
    return [offset_of[cut] for cut in cuts if cut in offset_of]
