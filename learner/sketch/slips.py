"""Likely slips in a person's glosses: two spellings of what looks like one gloss, or one form."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import asdict, dataclass
from itertools import combinations
from pathlib import PurePath

from rapidfuzz.distance import OSA, LCSseq

from learner.arrays import State
from learner.morphology.leipzig import is_lexical
from learner.morphology.taught.entries import folded
from learner.morphology.taught.words import analysed_tokens
from learner.store.annotations import Annotations
from learner.types import Parse

_PART = re.compile(r"[^\W\d_]+|\d+")
_ROMAN_NUMERAL = re.compile("[IVX]{2,}|[IVX]$")
_SHORTEST_MISTYPED = 4
# The usual spelling of a word's morphemes must be so many times as common as the odd one.
_USUAL = 4
# Only so many of a form's glosses are compared, and so many places are named.
_MOST_GLOSSES, _MOST_PLACES = 40, 3


@dataclass(frozen=True)
class Slip:
    # `gloss` for a morpheme with two glosses, `label` for one gloss in two spellings on different
    # morphemes, and `morphemes` for a word whose morphemes are spelled in two ways.
    kind: str
    # The morpheme, or the word; empty for a label.
    of: str
    rare: str
    rare_count: int
    usual: str
    usual_count: int
    # Where the rare one first occurs.
    places: tuple[str, ...]

    def to_json(self) -> State:
        return asdict(self)


Uses = defaultdict[str, defaultdict[str, list[str]]]


def slips(annotations: Annotations) -> list[Slip]:
    """The likeliest first: those whose rare spelling is rarest beside the usual one."""
    by_form, by_label, by_word = (Uses(lambda: defaultdict(list)) for _ in range(3))
    for word, parse, place in _analyses(annotations):
        for morpheme in parse.morphemes:
            if gloss := morpheme.gloss:
                by_form[folded(morpheme.form)][gloss].append(place)
                if not is_lexical(gloss):
                    by_label[".".join(_PART.findall(gloss.upper()))][gloss].append(place)
        if parse.gloss:
            by_word[f"{word}\t{parse.gloss}"][folded(str(parse))].append(place)
    found = [
        slip
        for form, glosses in by_form.items()
        for slip in _pairs("gloss", form, glosses)
        if are_variants(slip.rare, slip.usual)
    ]
    listed = {frozenset((slip.rare, slip.usual)) for slip in found}
    found += [
        slip
        for label, glosses in by_label.items()
        for slip in _pairs("label", "", glosses)
        if label and _is_respelled(slip.rare, slip.usual)
        if frozenset((slip.rare, slip.usual)) not in listed
    ]
    found += [
        slip
        for key, spellings in by_word.items()
        for slip in _pairs("morphemes", key.partition("\t")[0], spellings)
        if slip.usual_count >= _USUAL * slip.rare_count
    ]
    return sorted(found, key=lambda own: (own.rare_count / own.usual_count, own.of, own.rare))


def _analyses(annotations: Annotations) -> Iterator[tuple[str, Parse, str]]:
    for name, text in annotations.texts.items():
        file = PurePath(name).name
        for number, sentence in enumerate(text.sentences, 1):
            place = f"{file}, sentence {number}" + f" ({sentence.reference})" * bool(
                sentence.reference
            )
            for bare, parse in analysed_tokens(sentence):
                yield bare.word, parse, place
    for word, parses in annotations.words.items():
        for parse in parses:
            yield word, parse, f"the annotation of {word}"


def _pairs(kind: str, of: str, uses: Mapping[str, list[str]]) -> Iterator[Slip]:
    counts = Counter({text: len(places) for text, places in uses.items()})
    for (usual, usual_count), (rare, count) in combinations(counts.most_common(_MOST_GLOSSES), 2):
        places = tuple(dict.fromkeys(uses[rare]))[:_MOST_PLACES]
        yield Slip(kind, of, rare, count, usual, usual_count, places)


def _is_respelled(one: str, other: str) -> bool:
    """In capitals or separators alone. Brackets say what is not overt, so they are meant."""
    own, others = (re.sub(r"[.:_\s]", "", gloss.lower()) for gloss in (one, other))
    return own == others


def are_variants(one: str, other: str) -> bool:
    """`PST` and `PAST`, `3sg` and `3SG`, `child` and `chidl`; but not `1SG` and `2SG`."""
    own, others = _PART.findall(one), _PART.findall(other)
    if _is_respelled(one, other):
        return True
    if len(own) != len(others) or own == others:
        return False
    differing = [pair for pair in zip(own, others, strict=True) if pair[0] != pair[1]]
    if len(differing) != 1:
        return sorted(own) == sorted(others) and not any(map(str.isdigit, own))
    short, long = sorted(differing[0], key=len)
    if short[0].lower() != long[0].lower() or short.isdigit() or _ROMAN_NUMERAL.match(long):
        return False
    is_shortened = len(short) > 1 and LCSseq.similarity(short.lower(), long.lower()) == len(short)
    if short.isupper() or long.isupper():
        return is_shortened or sorted(short) == sorted(long)
    return len(long) >= _SHORTEST_MISTYPED and OSA.distance(short, long) == 1
