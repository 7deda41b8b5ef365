"""The basis of a round: guess the cuts from the plain cues, then read every word under the code."""

from dataclasses import astuple

import numpy as np

from learner.arrays import Ints, State, join_words, logit
from learner.grammar.basis import Basis as StoredBasis
from learner.grammar.grammar import Grammar
from learner.grammar.hypothesis import split_last_suffix
from learner.grammar.layout import Layout
from learner.grammar.stem_changes import find_stem_changes
from learner.legacy.basis import Basis
from learner.legacy.code_model import cut_odds, first_marks
from learner.legacy.judge import Judge

_FIRST_CUT = 0.35
_WORDS_AT_ONCE = 2000


def build_basis(
    grammar: Grammar, judge: Judge, words: list[str], counts: Ints, passes: int
) -> StoredBasis:
    state: State = {"words": join_words(words), "counts": counts, "marks": None}
    stored, basis = StoredBasis(state), Basis(state)
    stored.derived["legacy"], basis.is_fresh = basis, True
    grammar.adopt(stored)
    parts, likely, first = [], [], 0
    for start in range(0, len(words), _WORDS_AT_ONCE):
        table = judge.votes(words[start : start + _WORDS_AT_ONCE], grammar, None).table
        slots = slice(first, first := first + len(table.layout.text))
        parts.append((table.layout, slots, cut_odds(table.layout, table.seed)))
        likely.append(slots.start + table.at[table.seed > logit(np.array(_FIRST_CUT))])
    state["marks"] = first_marks(Layout(words), np.concatenate(likely))
    for _ in range(passes):
        code = basis.code
        readings = [code.best_marks(part, code.marks[own], odds) for part, own, odds in parts]
        state["marks"] = np.concatenate(readings)
        del basis.code
    code = basis.code
    shares = [code.cut_shares(part, code.marks[own], odds)[:, 0] for part, own, odds in parts]
    state["beliefs"] = np.rint(255 * np.concatenate(shares)).astype(np.uint8)
    splits = map(split_last_suffix, words, Layout(words).split_marks(state["marks"]))
    state["stem_changes"] = [list(astuple(change)) for change in find_stem_changes(words, splits)]
    return stored
