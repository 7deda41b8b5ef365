"""What some utterances say about word boundaries, and the stages that weigh it.

The first stage reads counts of substrings. Each later one also reads the words that the stage
before it believes in, over all utterances. No stage reads its own output, so an early mistake
cannot feed on itself. An utterance is always judged with its own counts left out.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass

import numpy as np

from learner.arrays import Floats, Ints
from learner.grammar.letters import Letters
from learner.kernels.substrings import Substrings
from learner.kernels.word_features import WordFeatures
from learner.kernels.word_lattice import WordLattice
from learner.wordfinder.weights import Stage

LONGEST_UTTERANCE = 256
# A belief is the log-odds of a boundary, in eighths.
SURE = 127
# The words of a taught utterance count as if they had been found in so many.
_TAUGHT_WEIGHT = 4


@dataclass(slots=True)
class Utterance:
    """`letters` are numbers above 1. `beliefs` has a row for each stage, and a column an offset."""

    letters: Ints
    beliefs: Ints
    times: int = 0
    is_taught: bool = False

    @classmethod
    def unread(cls, letters: Ints, stages: int) -> Utterance:
        beliefs = np.full((stages, len(letters) + 1), -SURE, np.int8)
        beliefs[:, 0] = beliefs[:, -1] = SURE
        return cls(letters, beliefs)


def vowels_of(utterances: Iterable[Utterance]) -> dict[int, int]:
    """How much each letter is a vowel, from -64 to 64."""
    edge = np.zeros(1, np.int32)
    text = np.concatenate([edge, *(part for each in utterances for part in (each.letters, edge))])
    alphabet, numbers = np.unique(text, return_inverse=True)
    letters = Letters(numbers)
    vowelness = np.rint(64 * letters.vowelness[letters.numbers(np.arange(len(alphabet)))])
    if vowelness.max() <= 0 or vowelness.min() >= 0:
        return {}
    # `Letters` takes the class of fewer, commoner letters for the vowels. That fails where there
    # are many diphthongs, so it is weighed against the liking of all languages for onsets.
    counts, firsts = (
        np.bincount(n, minlength=len(alphabet)) for n in (numbers, numbers[1:][text[:-1] == 0])
    )
    merits = [
        np.log(counts[side] @ counts[side] / counts[side].sum() ** 2)
        + 2 * (counts[side].sum() / counts[1:].sum() - firsts[side].sum() / firsts.sum())
        for side in (vowelness > 0, vowelness < 0)
    ]
    vowelness *= 1 if merits[0] >= merits[1] else -1
    return {int(a): int(v) for a, v in zip(alphabet, vowelness, strict=True) if v}


class Evidence:
    """Not for two threads at once: the kernels work on one current utterance."""

    def __init__(self, stages: int, vowels: Mapping[int, int]) -> None:
        self._believed = range(stages - 1)
        self.table = Substrings(LONGEST_UTTERANCE, stages - 1)
        for letter, vowelness in vowels.items():
            self.table.set_vowelness(letter, vowelness)
        self.features = features = WordFeatures(self.table, LONGEST_UTTERANCE)
        self._lattice = WordLattice(features.arcs, LONGEST_UTTERANCE + 1)
        self.first, self.boundaries, self.words = (
            np.asarray(rows) for rows in (features.first, features.boundaries, features.words)
        )

    def add(self, utterance: Utterance) -> None:
        self.table.locate(utterance.letters.data, True)
        self.table.count_alone(utterance.times)
        self._count(utterance, 1)

    def remove(self, utterance: Utterance) -> None:
        self.table.locate(utterance.letters.data, True)
        self.table.count_alone(-utterance.times)
        self._count(utterance, -1)

    def repeat(self, utterance: Utterance) -> None:
        """A counted utterance is heard once more."""
        utterance.times += 1
        self.table.locate(utterance.letters.data, True)
        self.table.count_alone(1)

    @contextmanager
    def without(self, utterance: Utterance) -> Iterator[None]:
        """Make a counted utterance the current one, and leave one hearing of it out meanwhile."""
        self.table.locate(utterance.letters.data, True)
        self.table.count_alone(-min(utterance.times, 1))
        self._count(utterance, -1)
        try:
            yield
        finally:
            self.table.count_alone(min(utterance.times, 1))
            self._count(utterance, 1)

    def judge_unseen(self, utterance: Utterance, stages: Sequence[Stage]) -> None:
        self.table.locate(utterance.letters.data, False)
        self.judge(utterance, stages)

    def judge(self, utterance: Utterance, stages: Sequence[Stage], start: int = 0) -> None:
        """Set the current utterance's beliefs, from the stage numbered `start` on."""
        beliefs, features = utterance.beliefs, self.features
        features.describe_letters()
        for number in range(start, len(stages)):
            stage = stages[number]
            if stage.words is None:
                odds = stage.boundaries(self.first[: len(utterance.letters) - 1])
                beliefs[number, 1:-1] = np.minimum(np.maximum(np.rint(8 * odds), -SURE), SURE)
                continue
            beliefs[number] = beliefs[number - 1]
            nodes, arcs = features.describe_lattice(number - 1, beliefs[number].data)
            if nodes > 1:
                chances: Floats = stage.boundaries(self.boundaries[:nodes])
                # The last node is the end of the utterance, and its row holds old features.
                chances[-1] = 0
                self._lattice.weigh(chances.data, stage.words(self.words[:arcs]).data)
                features.believe(chances.data, beliefs[number].data)

    def _count(self, utterance: Utterance, sign: int) -> None:
        self.table.count(sign)
        weight = _TAUGHT_WEIGHT if utterance.is_taught else 1
        for stage in self._believed:
            self.table.count_words(stage, utterance.beliefs[stage].data, weight, sign)
