"""Which analyses have stood beside which words in taught sentences."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise
from math import log
from typing import NamedTuple

from learner.morphology.taught.counts import Counts, Table
from learner.morphology.taught.entries import Piece
from learner.morphology.taught.words import Bare, is_word

# Each pairs a side of an analysis with something in its surroundings.
PAIRINGS = (
    ("gloss", "word_before"),
    ("gloss", "word_after"),
    ("gloss", "last_before"),
    ("gloss", "first_after"),
    ("gloss", "mark_after"),
    ("first", "word_before"),
    ("first", "last_before"),
    ("first", "mark_before"),
    ("last", "word_after"),
    ("last", "frame_after"),
    ("last", "mark_after"),
    ("frame", "frame_before"),
)
_STRENGTH = 3


class Outline(NamedTuple):
    """What the neighbours of a word can depend on."""

    gloss: str
    # The slots of its morphemes: the first, the last and all.
    first: str
    last: str
    frame: str


def outline(pieces: Sequence[Piece]) -> Outline:
    slots = [piece.entry.slot for piece in pieces] or ["?"]
    gloss = " ".join([piece.entry.gloss or piece.entry.slot for piece in pieces])
    return Outline(gloss, slots[0], slots[-1], " ".join(slots))


def surroundings(tokens: Sequence[Bare], outlines: Sequence[Outline]) -> dict[int, dict[str, str]]:
    """For the position of each word, what stands on either side. A mark is punctuation."""
    places = [place for place, token in enumerate(tokens) if is_word(token.word)]
    edges = [-1, *places, len(tokens)]
    gaps = [
        (tokens[left].after if left >= 0 else "")
        + "".join([token.word for token in tokens[left + 1 : right]])
        + (tokens[right].before if right < len(tokens) else "")
        for left, right in pairwise(edges)
    ]
    nothing = Outline("#", "#", "#", "#")
    found = {}
    for number, place in enumerate(places):
        left, right = edges[number], edges[number + 2]
        is_first, is_last = left < 0, right == len(tokens)
        before = nothing if is_first else outlines[left]
        after = nothing if is_last else outlines[right]
        found[place] = {
            "word_before": "#" if is_first else tokens[left].word,
            "word_after": "#" if is_last else tokens[right].word,
            "mark_before": "#" * is_first + gaps[number][-1:],
            "mark_after": gaps[number + 1][:1] + "#" * is_last,
            "last_before": before.last,
            "first_after": after.first,
            "frame_before": before.frame,
            "frame_after": after.frame,
        }
    return found


class Neighbours(Table):
    def __init__(self) -> None:
        self._around: Counts[tuple[int, str | None], str] = Counts()

    def add(self, own: Outline, around: dict[str, str], step: int) -> None:
        add = self._around.add
        for number, (side, place) in enumerate(PAIRINGS):
            add((number, getattr(own, side)), around[place], step)
            add((number, None), around[place], step)

    def fits(self, outlines: Sequence[Outline], around: dict[str, str]) -> list[dict[str, float]]:
        """For each pairing, log P(surroundings | analysis) / P(surroundings)."""
        smoothed = self._around.smoothed
        found: list[dict[str, float]] = [{} for _ in outlines]
        for number, (side, place) in enumerate(PAIRINGS):
            name, there = f"{side}_{place}", around[place]
            is_seen = self._around.count((number, None), there)
            overall = smoothed((number, None), there, 0.001)
            values = [getattr(own, side) for own in outlines]
            ratios = {
                value: log(smoothed((number, value), there, overall, _STRENGTH) / overall)
                for value in (dict.fromkeys(values) if is_seen else ())
            }
            for fits, value in zip(found, values, strict=True):
                fits[name] = ratios.get(value, 0.0)
        return found
