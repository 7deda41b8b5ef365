"""The best paths through the lattice of cuts."""

from collections.abc import Iterator
from itertools import combinations
from math import isfinite
from typing import Annotated

from learner.protocols import Context, Cuts
from learner.settings import Within


class Lattice:
    """Takes every cut that the cut voters favour, then reverses the closest decisions."""

    # Lets the election skip the other hypotheses when none of them can win.
    proposes_best_path = True

    def __init__(self, paths: Annotated[int, Within(ge=1)] = 6) -> None:
        """`paths` is how many of the best segmentations it proposes."""
        self.paths = paths

    def propose(self, context: Context) -> Iterator[Cuts]:
        margins = {cut: abs(odds) for cut, odds in enumerate(context.log_odds) if isfinite(odds)}
        best = {cut for cut in margins if context.log_odds[cut] > 0}
        closest = sorted(margins, key=margins.__getitem__)[: self.paths - 1]
        # The n-th best path differs from the best in at most lg n decisions.
        sizes = range(self.paths.bit_length())
        reversals = [flipped for size in sizes for flipped in combinations(closest[:12], size)]
        reversals.sort(key=lambda flipped: sum(margins[cut] for cut in flipped))
        for flipped in reversals[: self.paths]:
            yield tuple(sorted(best.symmetric_difference(flipped)))
