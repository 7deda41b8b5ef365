"""Which of a word's morphs are prefixes, stems and suffixes, once its cuts are chosen."""

import numpy as np

from learner.arrays import Ints
from learner.grammar.hypothesis import STEM, SUFFIX
from learner.segment.classic.cut_table import CutTable
from learner.segment.classic.word_statistics import SHORTEST_STEM

# An ending of more words than both of these is too common for the second part of a compound.
_COMMON_COUNT, _COMMON_SHARE = 20, 0.002


def choose_roles(table: CutTable, chosen: Ints) -> Ints:
    """Marks for the chosen slots: the code's shortest reading, with its false last stems mended.

    The voters may cut where the code never does, as in `babi es`. It then knows no such suffix,
    and takes the ending for a new stem.
    """
    code, layout, right = table.basis.code, table.layout, table.right
    marks = code.roles(layout, table.own(code.marks), chosen)
    starts = np.flatnonzero(marks)
    word = layout.word_at[starts]
    is_last = np.append(word[1:] != word[:-1], True)[: len(starts)]
    numbers = np.flatnonzero(is_last & (marks[starts] == STEM) & (layout.before[starts] > 0))
    last, before = starts[numbers], starts[numbers - 1]
    alone = np.bincount(word, marks[starts] == STEM)[word[numbers]] == 1
    bound = ~right.is_word[last] | (right.length[last] < SHORTEST_STEM)
    common = right.types[last] > max(_COMMON_COUNT, _COMMON_SHARE * table.statistics.size)
    # After a prefix it takes both signs: `able` is common, and a root need be no word.
    false = np.where(alone, bound & common, bound | common)
    marks[last[false]] = SUFFIX
    marks[before[false & alone]] = STEM
    return marks
