"""Whether a stem and its form are used as other pairs with that affix are.

Topic says little about the commonest words: `go` and `goes` are no closer than `on` and `only`.
But `go` stands where `reach` does and `goes` where `reaches` does, and `on` has no such match.
"""

from collections import defaultdict

import numpy as np

from learner.arrays import Floats, Ints, State
from learner.kernels.numbering import add_up

_NEIGHBOURS = 150
# A pair is compared with the commonest others, and scored by the best few of them.
_MODELS, _BEST = 300, 2


def analogies(history: Ints, numbers: Ints, words: list[str]) -> State:
    """For each word that is another plus an affix: its row, the cut, the stem's side, a score."""
    vectors, row = _usage_vectors(history, numbers), {word: n for n, word in enumerate(words)}
    by_affix = defaultdict(list)
    for number, word in enumerate(words):
        for cut in range(1, len(word)):
            start, end = word[:cut], word[cut:]
            if start in row:
                by_affix[0, end].append((number, cut, 0, row[start]))
            if end in row:
                by_affix[1, start].append((number, cut, 1, row[end]))
    groups = [np.array(pairs, np.int32) for pairs in by_affix.values() if len(pairs) > _BEST]
    scores = [_scores(vectors[pairs[:, 0]], vectors[pairs[:, 3]]) for pairs in groups]
    rows, cuts, sides, _ = np.concatenate([np.zeros((0, 4), np.int32), *groups]).T.copy()
    return {"row": rows, "cut": cuts, "side": sides, "score": np.hstack([[], *scores]).round(3)}


def _usage_vectors(history: Ints, numbers: Ints) -> Floats:
    """The roots of the shares of each common neighbour, before and after, less their mean."""
    # The tape's FORGOTTEN and BREAK are -2 and -1, so they pick the two extra entries.
    rows = np.full(int(history.max()) + 3, len(numbers), np.int32)
    rows[numbers] = np.arange(len(numbers))
    columns = np.minimum(rows, min(_NEIGHBOURS, len(numbers)))
    width = int(columns.max()) + 2
    columns[-1] = width - 1
    row, column, size = rows[history] * width, columns[history], (len(numbers) + 1) * width
    sides, ones = [], np.ones(len(history) - 1, np.float32)
    for cells in (row[1:] + column[:-1], row[:-1] + column[1:]):
        add_up(cells.data, ones.data, (counts := np.zeros(size)).data)
        sides.append(counts.reshape(-1, width)[:-1].astype(np.float32))
    vectors = np.sqrt(np.hstack([side / side.sum(1, keepdims=True).clip(1) for side in sides]))
    vectors -= vectors.mean(0)
    units: Floats = vectors / np.linalg.norm(vectors, axis=1, keepdims=True).clip(1e-6)
    return units


def _scores(forms: Floats, stems: Floats) -> Floats:
    """A match is as good as the lesser of its two cosines."""
    matches = np.minimum(forms @ forms[:_MODELS].T, stems @ stems[:_MODELS].T)
    np.fill_diagonal(matches, -1)
    rows, total = np.arange(len(matches)), np.zeros(len(matches), np.float32)
    for _ in range(_BEST):
        best = matches.argmax(1)
        total += matches[rows, best]
        matches[rows, best] = -1
    return total / _BEST
