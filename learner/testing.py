"""Conformance checks for plugins. Each raises AssertionError and says what is wrong.

@pytest.mark.parametrize("check", learner.testing.CHECKS)
def test_conforms(check):
    check(MyVoter())
"""

from collections.abc import Callable, Sequence
from math import isfinite
from typing import Any

import numpy as np

from learner.engine import Learner
from learner.errors import PluginError
from learner.grammar.hypothesis import Hypothesis
from learner.protocols import (
    CutView,
    CutVoter,
    Evidence,
    EvidenceVoter,
    FeatureVoter,
    Generator,
    Parse,
    Voter,
)
from learner.registry import WeightedVoter
from learner.segment.boundary.cues import cue_names, named_rows
from learner.segment.boundary.segmenter import BoundarySegmenter
from learner.segment.choice import cues_in_1_0
from learner.store.packing import checked_parse
from learner.types import Sentence, Token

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
        isinstance(plugin, Generator | Voter | CutVoter | EvidenceVoter | FeatureVoter),
        "it has no `propose`, no `vote`, no `cues`, no `weigh` and no `features`",
    )


def answers_with_nothing_learned(plugin: object) -> None:
    _answers(plugin, _learner(""))


def answers_for_odd_words(plugin: object) -> None:
    _answers(plugin, _learner(_TEXT))


def answers_the_same_whatever_it_was_asked_before(plugin: object) -> None:
    learner = _learner(_TEXT)
    first = _answers(plugin, learner)
    _answers(plugin, _learner("other words, other answers"))
    _require(_answers(plugin, learner, _WORDS[::-1])[::-1] == first, "its answers vary")


def leaves_the_grammar_unchanged(plugin: object) -> None:
    def fingerprint() -> str:
        morphs = learner.model.store.morphs
        with np.printoptions(threshold=1 << 30):
            return repr((learner.to_state(), morphs.total, morphs.entropy()))

    learner = _learner(_TEXT)
    before = fingerprint()
    _answers(plugin, learner)
    _require(fingerprint() == before, "it changed the grammar")


def judges_a_word_alike_alone_and_among_others(plugin: object) -> None:
    """Words are batched as they happen to arrive, which must not show in a cut voter's cues."""
    if isinstance(plugin, CutVoter):
        learner = _learner(_TEXT)
        alone = np.hstack([_cues(plugin, learner, [word]) for word in _WORDS])
        together = _cues(plugin, learner, _WORDS)
        _require(np.allclose(alone, together, atol=1e-5), "a cue depends on other words asked")


def explains_in_words(plugin: object) -> None:
    if isinstance(plugin, CutVoter) and (explain := getattr(plugin, "explain", None)):
        view = _view(plugin, _learner(_TEXT), _WORDS[:-1])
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


def _learner(text: str) -> Learner:
    learner = Learner()
    learner.learn_one(text)
    learner.consolidate()
    return learner


def _answers(plugin: object, learner: Learner, words: Sequence[str] = _WORDS) -> list[Any]:
    return [_answer(plugin, learner, word) for word in words]


def _answer(plugin: object, learner: Learner, word: str) -> Any:
    if isinstance(plugin, CutVoter):
        return _cues(plugin, learner, [word]).tolist()
    if isinstance(plugin, FeatureVoter) and not isinstance(plugin, Voter):
        return _glossed(plugin, learner, word)
    if isinstance(plugin, EvidenceVoter):
        votes = _segmenter(learner).cut_votes([word])
        assert votes.network
        weighed = np.asarray(
            plugin.weigh(Evidence(votes.cues, votes.layout.allowed, votes.network))
        )
        valid = weighed.shape == votes.layout.allowed.shape and bool(np.isfinite(weighed).all())
        _require(valid, f"it did not give one finite vote for each slot of {word!r}")
        return weighed.tolist()
    context = next(learner.segmenter.contexts([word]))
    if isinstance(plugin, Generator):
        return [_checked(word, proposal) for proposal in plugin.propose(context)]
    follows_a_protocol(plugin)
    assert isinstance(plugin, Voter)
    hypotheses = [Hypothesis(word, (cut,) if cut else ()) for cut in range(min(len(word), 6))]
    scores = plugin.vote(tuple(hypotheses), context)
    if scores is None:
        return None
    valid = len(scores) == len(hypotheses) and all(map(isfinite, scores))
    _require(valid, f"it did not give one finite score for each hypothesis of {word!r}")
    return list(scores)


def _glossed(voter: FeatureVoter, learner: Learner, word: str) -> list[Sentence]:
    """Features are asked for only in glossing after a lesson, which checks them."""
    glossing = Learner.of(learner.settings, learner.model)
    glossing.teach("walks", parse="walk-s", gloss="walk-3SG")
    glossing.panel.feature_voters.append(WeightedVoter("checked", voter, 1.0, None))
    try:
        return glossing.gloss([Sentence((Token(word),), "a translation")])
    except PluginError as error:
        raise AssertionError(f"the plugin does not conform: {error}") from error


def _checked(word: str, proposal: Sequence[int] | Parse) -> object:
    if isinstance(proposal, Parse):
        try:
            return checked_parse(word, proposal)
        except ValueError as error:
            raise AssertionError(f"the plugin does not conform: {error}") from error
    cuts = tuple(proposal)
    valid = list(cuts) == sorted(set(cuts) & set(range(1, len(word))))
    _require(valid, f"{cuts} are not increasing offsets inside {word!r}")
    return cuts


def _cues(voter: CutVoter, learner: Learner, words: Sequence[str]) -> Any:
    """One row for each cue, and one column for each place inside the words."""
    if hasattr(voter, "cue_names"):
        return cues_in_1_0(voter, learner.model, words)
    view = _view(voter, learner, words)
    try:
        rows = dict(named_rows(voter, view))
    except ValueError as error:
        raise AssertionError(f"the plugin does not conform: {error}") from error
    cues = np.array(list(rows.values()), float).reshape(len(rows), len(view))
    _require(not np.isnan(cues).any(), "a cue is not a number")
    _require(list(rows) == cue_names(WeightedVoter("", voter, 1, None)), "its cues' names vary")
    return cues[:, view.inside]


def _view(voter: CutVoter, learner: Learner, words: Sequence[str]) -> CutView:
    if getattr(voter, "turn", "first") == "second":
        return _segmenter(learner).cut_votes(words).view
    return _segmenter(learner).view(words)


def _segmenter(learner: Learner) -> BoundarySegmenter:
    segmenter = learner.segmenter
    assert isinstance(segmenter, BoundarySegmenter)
    return segmenter
