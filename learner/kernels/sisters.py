"""Which affixes share stems. The affixes of stem s are `affixes[bounds[s]:bounds[s + 1]]`."""

from __future__ import annotations

from typing import Any

try:
    import cython
except ImportError:
    from learner.kernels import uncompiled as cython


def count_shared(
    bounds: memoryview, affixes: memoryview, letters: memoryview, shared: memoryview
) -> None:
    """Count the stems of each pair of affixes that differ in the letter next to the stem."""
    with cython.nogil:
        for stem in range(len(bounds) - 1):
            for first in range(bounds[stem], bounds[stem + 1]):
                for second in range(bounds[stem], bounds[stem + 1]):
                    if letters[affixes[first]] != letters[affixes[second]]:
                        shared[affixes[first], affixes[second]] += 1


def support(
    bounds: memoryview,
    affixes: memoryview,
    shared: memoryview,
    totals: memoryview[Any],
    lengths: memoryview,
    stems: memoryview,
    asked: memoryview,
    counted: memoryview,
    results: memoryview[Any],
) -> None:
    """Four results for each stem and affix asked, over the other affixes of the stem.

    They are: the sum of the stems that each shares with it, as a share of the rarer one's; the
    largest share of their stems that take it; the largest share of its stems that take one of
    them; and the same for those of one letter. A word that was `counted` leaves itself out.
    """
    with cython.nogil:
        for slot in range(len(stems)):
            affix = asked[slot]
            if affix < 0:
                continue
            for entry in range(bounds[stems[slot]], bounds[stems[slot] + 1]):
                other = affixes[entry]
                together = shared[affix, other] - counted[slot]
                if together <= 0:
                    continue
                implied, implies = together / totals[other], together / totals[affix]
                results[0, slot] += max(implied, implies)
                results[1, slot] = max(results[1, slot], implied)
                results[2, slot] = max(results[2, slot], implies)
                if lengths[other] == 1:
                    results[3, slot] = max(results[3, slot], implies)
