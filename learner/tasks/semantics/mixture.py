"""Pr(true) for the pairs of each rule: Schone and Jurafsky (2000), sections 3.4.2 and 3.4.3.

A rule's scores are a mixture of chance pairs, N(0, 1), and true pairs, N(mean, deviation).
"""

from dataclasses import dataclass
from math import erfc, sqrt

import numpy as np

from learner.arrays import Floats, Ints, sigmoid

_STEPS = 12
# A rule starts as if it had this many pairs like its parent's, so a small one stays near it.
_PRIOR_PAIRS = 4.0
# Closer to chance than this, the two parts of the mixture could not be told apart.
_LEAST_MEAN = 2.0


@dataclass(frozen=True)
class Mixture:
    """The share, mean and deviation of true pairs, in each pair's rule."""

    share: Floats
    mean: Floats
    deviation: Floats

    @classmethod
    def prior(cls, pairs: int) -> "Mixture":
        return cls(np.full(pairs, 0.1), np.full(pairs, 3.0), np.full(pairs, 1.5))

    def refined(self, scores: Floats, rules: Ints) -> "Mixture":
        """Fitted by EM within each of these rules, which are parts of the present ones."""

        def pooled(values: Floats, prior: Floats | float) -> Floats:
            total: Floats = np.bincount(rules, values)[rules] + _PRIOR_PAIRS * prior
            return total

        pairs = pooled(np.ones(len(scores)), 1.0)
        fit = self
        for _ in range(_STEPS):
            true = sigmoid(fit.log_odds(scores))
            weight = pooled(true, 1.0)
            mean = (pooled(true * scores, self.mean) / weight).clip(_LEAST_MEAN)
            variance = pooled(true * (scores - mean) ** 2, self.deviation**2) / weight
            fit = Mixture(pooled(true, self.share) / pairs, mean, np.sqrt(variance.clip(1)))
        return fit

    def log_odds(self, scores: Floats) -> Floats:
        """That a pair with just this score is true."""
        # A wide true part must not claim the scores far below chance.
        scores = scores.clip(-1)
        odds = self.share / ((1 - self.share + 1e-9) * self.deviation)
        ratio: Floats = (
            np.log(odds) + (scores**2 - ((scores - self.mean) / self.deviation) ** 2) / 2
        )
        return ratio

    def probability(self, scores: Floats) -> Floats:
        """The paper's Pr(true): the share of true pairs among those that score this or more."""
        true = self.share * _tail((scores - self.mean) / self.deviation)
        chance = (1 - self.share) * _tail(scores)
        share: Floats = (true + 1e-300) / (true + chance + 1e-300)
        return share


def _tail(z: Floats) -> Floats:
    return np.array([erfc(value) / 2 for value in (z / sqrt(2)).tolist()])
