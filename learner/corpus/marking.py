"""Puts a marker at the cuts of each word, and leaves the rest of the text as it was written.

A token here is a run of bytes that may be part of a word. Making a Python string of each and
looking it up would take most of the time, so short tokens are looked up in arrays, all at once.
"""

from __future__ import annotations

from collections.abc import Callable, Container, Sequence
from functools import partial

import numpy as np
from numpy.typing import NDArray

from learner.corpus.characters import unicode_pattern
from learner.corpus.protection import Term, protected_spans
from learner.corpus.words import MAX_WORD_LENGTH, AnySpelling, Rules, rules_for, stored_form

CutsOf = Callable[[list[str]], Sequence[Sequence[int]]]

_MAX_CACHED_BYTES = 2_000_000
_SLOT_BITS = 18
_SHORT_BYTES = 16
_FIRST_BYTES = np.array([(1 << 8 * count) - 1 for count in range(9)], np.uint64)
_MIXERS = np.uint64(0x9E3779B97F4A7C15), np.uint64(0xC2B2AE3D27D4EB4F)
# No UTF-8 text holds this byte, so it can stand in for the marker.
_CUT = b"\xff"


class Marker:
    """Marks block after block of text. A block must not end inside a word.

    `cuts_of` is called at most once for a block, with the normalised words not seen before.
    Addresses and the matches of `glossary` stay whole.
    """

    def __init__(
        self,
        cuts_of: CutsOf,
        marker: str = "@@ ",
        spelling: AnySpelling = None,
        stored: Container[str] = (),
        glossary: Sequence[Term] = (),
    ) -> None:
        self._marker = _encode(marker)
        self._glossary = glossary
        self._word_bytes = rules_for(spelling).word_bytes
        self._tokens = _TokenCuts(cuts_of, spelling, stored)
        # A slot holds one short token's bytes, in two halves, and a bit for each of its cuts.
        self._low = np.zeros(1 << _SLOT_BITS, np.uint64)
        self._high = np.zeros(1 << _SLOT_BITS, np.uint64)
        self._cut_bits = np.zeros(1 << _SLOT_BITS, "<u2")

    def mark(self, text: str) -> str:
        data = words = _encode(text)
        if spans := protected_spans(text, self._glossary):
            words = _blanked(text, spans)
        in_word = np.frombuffer(b"\0" + words.translate(self._word_bytes) + b"\0", np.bool_)
        starts, ends = np.flatnonzero(in_word[1:] != in_word[:-1]).reshape(-1, 2).T
        cuts = self._cuts(data, starts, ends)
        marked = np.insert(np.frombuffer(data, np.uint8), cuts, _CUT[0]).tobytes()
        return marked.replace(_CUT, self._marker).decode("utf-8", "surrogatepass")

    def _cuts(
        self, data: bytes, starts: NDArray[np.intp], ends: NDArray[np.intp]
    ) -> NDArray[np.intp]:
        lengths = ends - starts
        eights = np.ndarray(len(data) + 8, "<u8", data + bytes(_SHORT_BYTES), strides=(1,))
        low = eights[starts] & _FIRST_BYTES.take(lengths, mode="clip")
        high = eights[starts + 8] & _FIRST_BYTES.take(lengths - 8, mode="clip")
        slots = (((low + high * _MIXERS[0]) * _MIXERS[1]) >> (64 - _SLOT_BITS)).astype(np.intp)
        short = lengths <= _SHORT_BYTES
        bits = self._cut_bits[slots]
        missed = np.flatnonzero(~short | (self._low[slots] != low) | (self._high[slots] != high))
        bits[missed] = 0

        # One of the short tokens that missed a slot moves in, and answers for its repeats.
        _, first, leader = np.unique(slots[missed], return_index=True, return_inverse=True)
        leaders = missed[first][leader]
        follows = short[missed] & short[leaders]
        follows &= (low[missed] == low[leaders]) & (high[missed] == high[leaders])
        moving, apart = missed[first][short[missed[first]]], missed[~follows]
        asked = np.concatenate([moving, apart])
        spans = zip(starts[asked].tolist(), ends[asked].tolist(), strict=True)
        found = self._tokens.offsets([data[start:end] for start, end in spans])
        self._low[slots[moving]], self._high[slots[moving]] = low[moving], high[moving]
        self._cut_bits[slots[moving]] = [
            sum([1 << at for at in own]) for own in found[: len(moving)]
        ]
        bits[missed[follows]] = self._cut_bits[slots[missed[follows]]]

        cut = np.flatnonzero(bits)
        token, offset = np.divmod(
            np.flatnonzero(
                np.unpackbits(bits[cut].view(np.uint8), bitorder="little").view(np.bool_)
            ),
            _SHORT_BYTES,
        )
        others = zip(starts[apart].tolist(), found[len(moving) :], strict=True)
        rest = np.array([start + at for start, own in others for at in own], np.intp)
        return np.concatenate([starts[cut[token]] + offset, rest])


