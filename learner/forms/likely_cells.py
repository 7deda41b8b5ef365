"""Which cells a lemma may be expected to have, from the lemmas that share its attested cells."""

from collections import Counter, defaultdict
from collections.abc import Collection, Hashable, Iterable
from typing import TypeVar

C = TypeVar("C", bound=Hashable)


def likely_cells(own: Collection[C], others: Iterable[Collection[C]]) -> dict[C, float]:
    """For each cell that it lacks, the share of like lemmas that have it, the highest first."""
    tables = Counter(tuple(cells) for cells in others if len(cells) > 1)
    shares: defaultdict[C, float] = defaultdict(float)
    # One more lemma, with no further cell, keeps a single neighbour from deciding.
    total = 0.5
    for cells, lemmas in tables.items():
        shared = sum(cell in own for cell in cells)
        weight = lemmas * (shared / len(own)) ** 3 if own else lemmas
        total += weight
        for cell in cells if weight else ():
            if cell not in own:
                shares[cell] += weight
    return {cell: shares[cell] / total for cell in sorted(shares, key=lambda c: -shares[c])}
