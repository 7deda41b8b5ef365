"""Which letters of a word belong to each of its morphemes, by edit distance.

rapidfuzz has the distance, but it cannot be told how to break ties, and here the ties decide where
a boundary falls: `mov|ed` and `stopp|ed` for move-ed and stop-ed, `babi|es` for baby-s.
"""

from collections.abc import Sequence
from functools import lru_cache
from itertools import accumulate, pairwise
from unicodedata import normalize

from learner.types import Span

_GAP, _OTHER_LETTER, _OTHER_ACCENT = 4, 5, 2


def align(word: str, forms: Sequence[str]) -> tuple[list[Span], float]:
    """A span for each form, which may be empty, and their likeness to the word, from 0 to 1.

    The spans follow each other and cover the word, unless every form is empty.
    """
    surface, underlying = _folded(word), _folded("".join(forms))
    joints = [0, *accumulate(map(len, forms))]
    if surface == underlying:
        return list(pairwise(joints)), 1.0
    costs = _costs(underlying, surface)
    # At each place in the forms: the offsets in the word before and after any inserted letters.
    first, last = [0] * len(costs), [0] * len(costs)
    row, column = len(underlying), len(surface)
    last[row] = column
    while row:
        here = costs[row][column]
        step = column and _difference(underlying[row - 1], surface[column - 1])
        is_paired = column > 0 and costs[row - 1][column - 1] + step == here
        if column and (step or not is_paired) and costs[row][column - 1] + _GAP == here:
            column -= 1
            continue
        first[row] = column
        row, column = row - 1, column - is_paired
        last[row] = column
    edges = [0]
    for number, joint in enumerate(joints[1:-1]):
        # A letter that is inserted at a joint goes to the shorter form, which is likelier an affix.
        left, right = len(forms[number]), len(forms[number + 1])
        goes_left = joint == joints[-1] or 0 < left < right
        edges.append(max(edges[-1], last[joint] if goes_left else first[joint]) if joint else 0)
    worst = _OTHER_LETTER * max(len(surface), len(underlying))
    return list(pairwise([*edges, len(word)])), 1 - costs[-1][-1] / worst


def _folded(text: str) -> str:
    """In lower case, letter for letter, so that offsets hold."""
    lower = text.lower()
    return lower if len(lower) == len(text) else "".join(letter.lower()[0] for letter in text)


def _costs(underlying: str, surface: str) -> list[list[int]]:
    rows = [list(range(0, _GAP * len(surface) + 1, _GAP))]
    for own in underlying:
        above, row = rows[-1], [rows[-1][0] + _GAP]
        for diagonal, straight, letter in zip(above, above[1:], surface, strict=False):
            paired = diagonal if own == letter else diagonal + _difference(own, letter)
            row.append(min(paired, straight + _GAP, row[-1] + _GAP))
        rows.append(row)
    return rows


@lru_cache(maxsize=1 << 14)
def _difference(one: str, other: str) -> int:
    if one == other:
        return 0
    is_alike = normalize("NFD", one)[0] == normalize("NFD", other)[0]
    return _OTHER_ACCENT if is_alike else _OTHER_LETTER
