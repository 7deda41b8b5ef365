"""Reads what a person teaches about one word, and writes it so that it can be read again."""

from __future__ import annotations

import re
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import replace
from unicodedata import normalize

from learner.corpus.graphemes import cut_positions
from learner.corpus.notation import analyses_of, lesson, one_word
from learner.corpus.words import AnySpelling, rules_for
from learner.errors import InputError
from learner.morphology.leipzig import is_zero, likeness, read_parse
from learner.morphology.surface import boundaries_alone, gives_boundaries_alone
from learner.types import Parse

Parses = tuple[Parse, ...]

# Below this likeness between a word and its morphemes, a slip is likelier than suppletion.
_HARDLY_ALIKE = 0.5
# The sign of a clitic, a copy or an infix; or a hyphen that touches one morpheme alone.
_SAYS_MORE = re.compile(r"[<>⟨⟩]|[=~](?=\S)|(?<=\S)[=~]|(?<=\s)-(?=\S)|(?<=\S)-(?=\s)")
_PIECES = re.compile(r"[\s+=~-]+")
_JOINT = re.compile(r"([-=~])(?![^<>]*>)")


def lesson_of_morphs(
    word: str, morphs: str | Sequence[str], spelling: AnySpelling
) -> tuple[str, Parses]:
    """The normalised word and its parse, from morphs that must spell it."""
    word, cuts = lesson(word, morphs, spelling)
    return word, (boundaries_alone(word, cuts),)


def read_lesson(
    word: str, analyses: str, glosses: str | None, spelling: AnySpelling
) -> tuple[str, Parses]:
    """The normalised word and its parses, in any notation. Commas part several analyses."""
    word, comma = one_word(word, spelling), ", " if "," in word else ","
    texts = [text.strip() for text in normalize("NFC", analyses).split(comma) if text.strip()]
    lines: Sequence[str | None] = [glosses] * len(texts)
    if glosses and len(texts) > 1 and len(lines := glosses.split(",")) != len(texts):
        raise InputError(f"{word!r} has {len(texts)} analyses, but {len(lines)} lines of glosses")
    parses, refusals = [], []
    for text, line in zip(texts, lines, strict=True):
        try:
            parses.append(_parse(word, text, line, spelling))
        except InputError as error:
            refusals.append(error)
    # A gold file may list a way to cut that --graphemes forbids, beside one that it allows.
    if not parses or (refusals and glosses):
        raise refusals[0] if refusals else InputError(f"the analysis of {word!r} is empty")
    return word, tuple(dict.fromkeys(parses))


def _parse(word: str, text: str, glosses: str | None, spelling: AnySpelling) -> Parse:
    spells_it = bool(analyses_of(word, text, spelling))
    if spells_it and not glosses and not _says_more_than_boundaries(word, text):
        return lesson_of_morphs(word, text, spelling)[1][0]
    parse = read_parse(word, text, glosses)
    edges = [0, *cut_positions(word, rules_for(spelling).graphemes), len(word)]
    if all(edge in edges for m in parse.morphemes for span in m.spans for edge in span):
        return parse
    if spells_it:
        raise InputError(
            f"{text[:120]!r} has a boundary inside a letter, or inside a group of --graphemes"
        )
    morphemes = []
    for morpheme in parse.morphemes:
        spans = [[edges[bisect_left(edges, edge)] for edge in span] for span in morpheme.spans]
        morphemes.append(replace(morpheme, spans=tuple((a, b) for a, b in spans if a < b)))
    return replace(parse, morphemes=tuple(morphemes))


def _says_more_than_boundaries(word: str, text: str) -> bool:
    # Morpho Challenge's labels, as in `ed:+PAST` and `~:+PL`, are no Leipzig notation.
    if ":" in text and ":" not in word:
        return False
    has_sign = any(sign not in word for sign in _SAYS_MORE.findall(text))
    return has_sign or any(is_zero(piece, word) for piece in _PIECES.split(text))


def doubt_about(word: str, parses: Parses) -> str | None:
    """A warning, if a parse looks like that of some other word."""
    for parse in parses:
        if likeness(word, parse) < _HARDLY_ALIKE:
            return (
                f"{str(parse)[:120]!r} hardly resembles the word {word!r}; it is taught as it is, "
                "so check that it is not a slip"
            )
    return None


def lesson_lines(word: str, parses: Parses) -> Iterator[str]:
    """Lines that `teach` reads as the same lesson."""
    if all(gives_boundaries_alone(word, parse) for parse in parses):
        yield f"{word}\t{', '.join(' '.join(m.form for m in own.morphemes) for own in parses)}"
        return
    for parse in parses:
        yield "\t".join(filter(None, (word, _with_directions(parse), parse.gloss)))


def _with_directions(parse: Parse) -> str:
    """`eh -to -ko`, where the lesson said which morphemes are affixes."""
    pieces = _JOINT.split(str(parse))
    items = [morpheme for morpheme in parse.morphemes if morpheme.kind != "infix"]
    if len(pieces) != 2 * len(items) - 1:
        return str(parse)
    root = next((n for n, item in enumerate(items) if item.kind == "root"), 0)
    for number, item in enumerate(items):
        if not item.kind_is_guess and item.kind in ("prefix", "suffix", "clitic"):
            joint = 2 * number + (1 if number < root else -1)
            if 0 < joint < len(pieces):
                pieces[joint] = f"{pieces[joint]} " if number < root else f" {pieces[joint]}"
    return "".join(pieces)
