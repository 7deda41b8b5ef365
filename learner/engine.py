"""The learner. It does no I/O and reads no clock; the command and the library both use it."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterable, Mapping, Sequence
from itertools import islice
from pathlib import Path
from typing import Any
from warnings import warn

from learner.analysis import Analysis, describe
from learner.arrays import State
from learner.corpus.batch import Batch
from learner.corpus.marking import mark_text
from learner.corpus.words import MAX_WORD_LENGTH, split_words, stored_form
from learner.errors import InputError
from learner.grammar.grammar import Grammar
from learner.grammar.hypothesis import Cuts, cut_word, cuts_of, uncut_marks
from learner.legacy import settings as legacy
from learner.settings import Settings, resumed
from learner.stream import Stream

_UTTERANCES_AT_ONCE = 1000
# `ask` looks at the commonest words alone.
_MOST_CANDIDATES = 20_000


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
        spelling, known = stream.settings.spelling, stream.grammar.store.index
        return mark_text(text, lambda words: cuts_for(stream, words), marker, spelling, known)

    def teach(self, word: str, morphs: Sequence[str]) -> None:
        """Cut the word into these morphs from now on, and other words in their light."""
        from learner.corpus.notation import lesson

        if isinstance(morphs, str):
            raise TypeError('teach takes a list of morphs, as in teach("walked", ["walk", "ed"])')
        self._stream.teach(dict([lesson(word, morphs, self._stream.settings.spelling)]))
        if not lessons_carry_over(self._stream):
            warn("under these settings a lesson holds for its own word alone", stacklevel=2)

    def ask(self, n: int = 20) -> list[tuple[str, tuple[str, ...]]]:
        """The n words most worth teaching, each with its present morphs."""
        if n < 0:
            raise ValueError("ask takes a number of words, 0 or more")
        return [(word, cut_word(word, cuts)) for word, cuts in ask_words(self._stream, n)]

    def __getstate__(self) -> State:
        """Plain data, so that a copy shares nothing, and a pickle names no inner class."""
        stream = self._stream
        return vars(self) | {"_stream": (stream.to_state(), stream.settings.to_state())}

    def __setstate__(self, state: State) -> None:
        stream, settings = state["_stream"]
        vars(self).update(state, _stream=Stream.from_state(stream, Settings.from_state(settings)))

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
    if (settings := resumed(stream.settings)) != stream.settings:
        learner._stream = Stream.from_state(stream.to_state(), settings)
        learner._stream.reconsider()
    return learner


def new_stream(settings: Settings) -> Stream:
    return Stream(settings, Grammar(settings.tape_tokens))


def analyze_words(stream: Stream, words: Sequence[str]) -> list[Analysis]:
    """Analyses of words as the user spelled them."""
    normal = [_stored_form(stream, word) for word in words]
    if not all(normal):
        raise InputError("an empty word cannot be analysed")
    chosen = _choose(stream, normal)
    return [describe(stream.grammar, word, *chosen[word]) for word in normal]


def cuts_for(stream: Stream, words: Sequence[str]) -> list[Cuts]:
    """The cuts of normalised words, seen or unseen."""
    chosen = _choose(stream, words)
    return [cuts_of(chosen[word][0]) for word in words]


def lessons_carry_over(stream: Stream) -> bool:
    """Whether a lesson bears on other words than its own, now or from the next round on."""
    return stream.election.has_cut_voters and stream.settings.weights != legacy.WEIGHTS


def alternatives(stream: Stream, words: Sequence[str], n: int) -> list[list[tuple[Cuts, float]]]:
    """For each normalised word, up to n analyses with their probabilities, the chosen one first."""
    from learner.voting.alternatives import likeliest

    sure, doubtful = _by_certainty(stream, words)
    found = likeliest(stream.election, doubtful, n)
    return [found[word] if word in found else [(sure[word], 1.0)] for word in words]


def cut_probabilities(stream: Stream, words: Sequence[str]) -> list[list[float]]:
    """For each normalised word, the probability of a cut at each offset, 0 to its length."""
    from learner.voting.alternatives import cut_probabilities

    sure, doubtful = _by_certainty(stream, words)
    found = cut_probabilities(stream.election, doubtful)
    found |= {w: [float(cut in cuts) for cut in range(len(w) + 1)] for w, cuts in sure.items()}
    return [found[word] for word in words]


def _by_certainty(stream: Stream, words: Sequence[str]) -> tuple[dict[str, Cuts], dict[str, Cuts]]:
    """The chosen cuts of the words that can have no others, and of the rest."""
    chosen = dict(zip(words, cuts_for(stream, words), strict=True))
    sure = [
        word for word in chosen if word in stream.grammar.lessons or len(word) > MAX_WORD_LENGTH
    ]
    return {word: chosen.pop(word) for word in sure}, chosen


def ask_words(stream: Stream, n: int, among: Iterable[str] | None = None) -> list[tuple[str, Cuts]]:
    """The words most worth teaching, each with the present guess."""
    from learner.voting.asking import most_worth_teaching

    store, lessons = stream.grammar.store, stream.grammar.lessons
    pool = store.words if among is None else dict.fromkeys(among)
    words = [word for word in pool if word not in lessons and 0 < len(word) <= MAX_WORD_LENGTH]
    if len(words) > _MOST_CANDIDATES:
        words = sorted(words, key=store.frequency, reverse=True)[:_MOST_CANDIDATES]
    if stream.election.has_cut_voters:
        asked = most_worth_teaching(stream.election, sorted(words), n)
    else:
        chosen = _choose(stream, words)
        asked = sorted(words, key=lambda word: (chosen[word][1], word))[:n]
    return list(zip(asked, cuts_for(stream, asked), strict=True))


def explain(stream: Stream, word: str) -> list[State]:
    """A fresh election for a normalised word: each hypothesis, its proposers and its votes."""
    from learner.voting.explanation import hypotheses

    return hypotheses(stream.election, word) if len(word) <= MAX_WORD_LENGTH else []


def reasons(stream: Stream, word: str) -> list[str]:
    """Why a normalised word is cut as it is, in sentences."""
    from learner.voting.explanation import reasons

    if word in stream.grammar.lessons:
        return [f"{word} is cut as it was taught."]
    if len(word) > MAX_WORD_LENGTH:
        return [f"A word of over {MAX_WORD_LENGTH} letters stays whole."]
    return reasons(stream.election, word, cuts_for(stream, [word])[0])


def _stored_form(stream: Stream, word: str) -> str:
    return stored_form(word, stream.settings.spelling, stream.grammar.store.index)


def _choose(stream: Stream, words: Sequence[str]) -> dict[str, tuple[bytes, float]]:
    store = stream.grammar.store
    confidence = store.confidence
    chosen: dict[str, tuple[bytes, float]] = {}
    unseen = []
    for word in dict.fromkeys(words):
        if (number := store.index.get(word)) is not None:
            chosen[word] = store.marks[number], float(confidence[number])
        elif len(word) > MAX_WORD_LENGTH:
            chosen[word] = uncut_marks(len(word)), 0.0
        else:
            unseen.append(word)
    if unseen:
        marks, confidence = stream.election.elect(unseen)
        chosen.update(zip(unseen, zip(marks, confidence.tolist(), strict=True), strict=True))
    return chosen
