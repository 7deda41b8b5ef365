"""Which words are most worth teaching.

A cut is worth asking about if it is in doubt, p(1 − p), and if the letters around it stand at
many other doubtful cuts. Each word that is chosen settles its own surroundings, so the next one
is a different kind of word.
"""

from __future__ import annotations

import numpy as np

from learner.arrays import Floats, Ints, sigmoid
from learner.grammar.layout import Layout
from learner.segment.boundary.correction import windows

# What is left of a window's worth each time that a chosen word has it.
_SETTLED = 0.5
# Words that start with so many of the same letters are taken for forms of one stem.
_SAME_STEM = 5


def most_worth_teaching(layout: Layout, log_odds: Floats, n: int) -> list[str]:
    """`log_odds` are by slot."""
    probability = sigmoid(log_odds[layout.cuts])
    order = varied_order(windows(layout), probability * (1 - probability), layout, n)
    return [layout.words[number] for number in order]


def varied_order(keys: Ints, doubt: Floats, layout: Layout, n: int) -> list[int]:
    from scipy.sparse import csr_array

    words = layout.words
    distinct, window = np.unique(keys.ravel(), return_inverse=True)
    owner, doubt = np.tile(layout.word_at[layout.cuts], len(keys)), np.tile(doubt, len(keys))
    table = csr_array((doubt, (owner, window)), (len(words), len(distinct)))
    worth = np.log1p(np.bincount(window, doubt, len(distinct)))
    stems = np.unique([word[:_SAME_STEM] for word in words], return_inverse=True)[1]
    fresh = np.ones(len(words))
    chosen: list[int] = []
    for _ in range(min(n, len(words))):
        merit = (table @ worth + 1e-9) * fresh
        merit[chosen] = -1
        chosen.append(best := int(merit.argmax()))
        own = slice(table.indptr[best], table.indptr[best + 1])
        worth[table.indices[own]] *= _SETTLED ** (4 * table.data[own])
        fresh[stems == stems[best]] *= _SETTLED
    return chosen
