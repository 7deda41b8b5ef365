"""Splits a large block of text with array operations. The result is that of `split_lines`."""

from __future__ import annotations

from functools import cache
from typing import TYPE_CHECKING, Any

from learner.corpus.batch import Batch
from learner.corpus.words import ascii_table, casing, split_lines, split_words

if TYPE_CHECKING:
    from numpy.typing import NDArray

_SMALLEST_BLOCK = 2048
_UNSEEN, _NEEDS_CONTEXT = 0, 1
_LINE_FEED, _SPACE, _APOSTROPHE = map(ord, "\n '")


def split_block(text: str, language: str | None = None) -> Batch:
    """The normalised words of a text; each line feed ends an utterance."""
    if len(text) < _SMALLEST_BLOCK:
        return split_lines(text, language)
    import numpy as np

    rules, padded = casing(language), f" {text} "
    codes: NDArray[Any]
    if rules == "standard" and text.isascii():
        codes = np.frombuffer(bytearray(padded, "ascii").translate(ascii_table(rules)), np.uint8)
        encoding = "ascii"
    else:
        units = np.frombuffer(padded.encode("utf-16-le", "replace"), "<u2")
        table, encoding = _character_table(rules), "utf-16-le"
        codes = table.take(units)
        if codes.min() == _UNSEEN:
            for unit in set(units[codes == _UNSEEN].tolist()):
                table[unit] = _code_of(chr(unit), language)
            codes = table.take(units)
        if codes.min() == _NEEDS_CONTEXT:
            return split_lines(text, language)
    apostrophes = np.flatnonzero(codes == _APOSTROPHE)
    outer = np.minimum(codes[apostrophes - 1], codes[apostrophes + 1]) <= _APOSTROPHE
    codes[apostrophes[outer]] = _SPACE
    in_word = codes > _SPACE
    starts = np.flatnonzero(in_word[1:] > in_word[:-1])
    ends = starts.searchsorted(np.flatnonzero(codes == _LINE_FEED))
    return Batch(codes.tobytes().decode(encoding).split(), ends.tolist())


@cache
def _character_table(rules: str) -> NDArray[Any]:
    """What each UTF-16 unit becomes under these rules, filled in as units are met."""
    import numpy as np

    table = np.full(1 << 16, _UNSEEN, "<u2")
    table[_LINE_FEED] = _LINE_FEED
    table[0xD800:0xE000] = _NEEDS_CONTEXT
    # Conjoining jamo compose with each other.
    table[0x1100:0x1200] = _NEEDS_CONTEXT
    return table


def _code_of(character: str, language: str | None) -> int:
    """Asks the general rules what becomes of a character: alone, inside a word and at its end."""
    alone = "".join(split_words(character, language))
    inside = split_words(f"a{character}a", language)
    if not alone and inside in (["a", "a"], ["a'a"]):
        return _SPACE if len(inside) == 2 else _APOSTROPHE
    last = split_words(f"a{character}", language)
    if len(alone) == 1 and alone <= "\uffff" and (inside, last) == ([f"a{alone}a"], [f"a{alone}"]):
        return ord(alone)
    return _NEEDS_CONTEXT
