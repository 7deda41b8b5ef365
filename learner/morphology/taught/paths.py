"""The likeliest ways to spell a word with taught morphemes, and at most one new root."""

from __future__ import annotations

from collections.abc import Iterator
from heapq import nlargest
from math import log
from operator import itemgetter

from learner.morphology.taught.entries import EDGE, Entry, Piece, in_slot
from learner.morphology.taught.joints import Joints
from learner.morphology.taught.order import Order
from learner.morphology.taught.variants import Variants, is_copy

# A log probability, and the pieces that have it.
Path = tuple[float, tuple[Piece, ...]]

# A longer word is not searched, so that no word takes long.
LONGEST_WORD = 64
_BEAM, _MARGIN, _MOST_HEADS = 10, 10.0, 30
_NEW_ROOTS, _SIMILAR_ROOTS = 10, 6
_MOST_REMEMBERED = 300_000


def _best(paths: list[Path], count: int = _BEAM) -> list[Path]:
    paths.sort(reverse=True)
    return [path for path in paths[:count] if path[0] > paths[0][0] - _MARGIN]


class Paths:
    """A beam search. Words share their letters' entries and their ends, so those are kept."""

    def __init__(self, variants: Variants, order: Order, joints: Joints) -> None:
        self._variants, self._order, self._joints = variants, order, joints
        self._silent = self._pieces("", variants.spelled(""))
        self._forget()

    def _forget(self) -> None:
        self._onwards: dict[tuple[str, str], list[Path]] = {}
        self._silent_before: dict[Entry, list[Path]] = {}
        self._slots: dict[tuple[str, str], float] = {}
        self._members: dict[Entry, tuple[float, float]] = {}
        self._shares: dict[Entry, float] = {}
        self._similar: dict[str, list[Path]] = {}
        self._spellings: dict[str, list[Path]] = {}
        self._ends: dict[str, list[Path]] = {}
        self._starts: dict[str, list[Path]] = {}

    def step(self, before: str, entry: Entry) -> float:
        """log P(entry | the slot before it)."""
        order, slots = self._order, (before, entry.slot)
        if (slot_share := self._slots.get(slots)) is None:
            slot_share = self._slots[slots] = order.slot_after(*slots)
        if (membership := self._members.get(entry)) is None:
            membership = self._members[entry] = order.membership(entry)
        share, factor = membership
        if share:
            factor *= order.members_after.smoothed(slots, entry, share)
        return log(slot_share * factor)

    def known(self, word: str) -> list[Path]:
        """Best first."""
        if not 0 < len(word) <= LONGEST_WORD:
            return []
        if len(self._onwards) + len(self._spellings) > _MOST_REMEMBERED:
            self._forget()
        return _best(self._after(EDGE.slot, self._end(word)))

    def with_new_root(self, word: str, *, similar: bool = True) -> list[Path]:
        """The paths with a root that is new, and with a `similar` known one in its place."""
        if not 0 < len(word) <= LONGEST_WORD:
            return []
        order, step = self._order, self.step
        roots = [in_slot("", "", slot) for slot in order.novelty]
        ends = {
            stop: [self._onward(root.slot, word[stop:])[:3] for root in roots]
            for stop in range(1, len(word) + 1)
            if self._end(word[stop:])
        }
        found: list[tuple[float, tuple[Piece, ...], tuple[Piece, ...], tuple[Piece, ...]]] = []
        for start in range(len(word)):
            if not (paths := self._start(word, start)):
                continue
            starts = [
                _best([(odds + step(_last_slot(left), root), left) for odds, left in paths], 2)
                for root in roots
            ]
            for stop in filter(start.__lt__, ends):
                for odds, letters, infix in self._new_roots(word[start:stop]):
                    for root, lefts, rights in zip(roots, starts, ends[stop], strict=True):
                        own, middle = odds, (Piece(root, letters), *infix)
                        if infix:
                            own += step(root.slot, infix[0].entry)
                            rights = self._onward(infix[0].entry.slot, word[stop:])[:2]
                        found += [
                            (before + own + behind, left, middle, right)
                            for before, left in lefts
                            for behind, right in rights
                        ]
        new, alike = [], dict[tuple[Piece, ...], float]()
        for odds, left, ((root, letters, _), *inside), right in nlargest(_NEW_ROOTS, found):
            rest = (*inside, *right)
            form = self._joints.restored(letters, rest[0].entry if rest else EDGE)
            new.append((odds, (*left, Piece(in_slot(form, "", root.slot), letters), *rest)))
            for _, near in self._like(letters) if similar else ():
                pieces = (*left, *near, *rest)
                if pieces not in alike:
                    alike[pieces] = self.odds(pieces)
        return _best(new) + _best([(odds, row) for row, odds in alike.items()], _SIMILAR_ROOTS)

    def _like(self, letters: str) -> list[Path]:
        if letters not in self._similar:
            found = self._pieces(letters, self._variants.similar(letters))
            self._similar[letters] = nlargest(_SIMILAR_ROOTS, found, key=self._rank)
        return self._similar[letters]

    def glossed(self, pieces: tuple[Piece, ...]) -> list[Path]:
        """The same forms, with taught entries in place of those that have no gloss."""
        paths: list[Path] = [(0.0, ())]
        for piece in pieces:
            entries = [] if piece.entry.gloss else self._variants.glossed(piece.entry)
            paths = _best(
                [
                    (
                        odds + self.step(_last_slot(left), entry),
                        (*left, piece._replace(entry=entry)),
                    )
                    for odds, left in paths
                    for entry in entries or [piece.entry]
                ]
            )
        return _best([(self.odds(row), row) for _, row in paths])

    def odds(self, pieces: tuple[Piece, ...]) -> float:
        """The log probability of any row of pieces."""
        total, before = 0.0, EDGE.slot
        for piece in pieces:
            total += self.step(before, piece.entry) + self.spelling(piece)
            before = piece.entry.slot
        return total + self.step(before, EDGE)

    def spelling(self, piece: Piece) -> float:
        if self._order.is_known(piece.entry):
            return self._variants.odds(piece)[0]
        return self._order.as_new_root(piece.letters)

    def _new_roots(self, letters: str) -> Iterator[tuple[float, str, tuple[Piece, ...]]]:
        yield self._order.as_new_root(letters), letters, ()
        for host, infix in self._without_infix(letters):
            if self._variants.infixes.count(infix._replace(offset=0), infix.offset):
                yield self._order.as_new_root(host) + self.spelling(infix), host, (infix,)

    def _without_infix(self, letters: str) -> Iterator[tuple[str, Piece]]:
        for entry, own, _ in self._variants.infixes.rows:
            place = letters.find(own, 1, -1) if own else -1
            while place > 0:
                yield letters[:place] + letters[place + len(own) :], Piece(entry, own, place)
                place = letters.find(own, place + 1, -1)

    def _pieces(self, letters: str, entries: list[Entry]) -> list[Path]:
        """Each root is also tried with the grammatical glosses that other roots have."""
        slots = self._order.novelty
        found: dict[Piece, float] = {}
        for entry in entries:
            odds = found[Piece(entry, letters)] = self._variants.odds(Piece(entry, letters))[0]
            for slot in slots if entry.is_open and entry.meaning and letters else ():
                found[Piece(in_slot(entry.form, entry.meaning, slot), letters)] = odds
        return [(odds, (piece,)) for piece, odds in found.items()]

    def _spelling(self, letters: str) -> list[Path]:
        """The morphemes that these letters may be, each with any infix."""
        found = self._spellings.get(letters)
        if found is None:
            found = self._pieces(letters, self._variants.spelled(letters))
            for host, infix in self._without_infix(letters):
                roots = [entry for entry in self._variants.spelled(host) if entry.kind == "root"]
                for odds, (root,) in self._pieces(host, roots):
                    odds += self.step(root.entry.slot, infix.entry) + self.spelling(infix)
                    found.append((odds, (root, infix)))
            found = self._spellings[letters] = nlargest(_MOST_HEADS, found, key=self._rank)
        return found

    def _copies(self, letters: str, rest: str) -> list[Path]:
        copies = self._variants.copies
        entries = [entry for entry, sizes in copies.rows.items() if len(letters) in sizes]
        return self._pieces(letters, entries) if entries and is_copy(letters, rest) else []

    def _after(self, slot: str, paths: list[Path]) -> list[Path]:
        step = self.step
        return [(odds + step(slot, row[0].entry if row else EDGE), row) for odds, row in paths]

    def _end(self, letters: str) -> list[Path]:
        """The paths from these letters to the word's end, without the step into them."""
        found = self._ends.get(letters)
        if found is not None:
            return found
        found = [] if letters else [(0.0, ())]
        options = []
        for stop in range(1, len(letters) + 1):
            own, rest = letters[:stop], letters[stop:]
            if (heads := self._spelling(own) + self._copies(own, rest)) and self._end(rest):
                bound = self._rank(self._end(rest)[0])
                options += [(self._rank(head) + bound, head, rest) for head in heads]
        for _, (odds, head), rest in nlargest(_MOST_HEADS, options, key=itemgetter(0)):
            tails = self._onward(head[-1].entry.slot, rest)
            found += [(odds + behind, head + tail) for behind, tail in tails]
        found = self._kept(found)
        if self._silent:
            found = self._kept(found + [own for path in found[:6] for own in self._silenced(path)])
        self._ends[letters] = found
        return found

    def _rank(self, path: Path) -> float:
        """The step into a path is not yet known, so its first morpheme's share stands in for it."""
        odds, row = path
        first = row[0].entry if row else EDGE
        if (share := self._shares.get(first)) is None:
            share = self._shares[first] = self.step("", first)
        return odds + share

    def _kept(self, paths: list[Path]) -> list[Path]:
        ranked = nlargest(2 * _BEAM, [(self._rank(path), path) for path in paths])
        return [path for rank, path in ranked if rank > ranked[0][0] - _MARGIN]

    def _onward(self, slot: str, letters: str) -> list[Path]:
        """The best paths from a slot through these letters to the word's end."""
        found = self._onwards.get((slot, letters))
        if found is None:
            found = self._onwards[slot, letters] = _best(self._after(slot, self._end(letters)), 4)
        return found

    def _silenced(self, path: Path) -> list[Path]:
        """A path behind each morpheme without letters that has stood before its first slot."""
        odds, row = path
        first = row[0].entry if row else EDGE
        if first not in self._silent_before:
            heads = [
                (own + self.step(piece.entry.slot, first), (piece,))
                for own, (piece,) in self._silent
                if self._order.next_slots.count(piece.entry.slot, first.slot)
            ]
            self._silent_before[first] = nlargest(4, heads, key=self._rank)
        return [(own + odds, head + row) for own, head in self._silent_before[first]]

    def _start(self, word: str, stop: int) -> list[Path]:
        """The paths from the word's start to an offset."""
        if not stop:
            return [(0.0, ())]
        # A reduplicant depends on what follows it.
        key = f"{word[:stop]} {word[stop : stop + 4] if self._variants.copies.rows else ''}"
        found = self._starts.get(key)
        if found is None:
            found = []
            for start in range(stop):
                own = word[start:stop]
                lasts = self._spelling(own)[:8] + self._copies(own, word[stop : stop + 4])
                for odds, last in lasts:
                    found += [
                        (before + self.step(_last_slot(left), last[0].entry) + odds, left + last)
                        for before, left in self._start(word, start)[:4]
                    ]
            found = self._starts[key] = _best(found)
        return found


def _last_slot(pieces: tuple[Piece, ...]) -> str:
    return pieces[-1].entry.slot if pieces else EDGE.slot
