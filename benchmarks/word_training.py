"""Trains one stage of the word finder: a semi-Markov conditional random field, by Adam."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from learner.arrays import Floats, Ints, sigmoid
from learner.kernels.word_lattice import WordLattice
from learner.wordfinder.weights import Network, Stage

_UTTERANCES_IN_BATCH = 32
# Added to the nodes' scores to find the path nearest the gold, which the lattice may have lost.
_PULL = 12.0
_NO_FLOOR = -1024.0


@dataclass(frozen=True)
class Recipe:
    boundary_units: int = 47
    word_units: int = 31
    steps: int = 8000
    rate: float = 0.006
    decay: float = 3e-4
    noise: float = 0.15
    seed: int = 0


@dataclass(frozen=True)
class Example:
    """An utterance's lattice. The first stage has no words, and no node for the end."""

    boundaries: Ints
    is_boundary: Floats
    words: Ints | None = None
    arcs: Ints | None = None


class _Learning:
    """One network under training. Its first unit is not rectified."""

    def __init__(self, sample: Ints, units: int, recipe: Recipe, random: np.random.Generator):
        self.recipe, self.random = recipe, random
        self.means = sample.mean(0).astype(np.float32)
        self.scales = 1 / (sample.std(0).astype(np.float32) + 4)
        features = len(self.means)
        self.parts = [
            random.normal(0, 0.7 * features**-0.5, (features, units)).astype(np.float32),
            np.zeros(units, np.float32),
            random.normal(0, 0.1, units).astype(np.float32),
        ]
        self.parts[0][:, 0], self.parts[2][0] = 0, 1
        self.floors = np.array([_NO_FLOOR] + [0] * (units - 1), np.float32)
        self.moments = [np.zeros((2, *part.shape), np.float32) for part in self.parts]
        self.noise = random.standard_normal(1 << 21, np.float32) * recipe.noise

    def forward(self, features: Ints) -> Floats:
        self.inputs = (features - self.means) * self.scales
        first = self.random.integers(len(self.noise) - self.inputs.size)
        self.inputs += self.noise[first : first + self.inputs.size].reshape(self.inputs.shape)
        self.units = np.maximum(self.inputs @ self.parts[0] + self.parts[1], self.floors)
        return (self.units @ self.parts[2]).astype(float)

    def backward(self, error: Floats, step: int) -> None:
        error, recipe = error.astype(np.float32), self.recipe
        back = (self.units > self.floors) * error[:, None]
        slopes = (
            self.inputs.T @ back * self.parts[2] + recipe.decay * self.parts[0],
            back.sum(0) * self.parts[2],
            error @ self.units + recipe.decay * self.parts[2],
        )
        rate = recipe.rate * min(step / 30, 1) * (1 - step / recipe.steps) * (1 - 0.99**step) ** 0.5
        for part, (mean, square), slope in zip(self.parts, self.moments, slopes, strict=True):
            mean += 0.1 * (slope - mean)
            square += 0.01 * (slope * slope + 1e-16 - square)
            part -= rate * mean / np.sqrt(square)
            if step % 20 == 0:
                # Decay takes unused weights toward subnormal numbers, which are very slow.
                part[np.abs(part) < 1e-7] = 1e-7

    def network(self) -> Network:
        """Without the units that decay has emptied, and with a last one that is always 1."""
        hidden, output = self.parts[0] * self.scales[:, None], self.parts[2]
        biases = self.parts[1] - self.means @ hidden
        used = np.abs(output) > 0.003
        exact = Network(
            np.column_stack([hidden[:, used], 0 * self.means]),
            np.append((self.floors - biases)[used], 1),
            np.append(output[used], biases[used] @ output[used]),
        )
        return Network.from_state(exact.to_state())


def train(examples: Sequence[Example], weights: Floats, recipe: Recipe) -> Stage:
    random = np.random.default_rng(recipe.seed)
    shape = recipe.steps, _UTTERANCES_IN_BATCH
    batches = random.choice(len(examples), shape, p=weights / weights.sum()).tolist()
    some = [examples[number] for batch in batches[:60] for number in batch]
    boundaries = _Learning(_joined(some, "boundaries"), recipe.boundary_units, recipe, random)
    words = None
    if some[0].words is not None:
        words = _Learning(_joined(some, "words"), recipe.word_units, recipe, random)
    for step, numbers in enumerate(batches, 1):
        batch = [examples[number] for number in numbers]
        scores = boundaries.forward(_joined(batch, "boundaries"))
        gold = _joined(batch, "is_boundary")
        if words is None:
            boundaries.backward((sigmoid(scores) - gold) / len(gold), step)
            continue
        starts = np.cumsum([0] + [len(each.boundaries) for each in batch[:-1]], dtype=np.int32)
        arcs = np.concatenate([e.arcs + start for e, start in zip(batch, starts, strict=True)])
        lattice, word_scores = (
            WordLattice(arcs, len(gold) + 1),
            words.forward(_joined(batch, "words")),
        )
        pulled, pulled_words = scores + _PULL * (2 * gold - 1), word_scores.copy()
        lattice.weigh(scores, word_scores)
        lattice.weigh(pulled, pulled_words)
        boundaries.backward((scores - pulled) / len(gold), step)
        words.backward((word_scores - pulled_words) / len(gold), step)
    return Stage(boundaries.network(), words and words.network())


def _joined(examples: Sequence[Example], name: str) -> Ints:
    return np.concatenate([getattr(each, name) for each in examples])
