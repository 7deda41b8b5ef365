"""The most robust signatures of both ends, as `show` and `learn` print them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from learner.arrays import Ints
from learner.grammar.ends import End
from learner.grammar.signatures import Signature, label
from learner.grammar.stems import Stems
from learner.store.words import Store

_STEMS_SHOWN = 5


@dataclass(frozen=True)
class Row:
    """`words` has a row for each stem and a column for each affix."""

    end: End
    signature: Signature
    words: Ints

    @property
    def label(self) -> str:
        return label(self.signature.affixes, self.end)


def most_robust(by_end: Sequence[Stems], limit: int) -> list[Row]:
    rows = [Row(stems.end, *stems.table(n)) for stems in by_end for n in stems.ranked(limit)]
    return sorted(rows, key=lambda row: -row.signature.robustness)[:limit]


def signature_table(store: Store, rows: Sequence[Row]) -> Iterator[str]:
    """Each signature with some of its stems."""
    if not rows:
        yield "No signatures yet: no stem is attested with two endings."
        return
    width = min(40, max(len("Signature"), *(len(row.label) for row in rows)))
    yield f"{'Signature':{width}}  Stems  Examples"
    worth = store.merit
    for row in rows:
        stems = row.signature.stems
        best = np.argsort(-worth[row.words].min(1), kind="stable")[:_STEMS_SHOWN]
        yield f"{row.label:{width}}  {len(stems):5}  {', '.join(stems[n] for n in best)}"
