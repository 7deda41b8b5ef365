"""What a cut voter sees: some words as read-only arrays, beside the lexicon of the last round."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass, field
from functools import wraps
from itertools import chain, repeat
from typing import TYPE_CHECKING, Any, TypeVar
from weakref import WeakValueDictionary, ref

import numpy as np
from numpy.typing import NDArray

from learner.arrays import Flags, Floats, Ints
from learner.grammar.layout import Layout
from learner.kernels import trie
from learner.kernels.numbering import Numbering, add_up, gather
from learner.model.lexicon import LETTER_BITS, STEPS_PER_NAT, Lexicon, Tables

if TYPE_CHECKING:
    from learner.grammar.meanings import Meanings

T = TypeVar("T")
A = TypeVar("A", bound=NDArray[Any])
Value = Callable[["CutView"], NDArray[Any]]

# As the `near` of a context: every letter on this side.
WHOLE = -1
_WIDEST_CONTEXT = 5
_LASTING = {"_number", "_strings", "context", "information", "inside", "known", "length"}
_WHOLE_VIEWS: WeakValueDictionary[Lexicon, CutView] = WeakValueDictionary()
_SIDES = np.array([[0], [1]])


@dataclass(frozen=True, eq=False)
class Stage:
    """A lexicon, with what the stage before believed at each of its slots, in 255ths."""

    lexicon: Lexicon
    beliefs: Ints | None = None
    tables: Tables = field(default_factory=Tables)


@dataclass(frozen=True)
class Hearsay:
    """What is known of the words apart from the lexicon."""

    meanings: Meanings | None = None
    # Whether a string was heard after the round, and before word number n of those in view.
    heard: Callable[[str, int], bool] | None = None
    # The offsets in a new word at which a merged signature predicts a cut.
    licensed: Callable[[str], Iterable[int]] | None = None


def _kept(method: Callable[..., T]) -> Callable[..., T]:
    """Works a value out once for each view, and makes it read-only."""

    @wraps(method)
    def kept(self: CutView, *arguments: Hashable) -> T:
        key = method, *arguments
        if (value := self._kept.get(key)) is None:
            value = self._kept[key] = method(self, *arguments)
            if isinstance(value, np.ndarray):
                value.flags.writeable = False
        return value

    return kept


class CutView:
    """A word of n letters has n + 1 slots: before each letter, and after the last.

    An array has one column for each slot. Two rows are for the two sides of the slot, left and
    right, so `array[::-1]` is the same for the other side. docs/plugins.md lists the members.
    """

    def __init__(self, layout: Layout, stage: Stage, hearsay: Hearsay | None = None) -> None:
        self._layout = layout
        self._stage = stage
        self._lexicon = stage.lexicon
        self._hearsay = hearsay or Hearsay()
        self._beliefs: Ints | None = None
        self._belief: Floats | None = None
        self._kept: dict[tuple[Any, ...], Any] = {}
        self._lexicon_view: CutView | None = None
        # Where these words are a run of the lexicon's own, their slots in it.
        self._slots: slice | None = None

    def __len__(self) -> int:
        return len(self._layout.text)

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

    @property
    @_kept
    def word(self) -> Ints:
        """Each slot's place in `words`."""
        return self._layout.word_at.view()

    @property
    @_kept
    def length(self) -> Ints:
        return np.array([self._layout.before, self._layout.after], np.int32)

    @property
    @_kept
    def inside(self) -> Flags:
        return (self._layout.before > 0) & (self._layout.after > 0)

    @_kept
    def letter(self, distance: int) -> Ints:
        """The code point so many letters from the slot, 1 for the nearest; 0 past the word."""
        return self._from_slot(self._layout.text, distance)

    @property
    @_kept
    def information(self) -> Floats:
        """The sum of the side's letters' surprisals, in nats."""
        layout = self._layout
        steps = self._lexicon.surprisals.take(layout.text, mode="clip")
        so_far = np.cumsum(steps, dtype=np.int64) - steps
        sides = np.empty((2, len(self)), np.float32)
        sides[0] = so_far - so_far[layout.starts][layout.word_at]
        sides[1] = so_far[layout.ends][layout.word_at] - so_far
        return sides / np.float32(STEPS_PER_NAT)

    @property
    @_kept
    def known(self) -> Flags:
        """Whether the word is in the lexicon."""
        return self._number >= 0

    @property
    @_kept
    def count(self) -> Floats:
        """How often the word had been heard at the last round."""
        return self._lexicon.counts[self._number]

    @property
    @_kept
    def frequency(self) -> Floats:
        """How often the side had been heard as a word; 1 if only since the round."""
        frequency = self._lexicon.counts[self._side_number]
        if heard := self._hearsay.heard:
            layout, words = self._layout, self.words
            for side, row in enumerate(frequency):
                slots = np.flatnonzero((row == 0) & self.inside & ~self.known)
                places = layout.word_at[slots].tolist(), layout.before[slots].tolist()
                row[slots] = [
                    heard(words[number][cut:] if side else words[number][:cut], number)
                    for number, cut in zip(*places, strict=True)
                ]
        return frequency

    @property
    @_kept
    def meaning(self) -> Floats:
        """The normalised cosine of the word and the side as a word; NaN if either is too rare."""
        scores = np.full((2, len(self)), np.nan, np.float32)
        if meanings := self._hearsay.meanings:
            rows = self._rows_in(meanings)
            own, sides = rows[self._number], rows[self._side_number]
            side, slot = np.nonzero((own >= 0) & (sides >= 0) & self.inside)
            scores[side, slot] = meanings.ncs(own[slot], sides[side, slot])
        return scores

    @property
    @_kept
    def sister_meaning(self) -> Floats:
        """The best probability that another word with this side is related, or NaN."""
        found = np.full((2, len(self)), np.nan, np.float32)
        if meanings := self._hearsay.meanings:
            own = self._rows_in(meanings)[self._number]
            slots = np.flatnonzero(own >= 0)
            found[:, slots] = meanings.evidence(own[slots], self._layout.before[slots])[1::2]
        return found

    @property
    @_kept
    def licensed(self) -> Flags:
        """Whether a merged signature predicts this cut of a new word."""
        found = np.zeros(len(self), np.bool_)
        if licensed := self._hearsay.licensed:
            starts = self._layout.starts
            for number in np.flatnonzero(~self.known[starts]).tolist():
                for offset in licensed(self.words[number]):
                    found[starts[number] + offset] = True
        return found

    @property
    def belief(self) -> Floats:
        """The probability that the stage before gave to a cut here; 0 at a word's edges."""
        if self._beliefs is None:
            raise ValueError('only a voter whose turn is "second" may read beliefs')
        if self._belief is None:
            self._belief = self._beliefs / np.float32(255)
            self._belief.flags.writeable = False
        return self._belief

    def longer(self, values: A) -> A:
        """The values where each side has one more letter; 0 where the word has none."""
        return self._shifted(values, 0)

    def shorter(self, values: A) -> A:
        """The values where each side has one letter less; 0 where it has none."""
        return self._shifted(values, 1)

    @_kept
    def context(self, near: int, far: int = 0) -> Ints:
        """A number for the `near` letters on this side together with the `far` ones across.

        Equal contexts have equal numbers, and one that no word of the lexicon has is 0.
        """
        if near == WHOLE:
            return self.longer(self.context(WHOLE, far - 1)) if far else self._strings
        if not (near >= 0 <= far and near + far <= _WIDEST_CONTEXT):
            raise ValueError(f"a context has up to {_WIDEST_CONTEXT} letters, or a WHOLE side")
        if self._slots is not None:
            return self._whole().context(near, far)[:, self._slots].copy()
        numbering, numbers = self._numbering(near, far), np.empty((2, len(self)), np.int32)
        numbering.look_up(self._keys(near, far).ravel().data, numbers.ravel().data)
        return numbers

    @_kept
    def others(self, near: int, far: int = 0, value: Value | None = None) -> Floats:
        """How many other words have this context; or the sum of `value(view)` at their slots."""
        total = self.total(near, far, value)
        total -= self.known if value is None else self.known * self.once(value)
        # A context that runs past the word's edge is not counted, so it has no share to take off.
        return np.maximum(total, 0, out=total) if far and value is None else total

    def total(self, near: int, far: int = 0, value: Value | None = None) -> Floats:
        """The same as `others`, but a word of the lexicon counts itself."""

        def build() -> Floats:
            whole = self._whole()
            return whole._sums(near, far, None if value is None else value(whole))

        return self._look_up(self._lexicon.tables.get((near, far, value), build), near, far)

    def beliefs_of_others(self, near: int, far: int = 0) -> Floats:
        """The sum of the beliefs in a cut in this context, over the other words."""
        own = self.belief * self.known
        sums = self._stage.tables.get(
            (near, far), lambda: self._whole()._sums(near, far, self._stage.beliefs) / 255
        )
        return np.maximum(self._look_up(sums, near, far) - own, 0)

    def belief_in_side(self, slots: Ints) -> Floats:
        """The belief in each cut within the word that is this side of `slots`; NaN if none."""
        beliefs, stored = self._stage.beliefs, self._lexicon.layout
        found = np.full((2, len(self)), np.nan, np.float32)
        assert beliefs is not None
        for side, (edges, step) in enumerate(((stored.starts, 1), (stored.ends, -1))):
            parent, length = self._side_number[side].take(slots[side]), self.length[side]
            at = np.flatnonzero((parent >= 0) & (length < length.take(slots[side])))
            found[side, at] = beliefs[edges[parent[at]] + step * length[at]] / 255
        return found

    def best_within(self, value: Value) -> tuple[Floats, Floats]:
        """Finds the lexicon's beginnings (row 0) and ends (row 1) away from this word's edge.

        Gives the highest `value` that one has in the lexicon, among those that stand on the
        row's side of the slot, and among those that stand across it.
        """

        def build() -> Floats:
            whole, values = self._whole(), np.zeros(self._lexicon.string_count, np.float32)
            values[whole._strings] = value(whole)
            return values

        values, tries = self._lexicon.tables.get(("within", value), build), self._lexicon.tries
        near, across = np.zeros((2, 2, len(self)), np.float32)
        for side, first in enumerate((0, tries[0].size)):
            found = values[first:].data, near[side].data, across[side].data
            trie.best_within(tries[side], self._layout.text.data, bool(side), *found)
        return near, across

    @_kept
    def once(self, value: Callable[[CutView], T]) -> T:
        """`value(self)`, worked out once. It may not read beliefs."""
        return value(self)

    def table(self, build: Callable[[CutView], T]) -> T:
        """`build(view of the whole lexicon)`, once for each round. It may not read beliefs."""
        return self._lexicon.tables.get(build, lambda: build(self._whole()))

    def belief_table(self, build: Callable[[CutView], T]) -> T:
        """The same, once for each stage, with beliefs."""
        stage = self._stage
        return stage.tables.get(build, lambda: build(self._whole()._at(stage, stage.beliefs)))

    @classmethod
    def _of_part(
        cls, lexicon: Lexicon, part: slice, graphemes: tuple[str, ...], hearsay: Hearsay
    ) -> CutView:
        """A run of the lexicon's own words, whose contexts need not be looked up again."""
        view = cls(Layout(lexicon.words[part], graphemes), Stage(lexicon), hearsay)
        first = int(lexicon.layout.starts[part.start])
        view._slots = slice(first, first + len(view))
        return view

    def _at(self, stage: Stage, beliefs: Ints | None) -> CutView:
        """The same words at a later stage, which keeps all that does not rest on beliefs."""
        later = CutView(self._layout, stage, self._hearsay)
        later._beliefs, later._kept, later._lexicon_view = beliefs, self._kept, self._lexicon_view
        later._slots = self._slots
        return later

    def _rows_in(self, meanings: Meanings) -> Ints:
        """By the lexicon's numbers, and for number -1."""
        words = self._lexicon.words
        rows = map(meanings.row.get, chain(words, [""]), repeat(-1))
        return self._lexicon.tables.get(ref(meanings), lambda: np.fromiter(rows, np.int32))

    def _stored(self, stage: Stage) -> Ints:
        """A stage's beliefs for the words that the lexicon has; 0 for the rest."""
        assert stage.beliefs is not None
        if self._slots is not None:
            return stage.beliefs[self._slots]
        beliefs, slots = np.zeros(len(self), np.uint8), np.flatnonzero(self.known)
        starts = self._lexicon.layout.starts[self._number[slots]]
        beliefs[slots] = stage.beliefs[starts + self._layout.before[slots]]
        return beliefs

    def _whole(self) -> CutView:
        """The lexicon as a view. It is large, so it lives only while a view that needed it does."""
        lexicon = self._lexicon
        if self._layout is lexicon.layout:
            return self
        if self._lexicon_view is None:
            self._lexicon_view = _WHOLE_VIEWS.setdefault(
                lexicon, CutView(lexicon.layout, Stage(lexicon))
            )
        return self._lexicon_view

    def _trim(self) -> None:
        """Of the arrays over the whole lexicon, keep those alone that most tables need."""
        if self._lexicon_view is not None:
            kept = self._lexicon_view._kept
            for key in list(kept):
                if key[0].__name__ not in _LASTING or key[1:] == (WHOLE, 1):
                    kept.pop(key, None)

    @property
    @_kept
    def _strings(self) -> Ints:
        if self._slots is not None:
            return self._whole()._strings[:, self._slots].copy()
        return self._lexicon.strings(self._layout)

    @property
    @_kept
    def _side_number(self) -> Ints:
        return self._lexicon.word_of_string.take(self._strings)

    @property
    @_kept
    def _number(self) -> Ints:
        whole_words = self._strings[0, self._layout.ends]
        numbers: Ints = self._lexicon.word_of_string[whole_words][self._layout.word_at]
        return numbers

    def _sums(self, near: int, far: int, values: NDArray[Any] | None) -> Floats:
        contexts = self.context(near, far)
        size = self._lexicon.string_count if near == WHOLE else self._numbering(near, far).size
        weights = np.ones(1) if values is None else values
        rows = np.broadcast_to(np.asarray(weights, np.float32), contexts.shape)
        sums = np.zeros(size)
        for numbers, row in zip(contexts, rows, strict=True):
            add_up(numbers.data, row.data, sums.data)
        sums[0] = 0
        return sums.astype(np.float32)

    def _look_up(self, table: Floats, near: int, far: int) -> Floats:
        found = np.empty((2, len(self)), np.float32)
        gather(table.data, self.context(near, far).ravel().data, found.ravel().data)
        return found

    def _numbering(self, near: int, far: int) -> Numbering:
        def build() -> Numbering:
            numbering = Numbering()
            numbering.add(self._whole()._keys(near, far).ravel().data)
            return numbering

        return self._lexicon.tables.get(("numbering", near, far), build)

    def _keys(self, near: int, far: int) -> Ints:
        keys = np.repeat(_SIDES, len(self), 1)
        for distance in range(1, near + 1):
            keys <<= LETTER_BITS
            keys |= self._letter_number(distance)
        for distance in range(1, far + 1):
            keys <<= LETTER_BITS
            keys |= self._letter_number(distance)[::-1]
        return keys

    @_kept
    def _letter_number(self, distance: int) -> Ints:
        numbers = self._lexicon.letter_numbers.take(self._layout.text, mode="clip")
        return self._from_slot(numbers.astype(np.int16), distance)

    def _from_slot(self, by_letter: A, distance: int) -> A:
        found: Any = np.zeros((2, len(self)), by_letter.dtype)
        found[0, distance:] = by_letter[:-distance]
        found[1, : max(len(self) - distance + 1, 0)] = by_letter[distance - 1 :]
        found *= self.length >= distance
        return found  # type: ignore[no-any-return]

    def _shifted(self, values: A, toward_start: int) -> A:
        moved: Any = np.empty((2, len(self)), values.dtype)
        rows = values if values.ndim == 2 else (values, values)
        on, back = toward_start, 1 - toward_start
        moved[on, :-1], moved[back, 1:] = rows[on][1:], rows[back][:-1]
        moved[on, self._layout.ends] = moved[back, self._layout.starts] = 0
        return moved  # type: ignore[no-any-return]
