"""What the words show about their letters: which go together, and which are vowels."""

import numpy as np

from learner.arrays import Floats, Ints

_MAX_LETTERS = 200


class Letters:
    """Numbers the commonest letters from 2; 0 is a word's edge and 1 any other letter."""

    def __init__(self, text: Ints) -> None:
        frequency = np.bincount(text, minlength=1)
        frequency[0] = 0
        present = np.flatnonzero(frequency)
        common = present[np.argsort(-frequency[present], kind="stable")][:_MAX_LETTERS]
        self.size = len(common) + 2
        self._number = np.ones(len(frequency) + 1, np.intp)
        self._number[0] = 0
        self._number[common] = np.arange(2, self.size)
        numbers = self.numbers(text)
        pairs = self.count_pairs(np.roll(numbers, 1), numbers)
        by_chance = np.outer(pairs.sum(1), pairs.sum(0)) / max(pairs.sum(), 1)
        # Pointwise mutual information of each letter with the next.
        self.attraction: Floats = np.log((pairs + 1) / (by_chance + 1))
        self.vowelness = np.append([0.0, 0.0], _vowelness(pairs[2:, 2:]))

    def numbers(self, text: Ints) -> Ints:
        return self._number.take(text, mode="clip")

    def count_pairs(self, first: Ints, second: Ints) -> Floats:
        counts = np.bincount(first * self.size + second, minlength=self.size**2)
        return counts.reshape(self.size, self.size).astype(float)


def _vowelness(pairs: Floats) -> Floats:
    """Near 1 for vowels and −1 for consonants: the two classes that alternate most."""
    adjacent = pairs + pairs.T
    np.fill_diagonal(adjacent, 0)
    if adjacent.sum() < 200:
        return np.zeros(len(pairs))
    degree = adjacent.sum(1) + 5
    _, vectors = np.linalg.eigh(adjacent / np.sqrt(np.outer(degree, degree)))
    side = vectors[:, 0] * np.sqrt(degree.sum() / degree)
    # Vowels are fewer, so a letter drawn from them is commoner than one drawn from the rest.
    first, second = (degree * (side > 0), degree * (side <= 0))
    if (first @ first) * second.sum() < (second @ second) * first.sum():
        side = -side
    vowelness: Floats = np.tanh(2 * side).round(6)
    return vowelness
