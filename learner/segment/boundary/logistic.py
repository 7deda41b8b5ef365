"""Logistic regression beside a fixed offset, with a unit Gaussian prior on every weight."""

from collections import deque
from collections.abc import Callable

import numpy as np

from learner.arrays import Floats, Ints, sigmoid

_MEMORY, _MOST_STEPS, _LEAST_GAIN = 10, 500, 1e-7


def fit_logistic(
    dense: Floats,
    labels: Floats,
    offset: Floats,
    columns: Ints | None = None,
    scales: Floats | float = 1.0,
) -> tuple[Floats, Floats]:
    """The weights of the rows of `dense`, and of the indicators whose numbers are in `columns`.

    An indicator's value is its entry in `scales`.
    """
    numbers = np.zeros((0, len(labels)), np.intp) if columns is None else columns
    width, indicators = len(dense), int(numbers.max(initial=-1)) + 1

    def loss(weights: Floats) -> tuple[float, Floats]:
        sums = offset + weights[:width].astype(dense.dtype) @ dense
        sums += (scales * weights[width:][numbers]).sum(0)
        errors = sigmoid(sums) - labels
        by_entry: Floats = np.broadcast_to(scales * errors, numbers.shape)
        sparse = np.bincount(numbers.ravel(), by_entry.ravel(), indicators)
        total = (np.logaddexp(0, sums) - labels * sums).sum() + weights @ weights / 2
        gradient = np.append(dense @ errors.astype(dense.dtype), sparse).astype(float)
        return float(total), gradient + weights

    fitted = _minimum(loss, np.zeros(width + indicators))
    return fitted[:width], fitted[width:]


def _minimum(loss: Callable[[Floats], tuple[float, Floats]], point: Floats) -> Floats:
    """L-BFGS for a strictly convex loss. Importing scipy's takes longer than a small lesson."""
    value, gradient = loss(point)
    history: deque[tuple[Floats, Floats, float]] = deque(maxlen=_MEMORY)
    for _ in range(_MOST_STEPS):
        direction, shares = -gradient, []
        for step, change, curvature in reversed(history):
            shares.append(step @ direction / curvature)
            direction = direction - shares[-1] * change
        if history:
            direction = direction * history[-1][2] / (history[-1][1] @ history[-1][1])
        else:
            direction = direction / max(float(np.linalg.norm(gradient)), 1.0)
        for (step, change, curvature), share in zip(history, reversed(shares), strict=True):
            direction = direction + (share - change @ direction / curvature) * step
        for _ in range(30):
            new_value, new_gradient = loss(point + direction)
            if new_value <= value + 1e-4 * (gradient @ direction):
                break
            direction = direction / 2
        point, change, gain = point + direction, new_gradient - gradient, value - new_value
        value, gradient = new_value, new_gradient
        if gain <= _LEAST_GAIN * max(value, 1.0) or direction @ change <= 0:
            break
        history.append((direction, change, float(direction @ change)))
    return point
