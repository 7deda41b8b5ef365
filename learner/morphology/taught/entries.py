"""A morpheme as a dictionary lists it, and a parse as a row of such entries."""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple
from unicodedata import normalize

from learner.morphology.leipzig import is_lexical
from learner.types import Kind, Morpheme, Parse

# Stands for a root's meaning in its slot: `grave(ABS)` has the slot `*(ABS)`.
ROOT = "*"
# The form of a reduplicant that is written as the letters which it copies.
COPY = "~"

_APOSTROPHES = str.maketrans("’‘＇", "'''")
GLOSS_PART = re.compile(r"[^.:_\s/\\()\[\],;]+")


class Entry(NamedTuple):
    form: str
    # Empty if it has none.
    gloss: str
    kind: Kind
    # The class by which its place in a word is predicted. Roots share theirs.
    slot: str
    # The lexical part of the gloss: `go` in `go.PST`.
    meaning: str

    @property
    def is_open(self) -> bool:
        """Whether it is of a class in which new morphemes are to be expected."""
        return self.kind == "root" and ROOT in self.slot


EDGE = Entry("", "", "suffix", "#", "")


class Piece(NamedTuple):
    """An entry and the letters that it has in one word."""

    entry: Entry
    letters: str
    # Of an infix: how many of its host's letters stand before it.
    offset: int = 0


@lru_cache(maxsize=1 << 16)
def entry_for(form: str, gloss: str, kind: Kind) -> Entry:
    meaning, slot = split_gloss(gloss)
    if kind != "root":
        slot = gloss or f"-{form}"
    return Entry(form, gloss, kind, slot or ROOT, meaning)


def split_gloss(gloss: str) -> tuple[str, str]:
    """`grave(ABS)` is `grave` and `*(ABS)`; `ERG` is nothing and `ERG`."""
    lexical = [part for part in GLOSS_PART.finditer(gloss) if is_lexical(part[0])]
    if not lexical:
        return "", gloss.replace(ROOT, "∗")
    start, stop = lexical[0].start(), lexical[-1].end()
    if not GLOSS_PART.search(gloss, stop):
        stop = len(gloss)
    if not GLOSS_PART.search(gloss, 0, start):
        start = 0
    return gloss[start:stop], gloss[:start] + ROOT + gloss[stop:]


@lru_cache(maxsize=1 << 16)
def in_slot(form: str, meaning: str, slot: str) -> Entry:
    """A root with the grammatical glosses of a slot. One of unknown meaning keeps its slot."""
    return Entry(form, slot.replace(ROOT, meaning, 1) if meaning else "", "root", slot, meaning)


@lru_cache(maxsize=1 << 16)
def pieces_of(word: str, parse: Parse) -> tuple[Piece, ...]:
    """Of a word that is `folded`."""
    pieces = []
    host_start = 0
    for morpheme in parse.morphemes:
        letters = "".join([word[start:stop] for start, stop in morpheme.spans])
        form, offset = morpheme.form, 0
        start = morpheme.spans[0][0] if morpheme.spans else host_start
        if morpheme.kind == "infix":
            offset = max(start - host_start, 0)
        else:
            host_start = start
        if morpheme.kind == "reduplicant" and folded(form) == letters:
            form = COPY
        pieces.append(Piece(entry_for(form, morpheme.gloss or "", morpheme.kind), letters, offset))
    return tuple(pieces)


def morphemes_of(pieces: Sequence[Piece]) -> tuple[Morpheme, ...]:
    morphemes = []
    start = stop = 0
    for number, (entry, letters, offset) in enumerate(pieces):
        if entry.kind == "infix":
            runs = [(start + offset, start + offset + len(letters))]
        else:
            start, stop = stop, stop + len(letters)
            runs = [(start, stop)]
            for infix in pieces[number + 1 : number + 2]:
                if infix.entry.kind == "infix":
                    stop += len(infix.letters)
                    gap = start + infix.offset
                    runs = [(start, gap), (gap + len(infix.letters), stop)]
        spans = tuple([run for run in runs if run[1] > run[0]])
        form = letters if entry.form == COPY else entry.form
        morphemes.append(Morpheme(form, entry.kind, entry.gloss or None, spans))
    return tuple(morphemes)


@lru_cache(maxsize=1 << 16)
def folded(text: str) -> str:
    """Composed, in lower case and with one apostrophe. If it was composed, its offsets hold."""
    text = normalize("NFC", text).translate(_APOSTROPHES)
    lower = text.lower()
    return lower if len(lower) == len(text) else "".join(letter.lower()[0] for letter in text)
