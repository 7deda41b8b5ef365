"""What a cut voter sees: some words as read-only arrays, beside the last pass's lexicon."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import chain, repeat
from typing import TYPE_CHECKING, Any, TypeVar
from weakref import ref

import numpy as np
from numpy.typing import NDArray

from learner.arrays import Flags, Floats, Ints
from learner.grammar.layout import Layout
from learner.kernels import trie
from learner.view.lexicon import STEPS_PER_NAT, Tables
from learner.view.slots import WHOLE, Slots, Stage, lazy, read_only

if TYPE_CHECKING:
    from learner.grammar.meanings import Meanings

T = TypeVar("T")
A = TypeVar("A", bound=NDArray[Any])
Value = Callable[["CutView"], NDArray[Any]]

_BELIEFS = "beliefs"


@dataclass(frozen=True)
class ExtraEvidence:
    """What is known of the words apart from the lexicon."""

    meanings: Meanings | None = None
    # Whether a string was heard after the round, and before word number n of those in view.
    heard: Callable[[str, int], bool] | None = None
    # The offsets in a new word at which a merged signature predicts a cut.
    licensed: Callable[[str], Iterable[int]] | None = None


class CutView(Slots):
    """A word of n letters has n + 1 slots: before each letter, and after the last.

    An array has one column for each slot. Two rows are for the two sides of the slot, left and
    right, so `array[::-1]` is the same for the other side. docs/plugins.md lists the members.
    """

    def __init__(self, layout: Layout, stage: Stage, extra: ExtraEvidence | None = None) -> None:
        super().__init__(layout, stage)
        self._extra = extra or ExtraEvidence()

    @property
    def words(self) -> Sequence[str]:
        return self._layout.words

    @property
    def lexicon_size(self) -> int:
        return len(self._lexicon.words)

    @property
    def scale(self) -> float:
        """About ln of the lexicon's size: the information that singles out one of its words."""
        return self._lexicon.scale

    @lazy
    def word(self) -> Ints:
        """Each slot's place in `words`."""
        return self._layout.word_at.view()

    @lazy
    def length(self) -> Ints:
        return np.array([self._layout.before, self._layout.after], np.int32)

    @lazy
    def inside(self) -> Flags:
        return (self._layout.before > 0) & (self._layout.after > 0)

    def letter(self, distance: int) -> Ints:
        """The code point so many letters from the slot, 1 for the nearest; 0 past the word."""
        if (found := self._kept.get(distance)) is None:
            if distance < 1:
                raise ValueError("the nearest letter is at distance 1")
            found = self._kept[distance] = read_only(self._from_slot(self._layout.text, distance))
        return found

    @lazy
    def information(self) -> Floats:
        """The sum of the side's letters' surprisals, in nats."""
        layout = self._layout
        steps = self._lexicon.surprisals.take(layout.text, mode="clip")
        so_far = steps.cumsum(dtype=np.int64) - steps
        sides = np.empty((2, len(self)), np.float32)
        sides[0] = so_far - so_far[layout.starts][layout.word_at]
        sides[1] = so_far[layout.ends][layout.word_at] - so_far
        return sides / np.float32(STEPS_PER_NAT)

    @lazy
    def known(self) -> Flags:
        """Whether the word is in the lexicon."""
        return self._number >= 0

    @lazy
    def count(self) -> Floats:
        """How often the word was attested at the last rescoring pass."""
        return self._lexicon.counts[self._number]

    @lazy
    def frequency(self) -> Floats:
        """How often the side was attested as a word; 1 if only since the last pass."""
        frequency = self._lexicon.counts[self._side_number]
        if (heard := self._extra.heard) and not self.known.all():
            layout, words = self._layout, self.words
            sides, slots = ((frequency == 0) & (self.inside & ~self.known)).nonzero()
            places = sides.tolist(), layout.word_at[slots].tolist(), layout.before[slots].tolist()
            frequency[sides, slots] = [
                heard(words[number][cut:] if side else words[number][:cut], number)
                for side, number, cut in zip(*places, strict=True)
            ]
        return frequency

    @lazy
    def meaning(self) -> Floats:
        """The normalised cosine of the word and the side as a word; NaN if either is too rare."""
        scores = np.full((2, len(self)), np.nan, np.float32)
        if (meanings := self._extra.meanings) and self._any_known:
            rows = self._rows_in(meanings)
            own, sides = rows[self._number], rows[self._side_number]
            side, slot = np.nonzero((own >= 0) & (sides >= 0) & self.inside)
            scores[side, slot] = meanings.ncs(own[slot], sides[side, slot])
        return scores

    @lazy
    def sister_meaning(self) -> Floats:
        """The best probability that another word with this side is related, or NaN."""
        return self._by_meanings(lambda meanings, *at: meanings.evidence(*at)[1::2])

    @lazy
    def analogy(self) -> Floats:
        """How well the side and the word match, in their neighbours, a pair with the same affix."""
        return self._by_meanings(lambda meanings, *at: meanings.usage(*at))

    @lazy
    def licensed(self) -> Flags:
        """Whether a merged signature predicts this boundary of a new word."""
        found = np.zeros(len(self), np.bool_)
        if licensed := self._extra.licensed:
            starts = self._layout.starts
            for number in (~self.known[starts]).nonzero()[0].tolist():
                for offset in licensed(self.words[number]):
                    found[starts[number] + offset] = True
        return found

    @lazy
    def belief(self) -> Floats:
        """The probability that the stage before gave to a boundary here; 0 at a word's edges."""
        if self._beliefs is None:
            raise ValueError('only a voter whose turn is "second" may read beliefs')
        return self._beliefs / np.float32(255)

    def longer(self, values: A) -> A:
        """The values where each side has one more letter; 0 where the word has none."""
        return self._shifted(values, 0)

    def shorter(self, values: A) -> A:
        """The values where each side has one letter less; 0 where it has none."""
        return self._shifted(values, 1)

    def context(self, near: int, far: int = 0) -> Ints:
        """A number for the `near` letters on this side together with the `far` ones across.

        Equal contexts have equal numbers, and one that no word of the lexicon has is 0.
        """
        return self._context(near, far)

    def others(self, near: int, far: int = 0, value: Value | None = None) -> Floats:
        """How many other words have this context; or the sum of `value(view)` at their slots."""
        if (total := self._kept.get(key := (near, far, value))) is None:
            total = self.total(near, far, value)
            if self._any_known:
                total -= self.known if value is None else self.known * self.once(value)
                if near == WHOLE and far and value is None:
                    # Past a word's edge there is no context, and so no share to take off.
                    np.maximum(total, 0, out=total)
            self._kept[key] = read_only(total)
        return total

    def total(self, near: int, far: int = 0, value: Value | None = None) -> Floats:
        """The same as `others`, but a word of the lexicon counts itself."""
        return self._by_context(self._table(near, far, value), near, far)

    def beliefs_of_others(self, near: int, far: int = 0) -> Floats:
        """The sum of the boundary probabilities in this context, over the other words."""
        belief = self.belief
        total = self._by_context(self._belief_sums(near, far), near, far)
        return np.maximum(total - belief * self.known, 0) if self._any_known else total

    def belief_in_side(self, slots: Ints) -> Floats:
        """Each boundary's probability in the word that is this side of `slots`; NaN if none."""
        beliefs, stored = self._stage.beliefs, self._lexicon.layout
        found = np.full((2, len(self)), np.nan, np.float32)
        assert beliefs is not None
        for side, (edges, step) in enumerate(((stored.starts, 1), (stored.ends, -1))):
            parent, length = self._side_number[side].take(slots[side]), self.length[side]
            (at,) = ((parent >= 0) & (length < length.take(slots[side]))).nonzero()
            found[side, at] = beliefs[edges[parent[at]] + step * length[at]] / 255
        return found

    def best_within(self, value: Value) -> tuple[Floats, Floats]:
        """Finds the lexicon's beginnings (row 0) and ends (row 1) away from this word's edge.

        Gives the highest `value` that one has in the lexicon, among those that stand on the
        row's side of the slot, and among those that stand across it.
        """
        values, tries = self._within(value), self._lexicon.tries
        near, across = np.zeros((2, 2, len(self)), np.float32)
        for side, first in enumerate((0, tries[0].size)):
            found = values[first:].data, near[side].data, across[side].data
            trie.best_within(tries[side], self._layout.text.data, bool(side), *found)
        return near, across

    def once(self, value: Callable[[CutView], T]) -> T:
        """`value(self)`, worked out once. It may not read beliefs."""
        if (found := self._kept.get(value)) is None:
            found = self._kept[value] = value(self)
            if isinstance(found, np.ndarray):
                read_only(found)
        kept: T = found
        return kept

    def table(self, build: Callable[[CutView], T]) -> T:
        """`build(view of the whole lexicon)`, once for each pass. It may not read beliefs."""
        return self._lexicon.tables.get(build, lambda: build(self._whole()))

    def belief_table(self, build: Callable[[CutView], T]) -> T:
        """The same, once for each stage, with beliefs."""
        stage = self._stage
        return stage.tables.get(build, lambda: build(self._whole()._at(stage, stage.beliefs)))

    @classmethod
    def _of_part(
        cls, stage: Stage, part: slice, graphemes: tuple[str, ...], extra: ExtraEvidence
    ) -> CutView:
        """A run of the lexicon's own words, whose contexts need not be looked up again."""
        lexicon = stage.lexicon
        view = cls(Layout(lexicon.words[part], graphemes), stage, extra)
        first = int(lexicon.layout.starts[part.start])
        view._run = slice(first, first + len(view))
        return view

    def _within(self, value: Value) -> Floats:
        def build() -> Floats:
            whole, values = self._whole(), np.zeros(self._lexicon.string_count, np.float32)
            values[whole._strings] = value(whole)
            return values

        return self._lexicon.tables.get(("within", value), build)

    def _table(self, near: int, far: int, value: Value | None = None) -> Floats:
        """By context, the lexicon's sum of a value, or its number of words."""
        return self._look_up(self._lexicon.tables, near, far, value)

    def _belief_sums(self, near: int, far: int) -> Floats:
        return self._look_up(self._stage.tables, near, far, _BELIEFS)

    def _look_up(self, tables: Tables, near: int, far: int, value: Value | str | None) -> Floats:
        if (sums := tables.built.get(key := (near, far, value))) is None:
            sums = tables.get(key, partial(self._sums_in_lexicon, near, far, value))
        found: Floats = sums
        return found

    def _sums_in_lexicon(self, near: int, far: int, value: Value | str | None) -> Floats:
        whole = self._whole()
        if isinstance(value, str):
            return whole._sums(near, far, self._stage.beliefs) / 255
        return whole._sums(near, far, None if value is None else value(whole))

    @lazy
    def _any_known(self) -> Flags:
        return np.array(self.known.any())

    def _by_meanings(self, look_up: Callable[[Meanings, Ints, Ints], Floats]) -> Floats:
        found = np.full((2, len(self)), np.nan, np.float32)
        if (meanings := self._extra.meanings) and self._any_known:
            own = self._rows_in(meanings)[self._number]
            slots = np.flatnonzero(own >= 0)
            found[:, slots] = look_up(meanings, own[slots], self._layout.before[slots])
        return found

    def _rows_in(self, meanings: Meanings) -> Ints:
        """By the lexicon's numbers, and for number -1."""
        words = self._lexicon.words
        rows = map(meanings.row.get, chain(words, [""]), repeat(-1))
        return self._lexicon.tables.get(ref(meanings), lambda: np.fromiter(rows, np.int32))
