"""Small networks that choose one option of a group, and the optimiser that trains them."""

from collections.abc import Sequence
from functools import cache
from importlib.resources import files
from importlib.resources.abc import Traversable
from math import prod

import numpy as np

from learner.arrays import Floats, Ints

WEIGHTS_FILE = "forms-1.weights.npz"
# For each layer, its weights and its biases.
Network = Sequence[tuple[Floats, Floats]]
# One weighs each next edit, and one ranks whole forms.
Networks = tuple[Network, Network]


def activations(network: Network, features: Floats) -> list[Floats]:
    """Of every layer, the input first; a column for each option."""
    layers = [features]
    for weights, bias in network:
        summed = weights @ layers[-1]
        summed += bias[:, None]
        layers.append(summed if len(layers) == len(network) else np.maximum(summed, 0, out=summed))
    return layers


def log_softmax(scores: Floats, group: Ints) -> Floats:
    """Within each group. The groups are numbered from 0, in order."""
    starts = np.flatnonzero(np.diff(group, prepend=-1))
    scores = scores - np.maximum.reduceat(scores, starts)[group]
    normal: Floats = scores - np.log(np.add.reduceat(np.exp(scores), starts))[group]
    return normal


def log_probabilities(network: Network, features: Floats, group: Ints) -> Floats:
    return log_softmax(activations(network, features)[-1][0], group)


class Adam:
    """`weights` and `slopes` are views of two flat arrays, so that a step takes few calls."""

    def __init__(self, shapes: Sequence[tuple[int, ...]], steps: int, rate: float, decay: float):
        self._steps, self._rate, self._decay, self._done = steps, rate, decay, 0
        self._flat = np.zeros((4, sum(map(prod, shapes))), np.float32)
        edges = np.cumsum(list(map(prod, shapes)))[:-1]
        self.weights, self.slopes = (
            [part.reshape(shape) for part, shape in zip(np.split(row, edges), shapes, strict=True)]
            for row in self._flat[:2]
        )

    def step(self) -> None:
        weights, slope, mean, square = self._flat
        self._done += 1
        rate = self._rate * min(self._done / 20, 1) * (1 - self._done / self._steps)
        # Keeps the means out of the subnormal numbers, which are very slow.
        slope += 1e-12
        mean *= 0.9
        mean += slope
        square *= 0.99
        square += np.square(slope, out=slope)
        np.sqrt(square, out=slope)
        slope += 1e-4
        np.divide(mean, slope, out=slope)
        slope *= rate * (1 - 0.99**self._done) ** 0.5
        weights *= 1 - rate * self._decay
        weights -= slope


@cache
def shipped_networks() -> Networks:
    return networks_in(files(__package__) / WEIGHTS_FILE)


def networks_in(path: Traversable) -> Networks:
    with path.open("rb") as file, np.load(file) as stored:
        arrays = [stored[name].astype(np.float32) for name in stored.files]
    layers = list(zip(arrays[::2], arrays[1::2], strict=True))
    return layers[: len(layers) // 2], layers[len(layers) // 2 :]
