"""Logistic regression beside a fixed offset, with a unit Gaussian prior on every weight."""

import numpy as np

from learner.arrays import Floats, Ints, sigmoid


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
    from scipy.optimize import minimize

    numbers = np.zeros((0, len(labels)), np.intp) if columns is None else columns
    width, indicators = len(dense), int(numbers.max(initial=-1)) + 1

    def loss(weights: Floats) -> tuple[float, Floats]:
        sums = offset + weights[:width] @ dense + (scales * weights[width:][numbers]).sum(0)
        errors = sigmoid(sums) - labels
        by_entry: Floats = np.broadcast_to(scales * errors, numbers.shape)
        sparse = np.bincount(numbers.ravel(), by_entry.ravel(), indicators)
        total = (np.logaddexp(0, sums) - labels * sums).sum() + weights @ weights / 2
        return float(total), np.append(dense @ errors, sparse).astype(float) + weights

    start = np.zeros(width + indicators)
    fitted = minimize(loss, start, jac=True, method="L-BFGS-B", options={"ftol": 1e-7}).x
    return fitted[:width], fitted[width:]
