"""Paradigms. Take one side as a stem: its sisters are the other affixes that it stands with.

implied: the largest share of a sister's stems that take this affix too.   implies: the reverse.
"""

import numpy as np

from learner.arrays import Floats
from learner.kernels import sisters
from learner.protocols import WHOLE, Cues, CutView

from ._shared import size

_MAX_AFFIXES = 1000
# The highest number that a string can have even in an empty lexicon.
_EMPTY_ENDING = 3
# A shorter side goes on in every way by chance.
_SHORTEST_STEM = 0.5


class _Paradigms:
    """How many stems each two of the commonest affixes share, with the stem on one side."""

    def __init__(self, lexicon: CutView, side: int) -> None:
        self._side = side
        strings = lexicon.context(WHOLE)
        numbers = int(strings.max(initial=_EMPTY_ENDING)) + 1
        long_enough = lexicon.once(size)[side] >= _SHORTEST_STEM
        parting = lexicon.others(WHOLE)[side] > lexicon.others(WHOLE, 1)[side]
        slots = np.flatnonzero(long_enough & parting)
        stems, affixes = strings[side, slots], strings[1 - side, slots]
        uses = np.bincount(affixes, minlength=numbers)
        floor = np.sort(uses)[-_MAX_AFFIXES - 1] if len(uses) > _MAX_AFFIXES else 1
        common = np.flatnonzero(uses > max(floor, 1))
        self._number = np.full(numbers, -1, np.int32)
        self._number[common] = np.arange(len(common))
        example = np.zeros(numbers, np.intp)
        example[affixes] = slots
        listed = self._number[affixes] >= 0
        stems, affixes = stems[listed], self._number[affixes[listed]]
        self._affixes = affixes[np.argsort(stems, kind="stable")]
        self._bounds = np.append(0, np.cumsum(np.bincount(stems, None, numbers))).astype(np.int32)
        totals = np.bincount(strings[1 - side, long_enough], minlength=numbers)[common]
        self._totals = (totals + 4).astype(np.float32)
        self._lengths = lexicon.length[1 - side, example[common]]
        # One spare row, as a buffer may not be empty.
        self._shared = np.zeros((len(common) + 1,) * 2, np.int32)
        letters = lexicon.letter(1)[1 - side, example[common]]
        sisters.count_shared(self._bounds.data, self._affixes.data, letters.data, self._shared.data)

    def add_support(self, cuts: CutView, results: Floats) -> None:
        strings = cuts.context(WHOLE)
        sisters.support(
            self._bounds.data,
            self._affixes.data,
            self._shared.data,
            self._totals.data,
            self._lengths.data,
            strings[self._side].data,
            self._number[strings[1 - self._side]].data,
            cuts.known.view(np.uint8).data,
            results.data,
        )


def _paradigms(lexicon: CutView) -> list[_Paradigms]:
    return [_Paradigms(lexicon, side) for side in range(2)]


def support(cuts: CutView) -> Floats:
    """The four results of `learner.kernels.sisters.support`, each with two rows."""
    results = np.zeros((2, 4, len(cuts)), np.float32)
    for side, paradigms in enumerate(cuts.table(_paradigms)):
        paradigms.add_support(cuts, results[side])
    return results.swapaxes(0, 1)


class Paradigm:
    """Cuts where the stem takes other affixes that go with this one."""

    def cues(self, cuts: CutView) -> Cues:
        together, implied, implies, _ = cuts.once(support)
        return {
            "sisters": np.log1p(2 * together),
            "implied": 2 * np.sqrt(implied),
            "implies": 2 * np.sqrt(implies),
        }
