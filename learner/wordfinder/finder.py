"""Finds the words of each utterance as it comes, and goes over the earlier ones again.

The finder remembers the latest distinct utterances. A pass judges each of them again, a few for
every new one, so the work stays linear and comes in small steps. When a pass ends, it says how
the counts of words have moved, and forgets the oldest utterances.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from itertools import accumulate, pairwise
from threading import Lock

import numpy as np

from learner.arrays import Ints, State, join_words, unjoin_words
from learner.corpus.spelling import Spelling
from learner.corpus.words import MAX_WORD_LENGTH
from learner.wordfinder import weights
from learner.wordfinder.correction import Correction
from learner.wordfinder.evidence import LONGEST_UTTERANCE, SURE, Evidence, Utterance, vowels_of
from learner.wordfinder.letters import Alphabet, numbered

# Letters that are judged again for each new one.
_PACE = 1.5
# Judging an utterance costs as much as so many more letters, and so does keeping it.
_OVERHEAD = 8
# A boundary needs a probability of 0.35, which gave the best mean over left-out languages.
_THRESHOLD = -5
# The correction is fitted on the latest so many taught utterances.
_MOST_CORRECTING = 1000


class WordFinder:
    """`memory` is the number of letters that it keeps when a pass ends."""

    def __init__(self, spelling: Spelling, memory: int, state: State | None = None) -> None:
        self._memory = memory
        self._lock = Lock()
        self.alphabet = Alphabet(spelling, state and state["alphabet"])
        self._weights = str(state["weights"]) if state else weights.SHIPPED
        self._stages = weights.load(self._weights)
        # By their letters with spaces between, oldest first.
        self._utterances: dict[str, Utterance] = {}
        # What the pass has still to judge, last first, and how many letters it may judge now.
        self._waiting: list[str] = []
        self._credit = 0.0
        # The words that were given out for the remembered utterances.
        self._counted: Counter[str] = Counter()
        self._vowels: dict[int, int] = {}
        self._correction = Correction.from_state(state and state["correction"])
        # Whether nothing was heard or taught since `settle`.
        self.is_settled = True
        if state:
            self._restore(state)

    def hear(self, phrase: str) -> list[str]:
        """The words of a normalised phrase, which is learned from."""
        self.alphabet.observe(phrase)
        self.is_settled = False
        return self._in_pieces(self.alphabet.letters(phrase), self._hear)

    def find(self, phrase: str) -> list[str]:
        """The words of a normalised phrase, which leaves no trace."""
        with self._lock:
            return self._in_pieces(self.alphabet.letters(phrase), self._find)

    def teach(self, utterances: Sequence[Sequence[str]]) -> None:
        """Each has these words from now on, and is never forgotten."""
        for words in utterances:
            for piece in _short_runs([self.alphabet.letters(word) for word in words]):
                self._teach(piece)
        self._correct()
        self.is_settled = False

    def take_back(self, phrase: str) -> None:
        """Undo one hearing. The counts move when the pass ends."""
        utterance = self._utterances.get(" ".join(self.alphabet.letters(phrase)))
        if utterance and utterance.times:
            self._evidence.remove(utterance)
            utterance.times -= 1
            self._evidence.add(utterance)
            self.is_settled = False

    @property
    def pass_is_over(self) -> bool:
        return self._credit > 0 and not self._waiting

    def end_pass(self) -> dict[str, int]:
        """Gives the change in the count of each word, and starts the next pass."""
        self._correct()
        moves = self._recount()
        room, kept = self._memory, []
        for key, utterance in reversed(self._utterances.items()):
            room -= (len(utterance.letters) + _OVERHEAD) * (not utterance.is_taught)
            if utterance.is_taught or (room >= 0 and utterance.times):
                kept.append(key)
        if len(kept) < len(self._utterances):
            self._utterances = {key: self._utterances[key] for key in reversed(kept)}
            self._recount()
        self._vowels = vowels_of(self._utterances.values())
        vars(self).pop("_evidence", None)
        self._waiting, self._credit = kept, 0.0
        return moves

    def settle(self) -> dict[str, int]:
        """A whole pass at once, as at the end of the input."""
        for utterance in self._utterances.values():
            self._judge(utterance)
        self.is_settled = True
        return self.end_pass()

    @cached_property
    def _evidence(self) -> Evidence:
        """Follows from the utterances and the vowels, and so is not stored."""
        evidence = Evidence(len(self._stages), self._vowels)
        for utterance in self._utterances.values():
            evidence.add(utterance)
        return evidence

    def _in_pieces(self, letters: list[str], read: Callable[[list[str]], list[str]]) -> list[str]:
        """A long phrase is parted at the surest boundary in the latter half of each stretch."""
        words, start = [], 0
        while len(letters) - start > LONGEST_UTTERANCE:
            beliefs = self._unseen(letters[start : start + LONGEST_UTTERANCE]).beliefs[-1]
            first = LONGEST_UTTERANCE // 2
            end = start + first + int(beliefs[first:-16].argmax())
            words += read(letters[start:end])
            start = end
        return words + read(letters[start:]) if letters else words

    def _hear(self, letters: list[str]) -> list[str]:
        key, evidence = " ".join(letters), self._evidence
        if utterance := self._utterances.get(key):
            evidence.repeat(utterance)
            # Between passes, a common utterance is judged again each time its count has doubled.
            if utterance.times.bit_count() == 1:
                self._judge(utterance)
        else:
            utterance = self._utterances[key] = self._unseen(letters)
            utterance.times = 1
            evidence.add(utterance)
            self._credit += _PACE * (len(letters) + _OVERHEAD)
        words = self._words(letters, utterance)
        self._counted.update(words)
        while self._waiting and self._credit > 0:
            earlier = self._utterances[self._waiting.pop()]
            self._credit -= len(earlier.letters) + _OVERHEAD
            self._judge(earlier)
        return words

    def _find(self, letters: list[str]) -> list[str]:
        return self._words(
            letters, self._utterances.get(" ".join(letters)) or self._unseen(letters)
        )

    def _unseen(self, letters: list[str]) -> Utterance:
        utterance = Utterance.unread(numbered(letters), len(self._stages))
        self._evidence.judge_unseen(utterance, self._stages)
        return utterance

    def _judge(self, utterance: Utterance) -> None:
        if not utterance.is_taught:
            with self._evidence.without(utterance):
                self._evidence.judge(utterance, self._stages)

    def _words(self, letters: list[str], utterance: Utterance) -> list[str]:
        beliefs = utterance.beliefs[-1]
        if not utterance.is_taught:
            beliefs = self._correction.applied(utterance.letters, beliefs)
        offsets = pairwise((beliefs > _THRESHOLD).nonzero()[0].tolist())
        return [word for start, end in offsets for word in _storable(letters, beliefs, start, end)]

    def _recount(self) -> dict[str, int]:
        before, self._counted = self._counted, Counter()
        for key, utterance in self._utterances.items():
            for word in self._words(key.split(" "), utterance) if utterance.times else ():
                self._counted[word] += utterance.times
        changes = ((word, self._counted[word] - before[word]) for word in before | self._counted)
        return {word: change for word, change in sorted(changes) if change}

    def _teach(self, words: list[list[str]]) -> None:
        letters = [letter for word in words for letter in word]
        key, evidence = " ".join(letters), self._evidence
        taught = Utterance.unread(numbered(letters), len(self._stages))
        taught.beliefs[:, list(accumulate(map(len, words)))], taught.is_taught = SURE, True
        if earlier := self._utterances.pop(key, None):
            evidence.remove(earlier)
            taught.times = earlier.times
        self._utterances[key] = taught
        evidence.add(taught)

    def _correct(self) -> None:
        taught = [each for each in self._utterances.values() if each.is_taught]
        cases = []
        for utterance in taught[-_MOST_CORRECTING:]:
            guess = Utterance.unread(utterance.letters, len(self._stages))
            with self._evidence.without(utterance):
                self._evidence.judge(guess, self._stages)
            cases.append((utterance.letters, guess.beliefs[-1], utterance.beliefs[-1]))
        if cases:
            self._correction = Correction.fitted(cases)

    def to_state(self) -> State:
        utterances = self._utterances.values()
        number = {key: number for number, key in enumerate(self._utterances)}
        return {
            "weights": self._weights,
            "alphabet": self.alphabet.to_state(),
            "utterances": join_words(list(self._utterances)),
            "beliefs": b"".join(each.beliefs.tobytes() for each in utterances),
            "times": np.array([each.times for each in utterances], np.int64),
            "taught": np.array([each.is_taught for each in utterances], np.bool_),
            "waiting": np.array([number[key] for key in self._waiting], np.int32),
            "credit": self._credit,
            "counted": dict(sorted(self._counted.items())),
            "vowels": sorted(map(list, self._vowels.items())),
            "correction": self._correction.to_state(),
            "is_settled": self.is_settled,
        }

    def _restore(self, state: State) -> None:
        keys, start = unjoin_words(state["utterances"]), 0
        beliefs = np.frombuffer(state["beliefs"], np.int8).copy()
        columns = zip(keys, state["times"].tolist(), state["taught"].tolist(), strict=True)
        for key, times, is_taught in columns:
            letters = numbered(key.split(" "))
            end = start + len(self._stages) * (len(letters) + 1)
            own = beliefs[start:end].reshape(len(self._stages), len(letters) + 1)
            # The kernels check no bounds.
            edges = own[:, :: len(letters)].tobytes()
            if len(letters) > LONGEST_UTTERANCE or set(edges) != {SURE} or times < 0:
                raise ValueError("an utterance of the word finder is malformed")
            self._utterances[key], start = Utterance(letters, own, times, is_taught), end
        self._waiting = [keys[number] for number in state["waiting"].tolist()]
        self._credit = float(state["credit"])
        self._counted = Counter({str(word): int(n) for word, n in state["counted"].items()})
        self._vowels = {int(letter): int(vowelness) for letter, vowelness in state["vowels"]}
        self.is_settled = bool(state["is_settled"])


def _storable(letters: list[str], beliefs: Ints, start: int, end: int) -> Iterator[str]:
    """A word that is too long to be stored is parted at its likeliest boundary."""
    if len(word := "".join(letters[start:end])) <= MAX_WORD_LENGTH:
        yield word
        return
    middle = start + 1 + int(beliefs[start + 1 : end].argmax())
    yield from _storable(letters, beliefs, start, middle)
    yield from _storable(letters, beliefs, middle, end)


def _short_runs(words: list[list[str]]) -> Iterator[list[list[str]]]:
    run: list[list[str]] = []
    for word in words:
        if sum(map(len, run)) + len(word) > LONGEST_UTTERANCE:
            yield run
            run = []
        run.append(word)
    yield run
