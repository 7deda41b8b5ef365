"""Trains one stage's network on labelled cuts. It is seeded, so a fit can be repeated.

The optimiser is Adam on small noisy batches, which scipy does not have: the noise is what keeps
the network from learning its few languages by heart.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from math import prod

import numpy as np
from scipy.linalg import block_diag

from learner.arrays import Flags, Floats, Ints, sigmoid
from learner.segment.boundary.network import Network, on_grid
from learner.segment.boundary.weights import STEPS

_WORDS_IN_BATCH, _RATE = 64, 0.006
# So many of a batch's words are taken as if written backwards.
_MIRRORED = 19
# The linear votes also answer for their own errors, so that each can be read by itself.
_ALONE = 0.2
# In steps; added to a cue's spread, so that one which the gold hardly shows gets no huge weight.
_LEAST_SPREAD = 4


@dataclass(frozen=True)
class Recipe:
    hidden: int = 32
    near: int = 16
    steps: int = 2500
    decay: float = 1e-3
    noise: float = 0.3
    seed: int = 0
    # In the mean of a stage's networks.
    share: float = 1.0
    # Factors for the weights of the samples whose names match these patterns.
    emphasis: Mapping[str, float] = field(default_factory=dict)


@dataclass(frozen=True)
class Examples:
    """The slots of some words. `cues` has one row for each slot; `weights` is by word."""

    cues: Ints
    labels: Floats
    allowed: Flags
    lengths: Ints
    weights: Floats


def train(parts: Sequence[Examples], names: Sequence[str], recipe: Recipe) -> Network:
    columns = zip(*(vars(part).values() for part in parts), strict=True)
    examples = Examples(*map(np.concatenate, columns))
    random = np.random.default_rng(recipe.seed)
    batches = _Batches(examples, names, recipe, random)
    model = _Model(len(names), recipe, random)
    mean, square = np.zeros_like(model.weights), np.zeros_like(model.weights)
    for step, words in enumerate(batches.words, 1):
        slope = model.slope(*batches.draw(words))
        mean += 0.1 * (slope - mean)
        square += 0.01 * (slope * slope + 1e-16 - square)
        rate = _RATE * min(step / 30, 1) * (1 - step / recipe.steps) * (1 - 0.99**step) ** 0.5
        model.weights -= rate * mean / np.sqrt(square)
        if step % 20 == 0:
            # Decay takes unused weights toward subnormal numbers, which are very slow.
            model.weights[np.abs(model.weights) < 1e-7] = 1e-7
    return model.network(names, batches.means, batches.scales)


def mirror_image(name: str) -> str:
    swapped = name.replace(".left_", ".right_")
    return swapped if swapped != name else name.replace(".right_", ".left_")


class _Batches:
    def __init__(
        self, examples: Examples, names: Sequence[str], recipe: Recipe, random: np.random.Generator
    ) -> None:
        self._examples, self._random = examples, random
        lengths, weights = examples.lengths, examples.weights * (examples.lengths > 1)
        self._starts = np.cumsum(lengths + 1) - lengths - 1
        self._mirror = [names.index(mirror_image(name)) for name in names]
        shape = recipe.steps, _WORDS_IN_BATCH
        self.words = random.choice(len(lengths), shape, p=weights / weights.sum())
        some = self.words[:300].ravel()
        cues = examples.cues[self._starts[some] + random.integers(1, lengths[some])]
        cues = np.concatenate([cues, cues[:, self._mirror]], dtype=np.float32)
        self.means, self.scales = np.rint(cues.mean(0)), 1 / (cues.std(0) + _LEAST_SPREAD)
        self._noise = random.standard_normal(1 << 21, np.float32) * recipe.noise

    def draw(self, words: Ints) -> tuple[Floats, Floats, Floats]:
        """Standardised cues with noise, labels and a mask, for each slot but one of each word."""
        examples, lengths = self._examples, self._examples.lengths[words]
        ends = np.cumsum(lengths)
        slots = np.repeat(self._starts[words] - ends + lengths, lengths) + np.arange(ends[-1])
        mirrored = slice(ends[-_MIRRORED - 1], None)
        slots[mirrored] = slots[mirrored][::-1] + 1
        steps = examples.cues[slots]
        steps[mirrored] = steps[mirrored][:, self._mirror]
        cues = steps.astype(np.float32)
        cues -= self.means
        cues *= self.scales
        first = self._random.integers(len(self._noise) - cues.size)
        cues += self._noise[first : first + cues.size].reshape(cues.shape)
        return cues, examples.labels[slots], examples.allowed[slots].astype(np.float32)


class _Model:
    """The arrays of a `Network`, transposed, as views of one vector of weights."""

    def __init__(self, cues: int, recipe: Recipe, random: np.random.Generator) -> None:
        self._shapes = {
            "linear": (cues,),
            "hidden": (cues, recipe.hidden),
            "near": (recipe.hidden, 3 * recipe.near),
            "hidden_output": (recipe.hidden,),
            "near_output": (recipe.near,),
            "intercept": (1,),
            "hidden_bias": (recipe.hidden,),
            "near_bias": (recipe.near,),
        }
        size = sum(map(prod, self._shapes.values()))
        self.weights, self._slope, self._decay = np.zeros((3, size), np.float32)
        self._part, self._part_slope = self._parts(self.weights), self._parts(self._slope)
        spreads = (0, cues**-0.5, (3 * recipe.hidden) ** -0.5, 0.08, 0.12)
        for (name, decay), spread in zip(self._parts(self._decay).items(), spreads, strict=False):
            self._part[name][:] = random.normal(0, spread, decay.shape)
            decay[:] = recipe.decay
        self._part["intercept"][:] = -1.5

    def _parts(self, flat: Floats) -> dict[str, Floats]:
        pieces = np.split(flat, np.cumsum([prod(shape) for shape in self._shapes.values()])[:-1])
        return {n: p.reshape(s) for (n, s), p in zip(self._shapes.items(), pieces, strict=True)}

    def slope(self, cues: Floats, labels: Floats, mask: Floats) -> Floats:
        """Of the cross-entropy and the decay, by back-propagation."""
        part, slope, width = self._part, self._part_slope, len(self._part["near_bias"])
        hidden = np.maximum(cues @ part["hidden"] + part["hidden_bias"], 0) * mask[:, None]
        sent = hidden @ part["near"]
        near = sent[:, :width] + part["near_bias"]
        near[1:] += sent[:-1, width:-width]
        near[:-1] += sent[1:, -width:]
        np.maximum(near, 0, out=near)
        linear = cues @ part["linear"] + part["intercept"]
        total = linear + hidden @ part["hidden_output"] + near @ part["near_output"]
        share = mask / (mask.sum() + 1)
        error = (sigmoid(total) - labels) * share
        linear_error = error + _ALONE * (sigmoid(linear) - labels) * share
        near_error = np.outer(error, part["near_output"]) * (near > 0)
        sent_error = np.zeros_like(sent)
        sent_error[:, :width] = near_error
        sent_error[:-1, width:-width] = near_error[1:]
        sent_error[1:, -width:] = near_error[:-1]
        hidden_error = sent_error @ part["near"].T + np.outer(error, part["hidden_output"])
        hidden_error *= hidden > 0
        slope["linear"][:], slope["intercept"][:] = linear_error @ cues, linear_error.sum()
        slope["hidden"][:], slope["hidden_bias"][:] = cues.T @ hidden_error, hidden_error.sum(0)
        slope["near"][:], slope["near_bias"][:] = hidden.T @ sent_error, near_error.sum(0)
        slope["hidden_output"][:], slope["near_output"][:] = error @ hidden, error @ near
        return self._slope + self._decay * self.weights

    def network(self, names: Sequence[str], means: Floats, scales: Floats) -> Network:
        """Without the units that decay has emptied."""
        part = self._part
        hidden = np.abs(part["hidden"]).max(0) > 0.005
        near = np.abs(part["near_output"]) > 0.005
        arrays = {
            "means": means,
            "linear": part["linear"] * scales,
            "intercept": part["intercept"],
            "hidden": part["hidden"].T[hidden] * scales,
            "hidden_bias": part["hidden_bias"][hidden],
            "near": part["near"][hidden].T[np.tile(near, 3)],
            "near_bias": part["near_bias"][near],
            "hidden_output": part["hidden_output"][hidden],
            "near_output": part["near_output"][near],
        }
        return Network(tuple(names), **{k: on_grid(v, STEPS[k]) for k, v in arrays.items()})


def mean_of(networks: Sequence[Network], shares: Sequence[float]) -> Network:
    """One network whose log-odds are a weighted mean of theirs: their units side by side."""
    means, pairs = (
        networks[0].means,
        list(zip(np.divide(shares, sum(shares)), networks, strict=True)),
    )
    blocks = zip(*(np.split(network.near, 3) for network in networks), strict=True)
    arrays = {
        "means": means,
        "linear": np.sum([k * n.linear for k, n in pairs], 0),
        "intercept": np.sum(
            [k * (n.intercept + n.linear @ (means - n.means)) for k, n in pairs], 0
        ),
        "hidden": np.vstack([n.hidden for n in networks]),
        "hidden_bias": np.hstack([n.hidden_bias + n.hidden @ (means - n.means) for n in networks]),
        "near": np.vstack([block_diag(*own) for own in blocks]),
        "near_bias": np.hstack([n.near_bias for n in networks]),
        "hidden_output": np.hstack([k * n.hidden_output for k, n in pairs]),
        "near_output": np.hstack([k * n.near_output for k, n in pairs]),
    }
    return Network(networks[0].cues, **{k: on_grid(v, STEPS[k]) for k, v in arrays.items()})
