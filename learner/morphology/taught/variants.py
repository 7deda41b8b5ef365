"""The letters that each taught morpheme has had in words, and those that it may have.

P(letters | entry) = (count + P0) / (total + 1). P0 is highest for the entry's own form; for a
change at an edge that other morphemes show, it is the share of the fitting morphemes that do.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import lru_cache
from math import log
from typing import Literal, NamedTuple
from unicodedata import normalize

from rapidfuzz.distance import Levenshtein, Prefix

from learner.morphology.taught.counts import Counts, Table
from learner.morphology.taught.entries import COPY, Entry, Piece, folded

Side = Literal["head", "tail", "inside"]
Source = Literal["attested", "predicted", "similar"]

# The most letters that a change removes or adds.
REACH = 3
_LENGTH_MARKS = "ːˑ"
_OWN_FORM = 0.7
_ONE_EDIT = 0.01
_FEW_FORMS = 50


class Change(NamedTuple):
    side: Side
    removed: str
    added: str


@lru_cache(maxsize=1 << 16)
def change_between(form: str, letters: str) -> Change | None:
    """What turns a form into these letters, if it is one short stretch."""
    if form == letters:
        return None
    head = Prefix.similarity(form, letters)
    tail = Prefix.similarity(form[head:][::-1], letters[head:][::-1])
    side: Side = "inside" if head and tail else "tail" if head else "head"
    if not head + tail:
        return None
    if head + tail == len(form) and side != "inside":
        # An added letter is stated with its neighbour, or it would fit every morpheme.
        head, tail = max(head - 1, 0), max(tail - 1, 0)
    removed, added = form[head : len(form) - tail], letters[head : len(letters) - tail]
    return Change(side, removed, added) if max(len(removed), len(added)) <= REACH else None


@lru_cache(maxsize=1 << 16)
def skeleton(letters: str) -> str:
    """Without accents and length, in which variants and spellings differ most."""
    bare = "".join(c for c in normalize("NFD", letters) if c.isalnum() and c not in _LENGTH_MARKS)
    return re.sub(r"(.)\1+", r"\1", bare)


def is_copy(letters: str, rest: str) -> bool:
    """Whether letters could be a reduplicant of what follows them."""
    own = skeleton(letters)
    return bool(own) and skeleton(rest).startswith(own[: max(len(own) - 1, 2)])


def _near_keys(letters: str) -> list[str]:
    """Two strings whose skeletons are one edit apart have a key in common."""
    bare = skeleton(letters)
    shorter = [bare[:n] + bare[n + 1 :] for n in range(len(bare))] if 4 <= len(bare) <= 24 else []
    return list(dict.fromkeys([bare, *shorter])) if len(bare) > 1 else []


class Variants(Table):
    def __init__(self) -> None:
        # Counted by word types, as a new word is more like the rare words than the common ones.
        self.letters: Counts[tuple[str, str], str] = Counts()
        self.entries: Counts[str, Entry] = Counts()
        self.forms: Counts[str, Entry] = Counts()
        # For each edge, the strings that were put in its place, by the number of morphemes.
        self.changes: Counts[tuple[Side, str], str] = Counts()
        self._edges: Counts[Side, str] = Counts()
        self._stubs: Counts[tuple[Side, str], str] = Counts()
        self._near: Counts[str, str] = Counts()
        self._alike: Counts[str, str] = Counts()
        self.copies: Counts[Entry, int] = Counts()
        self.infixes: Counts[Piece, int] = Counts()

    def add(self, piece: Piece, rest: str, step: int) -> None:
        entry, letters, offset = piece
        form = folded(entry.form)
        if entry.kind == "infix":
            self.infixes.add(Piece(entry, letters), offset, step)
        elif _is_abstract(entry, letters) and is_copy(letters, rest):
            self.copies.add(entry, len(letters), step)
        else:
            for spelling in dict.fromkeys([letters, form]):
                if self.entries.add(spelling, entry, step):
                    self._alike.add(skeleton(spelling), spelling, step)
                    for key in _near_keys(spelling) if entry.is_open else ():
                        self._near.add(key, spelling, step)
            if self.forms.add(form, entry, step):
                self._index(form, step)
            is_first = self.letters.add((entry.form, entry.meaning or entry.gloss), letters, step)
            if is_first and (change := change_between(form, letters)):
                self.changes.add((change.side, change.removed), change.added, step)

    def _index(self, form: str, step: int) -> None:
        for size in range(1, min(REACH, len(form)) + 1):
            self._edges.add("head", form[:size], step)
            self._edges.add("tail", form[-size:], step)
            self._stubs.add(("head", form[size:]), form[:size], step)
            self._stubs.add(("tail", form[:-size]), form[-size:], step)

    def rate(self, change: Change) -> float:
        """The share of the morphemes with this edge that show the change."""
        shown = self.changes.count((change.side, change.removed), change.added)
        if change.side == "inside":
            return min(shown / (len(self.forms.rows) / 10 + 10), 0.3)
        return shown / (self._edges.count(change.side, change.removed) + shown + 2)

    def odds(self, piece: Piece) -> tuple[float, Source]:
        """log P(letters | entry), and on what grounds."""
        entry, letters, offset = piece
        if entry.kind == "infix":
            return log(self.infixes.smoothed(Piece(entry, letters), offset, 0.03)), "attested"
        if self.copies.total(entry) and _is_abstract(entry, letters):
            return log(self.copies.smoothed(entry, len(letters), 0.1) / 2), "attested"
        key, form = (entry.form, entry.meaning or entry.gloss), folded(entry.form)
        count = self.letters.count(key, letters)
        source: Source = "predicted"
        if form == letters:
            prior = _OWN_FORM
        elif not ((change := change_between(form, letters)) and (prior := self.rate(change))):
            distance = min(
                Levenshtein.distance(letters, other) + (skeleton(letters) != skeleton(other))
                for other in (form, *self.letters[key])
            )
            prior, source = _ONE_EDIT * 0.2 ** min(distance, 6), "similar"
        share = (count + prior) / (self.letters.total(key) + 1)
        return log(share), "attested" if count else source

    def spelled(self, letters: str) -> list[Entry]:
        """The entries that have had these letters, or would by a change that others show."""
        found = dict.fromkeys(self.entries[letters])
        if len(bare := skeleton(letters)) > 1:
            for spelling in self._alike[bare]:
                found.update(dict.fromkeys(self.entries[spelling]))
        for form in self._unchanged(letters):
            found.update(dict.fromkeys(self.forms[form]))
        return sorted(found)

    def glossed(self, entry: Entry) -> list[Entry]:
        """The entries of the same form that have a gloss."""
        infixes = [piece.entry for piece in self.infixes.rows if piece.entry.form == entry.form]
        alike = infixes if entry.kind == "infix" else self.forms[folded(entry.form)]
        return sorted({other for other in alike if other.gloss})

    def _unchanged(self, letters: str) -> Iterator[str]:
        # Among many morphemes, a change that one alone shows is likely to be its own.
        least = len(self.forms.rows) > _FEW_FORMS
        for size in range(min(REACH, len(letters) - 1) + 1):
            stub, added = letters[: len(letters) - size], letters[len(letters) - size :]
            for removed in self._stubs["tail", stub]:
                if self.changes.count(("tail", removed), added) > least:
                    yield stub + removed
            stub, added = letters[size:], letters[:size]
            for removed in self._stubs["head", stub]:
                if self.changes.count(("head", removed), added) > least:
                    yield removed + stub

    def similar(self, letters: str) -> list[Entry]:
        """The roots that have been spelled nearly so."""
        spellings = {other for key in _near_keys(letters) for other in self._near[key]}
        return sorted({e for other in spellings for e in self.entries[other] if e.is_open})


def _is_abstract(entry: Entry, letters: str) -> bool:
    """A form such as `RED`, which names a copy and does not spell it."""
    return entry.form == COPY or (entry.form.isupper() and folded(entry.form) != letters)