def mark_text(
    text: str,
    cuts_of: CutsOf,
    marker: str = "@@ ",
    spelling: AnySpelling = None,
    stored: Container[str] = (),
) -> str:
    """`She walked.` becomes `She walk@@ ed.`"""
    return Marker(cuts_of, marker, spelling, stored).mark(text)


def _blanked(text: str, spans: list[tuple[int, int]]) -> bytes:
    """The text's bytes, with spaces for those of the spans."""
    parts: list[bytes] = []
    done = 0
    for start, end in spans:
        parts += _encode(text[done:start]), b" " * len(_encode(text[start:end]))
        done = end
    return b"".join([*parts, _encode(text[done:])])


class _TokenCuts:
    """The byte offsets of the cuts in each token, with a bounded cache."""

    def __init__(self, cuts_of: CutsOf, spelling: AnySpelling, stored: Container[str]) -> None:
        self._cuts_of = cuts_of
        self._rules = rules = rules_for(spelling)
        self._normal = partial(stored_form, spelling=spelling, stored=stored)
        self._is_lower = not (rules.keep_case or rules.is_turkic)
        self._by_word: dict[str, Sequence[int]] = {}
        self._by_token: dict[bytes, Sequence[int]] = {}
        self._cached_bytes = 0

    def offsets(self, tokens: list[bytes]) -> list[Sequence[int]]:
        if self._cached_bytes > _MAX_CACHED_BYTES:
            self._by_word, self._by_token, self._cached_bytes = {}, {}, 0
        plain: dict[bytes, str] = {}
        others: dict[bytes, list[tuple[int, str, str]]] = {}
        for token in dict.fromkeys(tokens):
            if token not in self._by_token:
                self._cached_bytes += len(token)
                if token.isalpha() and self._is_lower:
                    plain[token] = token.lower().decode()
                else:
                    others[token] = self._words(token.decode("utf-8", "surrogatepass"))
        self._ask([*plain.values(), *(word for words in others.values() for _, _, word in words)])
        for token, word in plain.items():
            self._by_token[token] = self._by_word.get(word, ())
        for token, words in others.items():
            self._by_token[token] = [
                start + len(written[:at].encode())
                for start, written, word in words
                for at in self._cuts_in(written, word)
            ]
        return list(map(self._by_token.__getitem__, tokens))

    def _cuts_in(self, written: str, word: str) -> Sequence[int]:
        cuts = self._by_word.get(word, ())
        if len(cuts) == 0 or written == word:
            return cuts
        offsets = own_offsets(written, word, self._rules)
        return [offsets[cut] for cut in cuts if cut in offsets]

    def _words(self, token: str) -> list[tuple[int, str, str]]:
        """Each word's first byte, its spelling and its normal form."""
        words, position, done = [], 0, 0
        for start, end in self._rules.spans(token):
            position, done = position + len(_encode(token[done:start])), start
            words.append((position, token[start:end], self._normal(token[start:end])))
        return words

    def _ask(self, words: list[str]) -> None:
        known = self._by_word
        new = [w for w in dict.fromkeys(words) if w not in known and len(w) <= MAX_WORD_LENGTH]
        if new:
            known.update(zip(new, self._cuts_of(new), strict=True))


def _encode(text: str) -> bytes:
    return text.encode("utf-8", "surrogatepass")


def own_offsets(written: str, word: str, rules: Rules) -> dict[int, int]:
    """Where each offset of a normalised word falls in the writer's spelling, if anywhere."""
    if (
        written.isascii()
        or written == word
        or (written.isalpha() and written.lower() == word and len(written) == len(word))
    ):
        return {offset: offset for offset in range(len(word))}
    # A word that was stored under earlier rules may hold what is now dropped.
    is_current = len(rules.normalise(written)) == len(word)
    fold = rules.fold if is_current else rules.composed
    # Of the characters with one normalised length before them, the last starts a letter.
    visible = unicode_pattern(f"[^{rules.ignored}]" if is_current else ".")
    return {
        len(fold(written[: match.start()])): match.start() for match in visible.finditer(written)
    }
