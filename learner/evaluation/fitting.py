"""The two models that `tune` fits to labelled cuts. Both are seeded, so a fit can be repeated."""

from dataclasses import dataclass

import numpy as np

from learner.arrays import Floats, sigmoid

_RIDGE = 1e-3
_STEPS, _BATCH, _RATE = 5000, 256, 0.01
_DECAY, _DROPOUT = 1.5e-3, 0.05
# Added to each cue's spread, so that one which these languages hardly show gets no huge weight.
_LEAST_SCALE = 0.05


@dataclass(frozen=True)
class Fit:
    """log-odds = intercept + linear · x + output · max(0, bias + weights · x)."""

    intercept: float
    linear: Floats
    weights: Floats
    bias: Floats
    output: Floats


def fit_logistic(cues: Floats, labels: Floats, weights: Floats) -> tuple[Floats, float]:
    """Coefficients and intercept, by Newton's method with a slight ridge."""
    design = np.column_stack([cues, np.ones(len(cues))])
    weights = weights / weights.sum()
    ridge = np.diag(_RIDGE / 4 * design.var(0) + 1e-6)
    solution = np.zeros(design.shape[1])
    for _ in range(10):
        probability = sigmoid(design @ solution)
        curvature = (design.T * (weights * probability * (1 - probability))) @ design + ridge
        slope = design.T @ (weights * (probability - labels)) + ridge @ solution
        solution -= np.linalg.solve(curvature, slope)
    return solution[:-1], float(solution[-1])


def fit_network(cues: Floats, labels: Floats, weights: Floats, units: int) -> Fit:
    """A linear model and one hidden layer together, by Adam, on cues whose mean is about 0."""
    scale = cues.std(0) + _LEAST_SCALE
    inputs = (cues / scale).astype(np.float32)
    random = np.random.default_rng(0)
    width = inputs.shape[1]
    start = [
        random.normal(size=(width, units)) / np.sqrt(width),
        np.zeros(units),
        random.normal(size=units) / 10,
        np.zeros(width),
        np.zeros(1),
    ]
    hidden_weights, bias, output, linear, intercept = parts = [p.astype("f") for p in start]
    moments = [(np.zeros_like(part), np.zeros_like(part)) for part in parts]
    batches = random.choice(len(inputs), (_STEPS, _BATCH), p=weights / weights.sum())
    for step, rows in enumerate(batches, 1):
        x = inputs[rows] * (random.random((_BATCH, width), np.float32) > _DROPOUT) / (1 - _DROPOUT)
        hidden = np.maximum(x @ hidden_weights + bias, 0)
        error = (
            sigmoid(hidden @ output + x @ linear + intercept) - labels[rows].astype("f")
        ) / _BATCH
        inner = np.outer(error, output) * (hidden > 0)
        slopes = (
            x.T @ inner + _DECAY * hidden_weights,
            inner.sum(0),
            hidden.T @ error + _DECAY * output,
            x.T @ error + _DECAY * linear,
            error.sum(keepdims=True),
        )
        rate = _RATE * (1 - step / _STEPS) * (1 - 0.99**step) ** 0.5
        for part, (mean, square), slope in zip(parts, moments, slopes, strict=True):
            mean += 0.1 * (slope - mean)
            square += 0.01 * (slope * slope - square)
            part -= rate * mean / (np.sqrt(square) + 1e-8)
            # Decay takes unused weights toward subnormal numbers, which are very slow.
            part[np.abs(part) < 1e-10] = 0
    alive = np.abs(output) > 0.01
    return Fit(
        float(intercept[0]),
        linear / scale,
        hidden_weights[:, alive] / scale[:, None],
        bias[alive],
        output[alive],
    )
