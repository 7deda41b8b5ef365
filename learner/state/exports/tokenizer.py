"""The grammar as a Hugging Face `tokenizer.json`: a unigram model whose pieces are the morphs.

Nothing is normalised, so decoding gives back the very text. A word takes the space before it, and
a character that no piece covers becomes its UTF-8 bytes.
"""

import json
import re
import string
from collections.abc import Iterator
from math import log

from learner.arrays import State
from learner.corpus.characters import APOSTROPHES, MEDIAL, MODIFIERS, TRAILING, ZWJ, ZWNJ
from learner.corpus.words import Rules, rules_for
from learner.engine import Learner
from learner.state.exports import all_morphs

Pieces = tuple[str, ...]

_UNKNOWN = "<unk>"
# A first morph has no space before it at the start of a line, or after punctuation.
_BARE_SHARE = 0.1
_RAREST = 0.001


def tokenizer_file(learner: Learner) -> Iterator[str]:
    analyses = sorted(morphs for *_, morphs in all_morphs(learner))
    rules = rules_for(learner.settings.spelling)
    scores = _with_spellings(_log_shares(analyses), analyses, rules)
    vocabulary = [
        (_UNKNOWN, 0.0),
        *((f"<0x{byte:02X}>", 0.0) for byte in range(256)),
        *sorted(scores.items(), key=lambda entry: (-entry[1], entry[0])),
    ]
    description: State = {
        "version": "1.0",
        "truncation": None,
        "padding": None,
        "added_tokens": [],
        "normalizer": None,
        "pre_tokenizer": {
            "type": "Split",
            "pattern": {"Regex": _word_or_character(rules)},
            "behavior": "Isolated",
            "invert": False,
        },
        "post_processor": None,
        "decoder": {"type": "Sequence", "decoders": [{"type": "ByteFallback"}, {"type": "Fuse"}]},
        "model": {"type": "Unigram", "unk_id": 0, "byte_fallback": True, "vocab": vocabulary},
    }
    yield json.dumps(description, ensure_ascii=False) + "\n"


def _word_or_character(rules: Rules) -> str:
    """Any other character stands alone; `<` always does, lest `<0x41>` be taken for a byte."""
    marks = [mark for mark in dict.fromkeys(rules.marks) if not mark.isalpha() and mark != "<"]
    # The sets are spelled out, since the escapes of Oniguruma are not Python's.
    modifiers, trailing, medial = map(_spelled_out, (MODIFIERS, TRAILING, MEDIAL))
    first = rf"\p{{L}}{modifiers}{''.join(map(_escaped, marks))}"
    letters = rf"[{first}][{first}\p{{M}}{ZWNJ}{ZWJ}{trailing}]*"
    return rf" ?{letters}(?:[{APOSTROPHES}{medial}]{letters})*|[\s\S]"


def _spelled_out(characters: str) -> str:
    return re.sub(r"\\[uU]([0-9a-f]+)", lambda code: chr(int(code[1], 16)), characters[1:-1])


def _escaped(mark: str) -> str:
    return f"\\x{ord(mark):02x}" if mark.isascii() else mark


def _log_shares(analyses: list[Pieces]) -> dict[str, float]:
    """Counted over word types, as the learner's own code is."""
    uses: dict[str, float] = {}
    for first, *rest in analyses:
        uses[first] = uses.get(first, 0) + _BARE_SHARE
        for piece in (" " + first, *rest):
            uses[piece] = uses.get(piece, 0) + 1
    for character in sorted({*"".join(uses), *string.printable}):
        uses.setdefault(character, _RAREST)
    total = sum(uses.values())
    return {piece: round(log(times / total), 4) for piece, times in uses.items()}


def _with_spellings(
    scores: dict[str, float], analyses: list[Pieces], rules: Rules
) -> dict[str, float]:
    """Add the capitals and curly apostrophes that the learner folds away, at the same scores."""
    capitals = {"i": "İ"} if rules.is_turkic else {}
    letters = [piece for piece in scores if len(piece) == 1]
    for morph in [] if rules.keep_case else [*letters, *(morphs[0] for morphs in analyses)]:
        capitalised = capitals.get(morph[0], morph[0].title()) + morph[1:]
        for space in ("", " "):
            if space + morph in scores:
                scores[space + capitalised] = scores[space + morph]
    return {piece.replace("'", "’"): score for piece, score in scores.items()} | scores
