"""The grammar as a Hugging Face `tokenizer.json`: a unigram model whose pieces are the morphs.

Nothing is normalised, so decoding gives back the very text. A word takes the space before it, and
a character that no piece covers becomes its UTF-8 bytes.
"""

import json
import re
import string
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import islice
from math import log

from learner.arrays import State
from learner.corpus.characters import APOSTROPHES, MEDIAL, MODIFIERS, TRAILING, ZWJ, ZWNJ
from learner.corpus.words import Rules, rules_for
from learner.engine import Learner
from learner.errors import SettingsError
from learner.state.exports import all_morphs

Pieces = tuple[str, ...]

_UNKNOWN = "<unk>"
# A first morph has no space before it at the start of a line, or after punctuation.
_BARE_SHARE = 0.1
_RAREST = 0.001
# A vocabulary of a given size is fitted to the commonest words. Each counts once, and all their
# tokens together count this much again, so that common words stay short.
_MOST_WORDS, _TOKEN_WEIGHT = 100_000, 0.2
_CAPITALS_SHARE = 0.05


def tokenizer_file(
    learner: Learner, vocab_size: int | None = None, special_tokens: Sequence[str] = ()
) -> Iterator[str]:
    """Without `vocab_size`, every morph is a piece."""
    rules = rules_for(learner.settings.spelling)
    specials = list(dict.fromkeys(special_tokens))
    unknown = _named("unk", specials) or _UNKNOWN
    fixed = dict.fromkeys([*specials, unknown, *(f"<0x{byte:02X}>" for byte in range(256))], 0.0)
    decoders: list[State] = [{"type": "ByteFallback"}, {"type": "Fuse"}]
    if vocab_size is None:
        analyses = sorted(morphs for *_, morphs in all_morphs(learner))
        scores = _with_spellings(_log_shares(analyses), analyses, rules)
    elif vocab_size <= len(fixed):
        raise SettingsError(
            f"--vocab-size must be over {len(fixed)}, for the 256 bytes and the special tokens"
        )
    else:
        scores = _fitted(learner, vocab_size - len(fixed), rules)
        # The first word is given a space too, so that no stem needs a second piece without one.
        decoders.append({"type": "Strip", "content": " ", "start": 1, "stop": 0})
    pieces = sorted(scores.items(), key=lambda entry: (-entry[1], entry[0]))
    padding = _named("pad", specials)
    description: State = {
        "version": "1.0",
        "truncation": None,
        "padding": padding and _padding(padding, specials.index(padding)),
        "added_tokens": [_added(token, number) for number, token in enumerate(specials)],
        "normalizer": vocab_size and {"type": "Prepend", "prepend": " "},
        "pre_tokenizer": {
            "type": "Split",
            "pattern": {"Regex": _word_or_character(rules)},
            "behavior": "Isolated",
            "invert": False,
        },
        "post_processor": None,
        "decoder": {"type": "Sequence", "decoders": decoders},
        "model": {
            "type": "Unigram",
            "unk_id": list(fixed).index(unknown),
            "byte_fallback": True,
            "vocab": [*fixed.items(), *(entry for entry in pieces if entry[0] not in fixed)],
        },
    }
    yield json.dumps(description, ensure_ascii=False) + "\n"


def _named(role: str, specials: list[str]) -> str | None:
    """As in `<pad>`, `[PAD]` and `<|padding|>`."""
    return next((token for token in specials if role in token.lower()), None)


def _added(token: str, number: int) -> State:
    flags = dict.fromkeys(("single_word", "lstrip", "rstrip", "normalized"), False)
    return {"id": number, "content": token, **flags, "special": True}


def _padding(token: str, number: int) -> State:
    """`transformers` takes its pad token from here."""
    return {
        "strategy": "BatchLongest",
        "direction": "Right",
        "pad_to_multiple_of": None,
        "pad_id": number,
        "pad_type_id": 0,
        "pad_token": token,
    }


def _fitted(learner: Learner, size: int, rules: Rules) -> dict[str, float]:
    """Exactly `size` pieces, if the words have so many."""
    from learner.state.exports.vocabulary import fit_vocabulary

    rows = list(islice(all_morphs(learner), _MOST_WORDS))
    by_use = Counter("".join(f" {word}" for word, *_ in rows)).most_common(max(1, size // 2))
    letters = {letter for letter, _ in by_use}
    rows = [row for row in rows if letters.issuperset(row[0])]
    tokens = sum(count for _, count, _ in rows) or 1
    weights = [1 + _TOKEN_WEIGHT * len(rows) * count / tokens for _, count, _ in rows]
    analyses = [morphs for *_, morphs in rows]
    # Bytes would serve for these too, but are hard to read.
    others = [sign for sign in string.printable if sign not in letters][: size // 20]
    room = size - len({*" ".join(word for word, *_ in rows), " "}) - len(others)
    has_case = not rules.keep_case and 2 * sum(w != w.title() for w, *_ in rows) > len(rows)
    spaced = [(f" {first}", *rest) for first, *rest in analyses]
    scores = fit_vocabulary(spaced, weights, room - int(room * _CAPITALS_SHARE * has_case))
    scores |= dict.fromkeys(others, min(scores.values(), default=-1))
    initial: list[Pieces] = [(piece[1:],) for piece in scores if piece[0] == " " != piece]
    spelled = _with_spellings(dict(scores), initial, rules)
    variants = sorted(spelled.keys() - scores.keys(), key=lambda v: (len(v) > 2, -spelled[v], v))
    return scores | {piece: spelled[piece] for piece in variants[: size - len(scores)]}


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
