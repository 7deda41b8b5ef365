"""Trains a network that chooses among candidates, by Adam. It is seeded, so a fit repeats."""

from __future__ import annotations

import numpy as np

from learner.morphology.glossing.network import Choices, Network, errors

_CHOICES_IN_BATCH, _RATE, _DECAY, _NOISE = 128, 0.006, 1.0, 0.3


def train(choices: Choices, hidden: int, steps: int) -> Network:
    evidence, right, sizes = choices.evidence, choices.right, choices.sizes
    starts = np.cumsum(sizes) - sizes
    means, spreads = evidence.mean(0), evidence.std(0) + 0.1
    evidence = (evidence - means) / spreads
    random = np.random.default_rng(0)
    width = evidence.shape[1]
    inputs = (random.standard_normal((width, hidden + 1)) / width**0.5).astype(np.float32)
    inputs[:, 0] = 0
    bias = np.zeros(hidden + 1, np.float32)
    output = (0.1 * random.standard_normal(hidden)).astype(np.float32)
    weights = [inputs, bias, output]
    moments = [(np.zeros_like(own), np.zeros_like(own)) for own in weights]
    for step in range(1, steps + 1):
        chosen = random.integers(len(sizes), size=_CHOICES_IN_BATCH)
        firsts = np.cumsum(sizes[chosen]) - sizes[chosen]
        rows = np.repeat(starts[chosen] - firsts, sizes[chosen]) + np.arange(sizes[chosen].sum())
        # The same shift for all of a word's candidates, as between one language and another.
        shifts = _NOISE * random.standard_normal((len(chosen), width), np.float32)
        batch = evidence[rows] + np.repeat(shifts, sizes[chosen], 0)
        sums = batch @ inputs + bias
        units = np.maximum(sums[:, 1:], 0)
        error = errors(sums[:, 0] + units @ output, right[rows], firsts).astype(np.float32)
        error /= _CHOICES_IN_BATCH
        back = np.column_stack([error, error[:, None] * output * (units > 0)])
        rate = _RATE * min(1, 2 * (1 - step / steps) + 0.01)
        gradients = batch.T @ back, back.sum(0), error @ units
        for own, gradient, (mean, square) in zip(weights, gradients, moments, strict=True):
            mean += 0.1 * (gradient - mean)
            square += 0.01 * (gradient**2 - square)
            own -= rate * (mean / (np.sqrt(square / (1 - 0.99**step)) + 1e-6) + _DECAY * own)
    return Network(choices.names, means, inputs / spreads[:, None], bias, output)
