"""MDL rescoring: analyse every word again, in the light of all the others.

Each round starts from the words and their counts alone, so the order of arrival leaves no trace.
"""

from collections.abc import Iterator
from dataclasses import astuple

import numpy as np

from learner.arrays import Floats, join_words, logit
from learner.cut_votes import CutVotes
from learner.election import WORDS_AT_ONCE, Election
from learner.grammar.basis import Basis
from learner.grammar.code_model import CodeModel, cut_odds, first_marks
from learner.grammar.description_length import description_length
from learner.grammar.grammar import Grammar, Outcome
from learner.grammar.hypothesis import split_last_suffix
from learner.grammar.stem_changes import find_stem_changes
from learner.grammar.store import Revision
from learner.settings import Settings
from learner.tasks.trust import revised_trust

_FIRST_CUT = 0.35
# An analysis is kept long term while it is this sure and its word was heard more than once.
_SURE = 0.7


def run(grammar: Grammar, settings: Settings) -> Outcome:
    store = grammar.store
    earlier = grammar.basis
    election = Election(settings, grammar)
    basis = build_basis(grammar, election, settings.rescoring.passes)
    marks, confidence = election.elect(store.words)
    long_term = (confidence >= _SURE) & (store.counts > 1)
    if settings.freeze_long_term:
        for number in np.flatnonzero(store.long_term).tolist():
            marks[number], confidence[number] = store.marks[number], store.confidence[number]
        long_term |= store.long_term
    changes = find_stem_changes(store.words, map(split_last_suffix, store.words, marks))
    finding = basis.state | {"stem_changes": [list(astuple(change)) for change in changes]}
    figures = {
        "description_length_before": description_length(store.words, store.marks),
        "description_length_after": description_length(store.words, marks),
        "revised": sum(map(bytes.__ne__, store.marks, marks)),
        "promoted": int((long_term & ~store.long_term).sum()),
        "demoted": int((store.long_term & ~long_term).sum()),
    }
    # Voters answer for the votes that they cast on the earlier evidence.
    grammar.adopt(earlier or Basis.empty())
    trust = revised_trust(grammar, election, settings, marks)
    revision = Revision(marks, confidence, long_term)
    return Outcome("rescoring", finding, revision, figures, trust=trust)


def build_basis(grammar: Grammar, election: Election, passes: int) -> Basis:
    """Guess the cuts from the plain cues, then read every word again under the code they give."""
    basis = fresh_basis(grammar)
    layout = basis.statistics.layout
    seed = np.concatenate([votes.table.seed for votes in _in_parts(grammar, election)])
    odds = cut_odds(layout, seed)
    marks = first_marks(layout, layout.cuts[seed > logit(np.array(_FIRST_CUT))])
    for _ in range(passes):
        marks = CodeModel(basis.statistics, marks).best_marks(layout, marks, odds)
    basis.state["marks"] = marks
    beliefs: Floats = basis.code.cut_shares(layout, marks, odds)[:, 0]
    basis.state["beliefs"] = np.rint(255 * beliefs).astype(np.uint8)
    return basis


def fresh_basis(grammar: Grammar) -> Basis:
    """Give the grammar a basis of its present words, with no analyses yet."""
    store = grammar.store
    basis = Basis({"words": join_words(store.words), "counts": store.counts.copy()})
    basis.is_fresh = True
    grammar.adopt(basis)
    return basis


def _in_parts(grammar: Grammar, election: Election) -> Iterator[CutVotes]:
    words = grammar.store.words
    for start in range(0, len(words), WORDS_AT_ONCE):
        yield election.cut_votes(words[start : start + WORDS_AT_ONCE])
