"""Which endings share stems. The endings of stem s are `endings[bounds[s]:bounds[s + 1]]`."""

from __future__ import annotations

from typing import Any


def count_shared(
    bounds: memoryview, endings: memoryview, letters: memoryview, shared: memoryview
) -> None:
    """Count the stems of each pair of endings that start with different letters."""
    width = len(letters)
    for stem in range(len(bounds) - 1):
        for first in range(bounds[stem], bounds[stem + 1]):
            for second in range(bounds[stem], bounds[stem + 1]):
                if letters[endings[first]] != letters[endings[second]]:
                    shared[endings[first] * width + endings[second]] += 1


def support(
    bounds: memoryview,
    endings: memoryview,
    shared: memoryview,
    totals: memoryview,
    lengths: memoryview,
    enough: int,
    stems: memoryview,
    asked: memoryview,
    results: memoryview[Any],
) -> None:
    """Four results for each (stem, ending) asked, over the other endings of the stem.

    They are: how many share `enough` stems with it; the largest share of their stems that take
    it; the largest share of its stems that take one of them; and the same for one-letter ones.
    """
    width = len(totals)
    for row in range(len(stems)):
        ending = asked[row]
        if ending < 0:
            continue
        for entry in range(bounds[stems[row]], bounds[stems[row] + 1]):
            other = endings[entry]
            together = shared[ending * width + other] - 1.0
            if together <= 0:
                continue
            if together >= enough:
                results[4 * row] += 1
            results[4 * row + 1] = max(results[4 * row + 1], together / (totals[other] + 10))
            share = together / (totals[ending] + 10)
            results[4 * row + 2] = max(results[4 * row + 2], share)
            if lengths[other] == 1:
                results[4 * row + 3] = max(results[4 * row + 3], share)
