"""Takes the user's lessons into a grammar, and out of it again."""

from __future__ import annotations

from collections.abc import Iterable, Mapping

import numpy as np

from learner.arrays import State
from learner.grammar.grammar import Grammar
from learner.grammar.hypothesis import Cuts, checked_cuts, cuts_of
from learner.grammar.layout import parts
from learner.grammar.store import Revision
from learner.model.lessons import fit_correction, windows
from learner.model.votes import CutVotes
from learner.one_thread import one_thread
from learner.voting.election import Election


def carries_over(election: Election) -> bool:
    """Whether a lesson bears on other words than its own."""
    return election.has_cut_voters and not election.uses_old_model


def take_lessons(
    grammar: Grammar, election: Election, lessons: Mapping[str, Cuts | None]
) -> list[str]:
    """None forgets a lesson. Gives the stored words that are now cut in another way."""
    store = grammar.store
    earlier, marks = grammar.lessons, list(store.marks)
    undone = grammar.correction, grammar.untaught
    now = {word: cuts for word, cuts in earlier.items() if word not in lessons}
    now |= {word: checked_cuts(word, cuts) for word, cuts in lessons.items() if cuts is not None}
    if not earlier or not carries_over(election):
        _remember_untaught(grammar)
    grammar.lessons = now
    try:
        apply_lessons(grammar, election, earlier)
    except BaseException:
        grammar.lessons, (grammar.correction, grammar.untaught) = earlier, undone
        raise
    return [
        word
        for word, old, new in zip(store.words, marks, store.marks, strict=True)
        if old != new and cuts_of(old) != cuts_of(new)
    ]


def apply_lessons(grammar: Grammar, election: Election, earlier: Mapping[str, Cuts]) -> None:
    """Revise a store that was analysed under the `earlier` lessons."""
    store, lessons = grammar.store, grammar.lessons
    grammar.correction = correction_for(grammar, election)
    if grammar.owes_round:
        return
    if carries_over(election):
        touched: Iterable[str] = store.words
    else:
        touched = sorted(store.index.keys() & (earlier.keys() | lessons.keys()))
    marks, confidence, again = list(store.marks), store.confidence.copy(), []
    untaught = grammar.untaught if not lessons or not carries_over(election) else None
    for number in map(store.index.__getitem__, touched):
        word = store.words[number]
        if untaught and word not in lessons and untaught.holds(number):
            marks[number], confidence[number] = untaught.marks[number], untaught.confidence[number]
        else:
            again.append(number)
    elected, confidence[again] = election.elect([store.words[number] for number in again])
    for number, own in zip(again, elected, strict=True):
        marks[number] = own
    store.revise(Revision(marks, confidence, store.long_term.copy()))
    if not lessons:
        grammar.untaught = None


def correction_for(grammar: Grammar, election: Election) -> State | None:
    """What the grammar's lessons add to the odds of a cut, under its present basis."""
    if not grammar.lessons or not carries_over(election):
        return None
    words, found = sorted(grammar.lessons), []
    with one_thread():
        for part in parts(words):
            votes = election.cut_votes(words[part])
            assert isinstance(votes, CutVotes)
            layout, labels = votes.layout, np.zeros(len(votes.layout.text))
            for taught, start in zip(layout.words, layout.starts.tolist(), strict=True):
                labels[[start + cut for cut in grammar.lessons[taught]]] = 1
            at = votes.at
            word = part.start + layout.word_at[at]
            found.append((windows(layout), votes.cues[:, at], votes.untaught, labels[at], word))
        keys, cues, log_odds, labels, word = map(np.hstack, zip(*found, strict=True))
        if not len(labels):
            return None
        return fit_correction(keys, election.judge.names, cues, log_odds, labels, word)


def _remember_untaught(grammar: Grammar) -> None:
    """Note every analysis that no lesson has touched. A confidence of -1 stands for none."""
    store, known = grammar.store, grammar.untaught
    marks, confidence = list(store.marks), store.confidence.copy()
    for number in (store.index[word] for word in grammar.lessons if word in store.index):
        if known and known.holds(number):
            marks[number], confidence[number] = known.marks[number], known.confidence[number]
        else:
            confidence[number] = -1
    grammar.untaught = Revision(marks, confidence, store.long_term.copy())
