"""The order of taught morphemes in a word, as a bigram model over slots.

P(b | a) = P(b's slot | a's slot) · P(b | both slots). Each grammatical gloss is a slot, and
roots share theirs. A root is new as often as the slot's roots have been seen just once.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from itertools import pairwise
from math import log

from learner.morphology.taught.counts import Counts, Table
from learner.morphology.taught.entries import EDGE, ROOT, Entry, Piece, folded

# How many slots beside its own a root is tried in.
_OPEN_SLOTS = 6
# With fewer words than this, most pairs of slots are unseen, and coarser classes must help.
_FEW_WORDS = 20


class Order(Table):
    """All counts are of word types."""

    def __init__(self) -> None:
        self.next_slots: Counts[str, str] = Counts()
        self.members: Counts[str, Entry] = Counts()
        self.members_after: Counts[tuple[str, str], Entry] = Counts()
        self._slots: Counts[None, str] = Counts()
        self.roots: Counts[None, tuple[str, str]] = Counts()
        self._root_letters: Counts[str, str] = Counts()
        self.followers: Counts[Entry, Entry] = Counts()
        self.trigrams: Counts[tuple[str, str], str] = Counts()
        self.frames: Counts[None, tuple[str, ...]] = Counts()
        # The slots before and after each root, and for each such slot the others of its roots.
        self.company: Counts[tuple[str, str], str] = Counts()
        self.same_roots: Counts[str, str] = Counts()

    def add(self, pieces: Sequence[Piece], step: int) -> None:
        row = [EDGE, *(piece.entry for piece in pieces), EDGE]
        self.frames.add(None, tuple([entry.slot for entry in row]), step)
        for before, entry in pairwise(row):
            self.next_slots.add(before.slot, entry.slot, step)
            self._slots.add(None, entry.slot, step)
            self.members.add(entry.slot, entry, step)
            self.members_after.add((before.slot, entry.slot), entry, step)
            self.followers.add(before, entry, step)
        for before, piece, after in zip(row, pieces, row[2:], strict=False):
            entry = piece.entry
            self.trigrams.add((before.slot, entry.slot), after.slot, step)
            if entry.is_open:
                root = entry.form, entry.meaning
                if self.roots.add(None, root, step):
                    self._add_letters(folded(entry.form), step)
                for mark in company_of(before, entry, after):
                    self._add_company(root, mark, step)

    def _add_letters(self, form: str, step: int) -> None:
        for before, letter in pairwise(f" {form} "):
            self._root_letters.add(before, letter, step)
            self._root_letters.add("", letter, step)

    def _add_company(self, root: tuple[str, str], mark: str, step: int) -> None:
        if self.company.add(root, mark, step):
            for other in self.company[root]:
                if other != mark:
                    self.same_roots.add(other, mark, step)
                    self.same_roots.add(mark, other, step)
                    self.same_roots.add("", mark, step)
                    self.same_roots.add("", other, step)

    @cached_property
    def novelty(self) -> dict[str, float]:
        """The slots that take new roots, and how often they do."""
        rates = {
            slot: (list(row.values()).count(1) + 0.5) / (self.members.total(slot) + 2)
            for slot, row in self.members.rows.items()
            if ROOT in slot and len(row) > 2
        }
        widest = sorted(rates, key=lambda slot: (-len(self.members[slot]), slot))[:_OPEN_SLOTS]
        return {ROOT: 0.5} | {slot: rates[slot] for slot in widest}

    def slot_share(self, slot: str) -> float:
        return (self._slots.count(None, slot) + 0.3) / (self._slots.total(None) + 3)

    def slot_after(self, before: str, slot: str) -> float:
        prior = self.slot_share(slot)
        if self.frames.total(None) < _FEW_WORDS and (row := self.next_slots[before]):
            # A prefix that stood before another prefix is likelier to do so than to meet a root.
            alike = sum(count for other, count in row.items() if _class(other) == _class(slot))
            prior *= (alike + 0.5) / (self.next_slots.total(before) + 1.5) * 3
        return self.next_slots.smoothed(before, slot, min(prior, 1.0), 0.5)

    def is_known(self, entry: Entry) -> bool:
        if entry.is_open:
            return bool(self.roots.count(None, (entry.form, entry.meaning)))
        return bool(self.members.count(entry.slot, entry))

    def member_after(self, before: str, entry: Entry) -> float:
        """P(entry | its slot and the one before). For a new root, without its letters."""
        share, factor = self.membership(entry)
        return (
            factor * self.members_after.smoothed((before, entry.slot), entry, share)
            if share
            else factor
        )

    def membership(self, entry: Entry) -> tuple[float, float]:
        """An entry's share of its slot, and the odds of a known entry there, or of a new one."""
        slot = entry.slot
        if not entry.is_open:
            return self.members.smoothed(slot, entry, 0.01, 0.1), 1.0
        novelty = self.novelty.get(slot, 0.02)
        if not (uses := self.roots.count(None, (entry.form, entry.meaning))):
            return 0.0, novelty
        return self.members.smoothed(slot, entry, uses / self.roots.total(None), 0.5), 1 - novelty

    def as_new_root(self, letters: str) -> float:
        """The log probability of these letters under a bigram model of the taught roots."""
        counts, total = self._root_letters, 0.0
        for before, letter in pairwise(f" {letters} "):
            total += log(counts.smoothed(before, letter, counts.smoothed("", letter, 0.03), 2))
        return total


def _class(slot: str) -> tuple[bool, bool]:
    return ROOT in slot, slot == EDGE.slot


def company_of(before: Entry, root: Entry, after: Entry) -> tuple[str, str]:
    """What shows a root's word class: the slots on either side."""
    return f"{before.slot} <", f"{root.slot} > {after.slot}"
