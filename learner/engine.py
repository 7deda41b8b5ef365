"""The learner. It does no I/O and reads no clock; the command and the library both use it."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterable, Mapping, Sequence
from itertools import islice
from pathlib import Path
from typing import Any

from learner.analysis import Analysis, describe
from learner.arrays import State, sigmoid
from learner.corpus.batch import Batch
from learner.corpus.marking import mark_text
from learner.corpus.words import MAX_WORD_LENGTH, normalise, split_words
from learner.errors import InputError
from learner.grammar.grammar import Grammar
from learner.grammar.hypothesis import Cuts, cuts_of, marks_around
from learner.settings import Settings
from learner.stream import Stream

_UTTERANCES_AT_ONCE = 1000


class Learner:
    """Learns morphology from utterances, one at a time.

    `profile`, `config`, `language` and `settings` are the command's `--profile`, `--config`,
    `--language` and `--set`.
    """

    def __init__(
        self,
        profile: str | None = None,
        *,
        config: Path | str | None = None,
        language: str | None = None,
        settings: Mapping[str, Any] | None = None,
    ) -> None:
        from learner.configuration import configure

        overrides = {**(settings or {}), **({"language": language} if language else {})}
        checked = configure(profile, config, overrides)
        self._stream = Stream(checked, Grammar(checked.tape_tokens))

    def learn_one(self, utterance: str) -> None:
        """Count the utterance's words, and analyse and store the new ones."""
        self.learn_many([utterance])

    def learn_many(self, utterances: Iterable[str]) -> None:
        """The same result as `learn_one` on each, several times faster."""
        if isinstance(utterances, str):
            raise TypeError("learn_many takes many utterances; for one string, call learn_one")
        remaining = iter(utterances)
        while some := list(islice(remaining, _UTTERANCES_AT_ONCE)):
            deque(self._stream.feed(Batch.of(map(self._words, some))), maxlen=0)

    def consolidate(self) -> None:
        """Run every background task on all that is known, as the command does at end of input."""
        deque(self._stream.finish(), maxlen=0)

    def analyze(self, word: str) -> Analysis:
        """The analysis of a word, seen or unseen. It teaches the learner nothing."""
        return analyze_words(self._stream, [word])[0]

    def segment(self, text: str, marker: str = "@@ ") -> str:
        """The text with a marker at each cut, in its own spelling."""
        stream = self._stream
        spelling = stream.settings.spelling
        return mark_text(text, lambda words: cuts_for(stream, words), marker, spelling)

    def _words(self, utterance: str) -> list[str]:
        if not isinstance(utterance, str):
            raise TypeError(f"an utterance is a string, not {type(utterance).__name__}")
        words = split_words(utterance, self._stream.settings.spelling)
        return [word for word in words if len(word) <= MAX_WORD_LENGTH]


def stream_of(learner: Learner) -> Stream:
    """The working parts of a learner, for the daemon and the commands."""
    return learner._stream


def learner_of(stream: Stream) -> Learner:
    learner = Learner.__new__(Learner)
    learner._stream = stream
    return learner


def new_stream(settings: Settings) -> Stream:
    return Stream(settings, Grammar(settings.tape_tokens))


def analyze_words(stream: Stream, words: Sequence[str]) -> list[Analysis]:
    """Analyses of words as the user spelled them."""
    normal = [normalise(word, stream.settings.spelling) for word in words]
    if not all(normal):
        raise InputError("an empty word cannot be analysed")
    chosen = _choose(stream, normal)
    return [describe(stream.grammar, word, *chosen[word]) for word in normal]


def cuts_for(stream: Stream, words: Sequence[str]) -> list[Cuts]:
    """The cuts of normalised words, seen or unseen."""
    chosen = _choose(stream, words)
    return [cuts_of(chosen[word][0]) for word in words]


def lessons_carry_over(stream: Stream) -> bool:
    """Whether a lesson bears on other words than its own."""
    return bool(stream.election.cut_panel.seated)


def cut_probabilities(stream: Stream, words: Sequence[str]) -> list[list[float]]:
    """For each normalised word, the probability of a cut at each offset, 0 to its length."""
    votes = stream.election.cut_votes(words)
    probability = sigmoid(votes.log_odds)
    return [votes.by_offset(probability, number, 0.0) for number in range(len(words))]


def ask_words(stream: Stream, n: int, among: Iterable[str] | None = None) -> list[tuple[str, Cuts]]:
    """The words most worth teaching, each with the present guess."""
    grammar = stream.grammar
    pool = dict.fromkeys(grammar.store.words if among is None else among)
    chosen = _choose(stream, [word for word in pool if word not in grammar.lessons])
    doubtful = sorted(chosen, key=lambda word: (chosen[word][1], word))[:n]
    return [(word, cuts_of(chosen[word][0])) for word in doubtful]


def explain(stream: Stream, word: str) -> list[State]:
    """A fresh election for a normalised word: each hypothesis, its proposers and its votes."""
    return stream.election.explain(word) if len(word) <= MAX_WORD_LENGTH else []


def _choose(stream: Stream, words: Sequence[str]) -> dict[str, tuple[bytes, float]]:
    store = stream.grammar.store
    confidence = store.confidence
    chosen: dict[str, tuple[bytes, float]] = {}
    unseen = []
    for word in dict.fromkeys(words):
        if (number := store.index.get(word)) is not None:
            chosen[word] = store.marks[number], float(confidence[number])
        elif len(word) > MAX_WORD_LENGTH:
            chosen[word] = marks_around(len(word), (), 0), 0.0
        else:
            unseen.append(word)
    if unseen:
        marks, confidence = stream.election.elect(unseen)
        chosen.update(zip(unseen, zip(marks, confidence.tolist(), strict=True), strict=True))
    return chosen
