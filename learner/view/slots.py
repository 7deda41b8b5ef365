"""The machinery under a `CutView`: it finds each slot's strings and contexts in the lexicon."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, Generic, Self, TypeVar

import numpy as np
from numpy.typing import NDArray

from learner.arrays import Floats, Ints
from learner.grammar.layout import Layout
from learner.kernels.numbering import Numbering, add_up, gather
from learner.view.lexicon import Lexicon, Tables

A = TypeVar("A", bound=NDArray[Any])

# As the `near` of a context: every letter on this side.
WHOLE = -1
WIDEST_CONTEXT = 5

# With fewer slots, calling a kernel costs more than it saves.
_FEW_SLOTS = 500


@dataclass(frozen=True, eq=False)
class Stage:
    """A lexicon, with what the stage before believed at each of its slots, in 255ths."""

    lexicon: Lexicon
    beliefs: Ints | None = None
    tables: Tables = field(default_factory=Tables)


def read_only(values: A) -> A:
    values.setflags(write=False)
    return values


class lazy(Generic[A]):
    """A read-only array made on first use. `cached_property` takes one lock for all threads."""

    def __init__(self, make: Callable[[Any], A]) -> None:
        self._make, self.__doc__ = make, make.__doc__

    def __get__(self, owner: Any, kind: type | None = None) -> A:
        if owner is None:
            return self  # type: ignore[return-value]
        values = owner.__dict__[self._make.__name__] = read_only(self._make(owner))
        return values


class Slots:
    def __init__(self, layout: Layout, stage: Stage) -> None:
        self._layout = layout
        self._stage = stage
        self._lexicon = stage.lexicon
        self._size = len(layout.text)
        self._beliefs: Ints | None = None
        self._contexts: dict[tuple[int, int], Ints] = {}
        # Whatever else is worked out once, by what it was asked for with.
        self._kept: dict[Any, Any] = {}
        self._lexicon_view: Self | None = None
        # Where these words are a run of the lexicon's own, their slots in it.
        self._run: slice | None = None

    def __len__(self) -> int:
        return self._size

    def _at(self, stage: Stage, beliefs: Ints | None) -> Self:
        """The same words at a later stage, which keeps all that does not rest on beliefs."""
        later = object.__new__(type(self))
        vars(later).update(vars(self), _stage=stage, _beliefs=beliefs)
        vars(later).pop("belief", None)
        return later

    def _stored(self, stage: Stage) -> Ints:
        """A stage's beliefs for the words that the lexicon has; 0 for the rest."""
        assert stage.beliefs is not None
        if self._run is not None:
            return stage.beliefs[self._run]
        beliefs, slots = np.zeros(self._size, np.uint8), np.flatnonzero(self._number >= 0)
        starts = self._lexicon.layout.starts[self._number[slots]]
        beliefs[slots] = stage.beliefs[starts + self._layout.before[slots]]
        return beliefs

    def _whole(self) -> Self:
        """The lexicon as a view. It is large, so it lives only while a view that needed it does."""
        lexicon = self._lexicon
        if self._layout is lexicon.layout:
            return self
        if self._lexicon_view is None:
            new = type(self)(lexicon.layout, Stage(lexicon))
            self._lexicon_view = lexicon.views.setdefault("whole", new)
        whole: Self = self._lexicon_view
        return whole

    def _trim(self) -> None:
        """Of the arrays over the whole lexicon, keep those alone that most tables need."""
        if self._lexicon_view is not None:
            self._lexicon_view._kept.clear()

    def _shed(self) -> None:
        """Keep the numbered contexts alone. Any other array is made again if it is asked for."""
        for name in list(vars(self)):
            if name != "_strings" and isinstance(getattr(type(self), name, None), lazy):
                vars(self).pop(name, None)

    @lazy
    def _strings(self) -> Ints:
        if self._run is not None:
            return self._whole()._strings[:, self._run].copy()
        return self._lexicon.strings(self._layout)

    @lazy
    def _side_number(self) -> Ints:
        """The side's number among the lexicon's words, or -1."""
        return self._lexicon.word_of_string[self._strings]

    @lazy
    def _number(self) -> Ints:
        """The word's."""
        whole_words = self._strings[0, self._layout.ends]
        numbers: Ints = self._lexicon.word_of_string[whole_words][self._layout.word_at]
        return numbers

    def _context(self, near: int, far: int) -> Ints:
        if (numbers := self._contexts.get((near, far))) is None:
            numbers = self._contexts[near, far] = read_only(self._find(near, far))
        return numbers

    def _find(self, near: int, far: int) -> Ints:
        if near == WHOLE:
            return self._shifted(self._context(WHOLE, far - 1), 0) if far else self._strings
        if not (near >= 0 <= far and near + far <= WIDEST_CONTEXT):
            raise ValueError(f"a context has up to {WIDEST_CONTEXT} letters, or a WHOLE side")
        if self._run is not None:
            return self._whole()._context(near, far)[:, self._run].copy()
        numbering = self._numbering(near, far)
        # Making the numbering has numbered the lexicon's own contexts.
        found = self._contexts.get((near, far))
        return self._numbered(numbering, near, far, False) if found is None else found

    def _sums(self, near: int, far: int, values: NDArray[Any] | None) -> Floats:
        """By context, the sum of the values, or the number of slots."""
        contexts = self._context(near, far)
        size = self._lexicon.string_count if near == WHOLE else self._numbering(near, far).size
        weights = np.asarray(1 if values is None else values, np.float32)
        sums = np.zeros(size)
        for numbers, row in zip(contexts, np.broadcast_to(weights, contexts.shape), strict=True):
            add_up(numbers.data, row.data, sums.data)
        sums[0] = 0
        return sums.astype(np.float32)

    def _by_context(self, table: Floats, near: int, far: int) -> Floats:
        if (contexts := self._contexts.get((near, far))) is None:
            contexts = self._context(near, far)
        if self._size < _FEW_SLOTS:
            return table.take(contexts)
        found = np.empty(contexts.shape, np.float32)
        gather(table.data, contexts.ravel().data, found.ravel().data)
        return found

    def _numbering(self, near: int, far: int) -> Numbering:
        def build() -> Numbering:
            numbering, whole = Numbering(), self._whole()
            whole._contexts[near, far] = read_only(whole._numbered(numbering, near, far, True))
            return numbering

        return self._lexicon.tables.get(("numbering", near, far), build)

    def _numbered(self, numbering: Numbering, near: int, far: int, grow: bool) -> Ints:
        numbers = np.empty((2, self._size), np.int32)
        numbering.number_contexts(self._letter_numbers.data, near, far, numbers.data, grow)
        return numbers

    @lazy
    def _letter_numbers(self) -> Ints:
        return self._lexicon.letter_numbers.take(self._layout.text, mode="clip")

    def _from_slot(self, by_letter: Ints, distance: int) -> Ints:
        found = np.zeros((2, self._size), by_letter.dtype)
        found[0, distance:] = by_letter[:-distance]
        found[1, : max(self._size - distance + 1, 0)] = by_letter[distance - 1 :]
        if distance > 1:
            found[0] *= self._layout.before >= distance
            found[1] *= self._layout.after >= distance
        return found

    def _shifted(self, values: A, toward_start: int) -> A:
        moved: Any = np.empty((2, self._size), values.dtype)
        rows = values if values.ndim == 2 else (values, values)
        on, back = moved[toward_start], moved[1 - toward_start]
        on[:-1], back[1:] = rows[toward_start][1:], rows[1 - toward_start][:-1]
        on[self._layout.ends] = back[self._layout.starts] = 0
        shifted: A = moved
        return shifted
