"""Conformance checks for plugins. Each raises AssertionError and says what is wrong.

@pytest.mark.parametrize("check", learner.testing.CHECKS)
def test_conforms(check):
    check(MyVoter())
"""

from collections.abc import Callable, Sequence
from importlib import import_module
from math import isfinite
from typing import Any

import numpy as np

from learner.engine import Learner, stream_of
from learner.grammar.hypothesis import Hypothesis
from learner.model.cues import cue_names, named_rows
from learner.model.votes import CutVotes
from learner.protocols import Context, CutView, CutVoter, Generator, Voter
from learner.registry import Seat
from learner.stream import Stream
from learner.voting.election import by_offset

__all__ = ["CHECKS", "check_plugin"]

_TEXT = """walk walks walked walking talk talks talked talking jump jumps jumped jumping move moves
moved moving bake baked baking like liked liking stop stopped kind unkind kindly ev evler evlerde"""
_WORDS = ("a", "ab", "walks", "jumper", "moving", "abab", "ışıklar", "किताबें", "don't", "a" * 100)


def check_plugin(plugin: object) -> None:
    """Run every check on a generator or voter."""
    for check in CHECKS:
        check(plugin)


def follows_a_protocol(plugin: object) -> None:
    _require(
        isinstance(plugin, Generator | Voter | CutVoter),
        "it has no `propose`, no `vote`, and no `cues`",
    )


def answers_with_nothing_learned(plugin: object) -> None:
    _answers(plugin, _stream(""))


def answers_for_odd_words(plugin: object) -> None:
    _answers(plugin, _stream(_TEXT))


def answers_the_same_whatever_it_was_asked_before(plugin: object) -> None:
    stream = _stream(_TEXT)
    first = _answers(plugin, stream)
    _answers(plugin, _stream("other words, other answers"))
    _require(_answers(plugin, stream, _WORDS[::-1])[::-1] == first, "its answers vary")


def leaves_the_grammar_unchanged(plugin: object) -> None:
    def fingerprint() -> str:
        morphs = stream.grammar.store.morphs
        with np.printoptions(threshold=1 << 30):
            return repr((stream.to_state(), morphs.total, morphs.entropy()))

    stream = _stream(_TEXT)
    before = fingerprint()
    _answers(plugin, stream)
    _require(fingerprint() == before, "it changed the grammar")


def judges_a_word_alike_alone_and_among_others(plugin: object) -> None:
    """Words are batched as they happen to arrive, which must not show in a cut voter's cues."""
    if isinstance(plugin, CutVoter):
        stream = _stream(_TEXT)
        alone = np.hstack([_cues(plugin, stream, [word]) for word in _WORDS])
        together = _cues(plugin, stream, _WORDS)
        _require(np.allclose(alone, together, atol=1e-5), "a cue depends on other words asked")


def explains_in_words(plugin: object) -> None:
    if isinstance(plugin, CutVoter) and (explain := getattr(plugin, "explain", None)):
        view = _view(plugin, _stream(_TEXT), _WORDS[:-1])
        for slot in np.flatnonzero(view.inside).tolist():
            _require(isinstance(explain(view, slot), str | None), "`explain` must give a string")


CHECKS: tuple[Callable[[object], None], ...] = (
    follows_a_protocol,
    answers_with_nothing_learned,
    answers_for_odd_words,
    answers_the_same_whatever_it_was_asked_before,
    leaves_the_grammar_unchanged,
    judges_a_word_alike_alone_and_among_others,
    explains_in_words,
)


def _require(condition: bool, fault: str) -> None:
    if not condition:
        raise AssertionError(f"the plugin does not conform: {fault}")


def _stream(text: str) -> Stream:
    learner = Learner()
    learner.learn_one(text)
    learner.consolidate()
    return stream_of(learner)


def _answers(plugin: object, stream: Stream, words: Sequence[str] = _WORDS) -> list[Any]:
    return [_answer(plugin, stream, word) for word in words]


def _answer(plugin: object, stream: Stream, word: str) -> Any:
    if isinstance(plugin, CutVoter):
        return _cues(plugin, stream, [word]).tolist()
    votes = stream.election.cut_votes([word])
    context = Context(word, by_offset(votes, votes.log_odds, -np.inf)[0], stream.grammar)
    if isinstance(plugin, Generator):
        proposals = [tuple(cuts) for cuts in plugin.propose(context)]
        for cuts in proposals:
            valid = list(cuts) == sorted(set(cuts) & set(range(1, len(word))))
            _require(valid, f"{cuts} are not increasing offsets inside {word!r}")
        return proposals
    follows_a_protocol(plugin)
    assert isinstance(plugin, Voter)
    hypotheses = [Hypothesis(word, (cut,) if cut else ()) for cut in range(min(len(word), 6))]
    scores = plugin.vote(tuple(hypotheses), context)
    if scores is None:
        return None
    valid = len(scores) == len(hypotheses) and all(map(isfinite, scores))
    _require(valid, f"it did not give one finite score for each hypothesis of {word!r}")
    return list(scores)


def _cues(voter: CutVoter, stream: Stream, words: Sequence[str]) -> Any:
    """One row for each cue, and one column for each place inside the words."""
    if hasattr(voter, "cue_names"):
        return import_module("learner.legacy.judge").cues_of(voter, stream.grammar, words)
    view = _view(voter, stream, words)
    try:
        rows = dict(named_rows(voter, view))
    except ValueError as error:
        raise AssertionError(f"the plugin does not conform: {error}") from error
    cues = np.array(list(rows.values()), float).reshape(len(rows), len(view))
    _require(not np.isnan(cues).any(), "a cue is not a number")
    _require(list(rows) == cue_names(Seat("", voter, 1, None)), "its cues' names vary")
    return cues[:, view.inside]


def _view(voter: CutVoter, stream: Stream, words: Sequence[str]) -> CutView:
    votes = stream.election.cut_votes(words)
    assert isinstance(votes, CutVotes)
    if getattr(voter, "turn", "first") == "second":
        return votes.view
    return stream.election.judge.view(words, stream.grammar, None)
