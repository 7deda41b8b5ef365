"""Splits a large block of text with array operations. The result is that of `split_lines`."""

from __future__ import annotations

from functools import cache
from typing import TYPE_CHECKING, Any

from learner.corpus.addresses import without_addresses
from learner.corpus.batch import Batch
from learner.corpus.words import AnySpelling, rules_for, split_lines, split_words

if TYPE_CHECKING:
    from numpy.typing import NDArray

_SMALLEST_BLOCK = 2048
_UNSEEN, _NEEDS_CONTEXT = 0, 1
_LINE_FEED, _SPACE, _APOSTROPHE, _QUOTE = map(ord, "\n '\"")


def split_block(text: str, spelling: AnySpelling = None) -> Batch:
    """The normalised words of a text; each line feed ends an utterance."""
    return split_and_measure(text, spelling)[0]


def split_and_measure(text: str, spelling: AnySpelling) -> tuple[Batch, int | None]:
    """As `split_block`, with a length that no word exceeds if that came at no cost."""
    rules = rules_for(spelling)
    if len(text) < _SMALLEST_BLOCK or not rules.is_plain:
        return split_lines(text, spelling), None
    import numpy as np

    padded = f" {without_addresses(text)} "
    codes: NDArray[Any]
    if not rules.is_turkic and text.isascii():
        codes = np.frombuffer(bytearray(padded, "ascii").translate(rules.ascii_table), np.uint8)
        encoding = "ascii"
    else:
        units = np.frombuffer(padded.encode("utf-16-le", "replace"), "<u2")
        table, encoding = _character_table(spelling), "utf-16-le"
        codes = table.take(units)
        if codes.min() == _UNSEEN:
            for unit in set(units[codes == _UNSEEN].tolist()):
                table[unit] = _code_of(chr(unit), spelling)
            codes = table.take(units)
        if codes.min() == _NEEDS_CONTEXT or _has_hebrew_quote(units):
            return split_lines(text, spelling), None
    apostrophes = np.flatnonzero(codes == _APOSTROPHE)
    outer = np.minimum(codes[apostrophes - 1], codes[apostrophes + 1]) <= _APOSTROPHE
    codes[apostrophes[outer]] = _SPACE
    in_word = codes > _SPACE
    starts = np.flatnonzero(in_word[1:] > in_word[:-1])
    ends = starts.searchsorted(np.flatnonzero(codes == _LINE_FEED))
    longest = max((starts[1:] - starts[:-1]).max(initial=0), len(codes) - starts[-1:].sum())
    return Batch(codes.tobytes().decode(encoding).split(), ends.tolist()), int(longest)


def _has_hebrew_quote(units: NDArray[Any]) -> bool:
    """After a Hebrew letter, a quotation mark may be part of the word."""
    before = units[:-1][(units[1:] == _APOSTROPHE) | (units[1:] == _QUOTE)]
    return bool(((before >> 8 == 0xFB) | ((before >= 0x5D0) & (before <= 0x5F2))).any())


@cache
def _character_table(spelling: AnySpelling) -> NDArray[Any]:
    """What each UTF-16 unit becomes under these rules, filled in as units are met."""
    import numpy as np

    table = np.full(1 << 16, _UNSEEN, "<u2")
    table[_LINE_FEED] = _LINE_FEED
    table[0xD800:0xE000] = _NEEDS_CONTEXT
    # Conjoining jamo compose with each other.
    table[0x1100:0x1200] = _NEEDS_CONTEXT
    # What these become depends on the letter after them.
    table[[ord("Ŀ"), ord("ŀ")]] = _NEEDS_CONTEXT
    table[ord("⁻")] = _NEEDS_CONTEXT
    return table


def _code_of(character: str, spelling: AnySpelling) -> int:
    """Asks the general rules what becomes of a character: alone, inside a word and at its end."""
    alone = "".join(split_words(character, spelling))
    inside = split_words(f"a{character}a", spelling)
    if not alone and inside in (["a", "a"], ["a'a"]):
        return _SPACE if len(inside) == 2 else _APOSTROPHE
    last = split_words(f"a{character}", spelling)
    if len(alone) == 1 and alone <= "\uffff" and (inside, last) == ([f"a{alone}a"], [f"a{alone}"]):
        return ord(alone)
    return _NEEDS_CONTEXT
