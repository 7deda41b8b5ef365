"""A small network that gives each of a word's candidates log odds against "none of these".

score = linear · x + output · max(0, hidden · x + bias), for the evidence x less its means.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from learner.arrays import Floats, Ints, State


@dataclass(frozen=True)
class Choices:
    """A row for each candidate, and how many candidates each choice has."""

    names: tuple[str, ...]
    evidence: Floats
    right: Floats
    sizes: Ints


@dataclass(frozen=True)
class Network:
    names: tuple[str, ...]
    means: Floats
    # A row for each name: its linear weight, then its weight in each hidden unit.
    inputs: Floats
    # Likewise, the intercept comes first.
    bias: Floats
    output: Floats

    @classmethod
    def from_json(cls, state: State) -> Network:
        rows = np.array(list(state["evidence"].values()), np.float32)
        bias, output = (np.array(state[key], np.float32) for key in ("bias", "output"))
        return cls(tuple(state["evidence"]), rows[:, 0], rows[:, 1:], bias, output)

    def to_json(self) -> State:
        rows = np.column_stack([self.means, self.inputs]).astype(float).round(3).tolist()
        bias, output = (own.astype(float).round(3).tolist() for own in (self.bias, self.output))
        evidence = dict(zip(self.names, rows, strict=True))
        return {"evidence": evidence, "bias": bias, "output": output}

    def reading(self, names: tuple[str, ...], weights: Mapping[str, float]) -> Network:
        """For features that come in this order. Those that are missing count as average.

        `weights` multiply the features of each voter: `translation` for `translation.matched`.
        A voter's own vote, if it is not known here, has the linear weight 1.
        """
        means = np.zeros(len(names), np.float32)
        inputs = np.zeros((len(names), len(self.bias)), np.float32)
        for row, name in enumerate(names):
            if name in self.names:
                known = self.names.index(name)
                means[row], inputs[row] = self.means[known], self.inputs[known]
            else:
                inputs[row, 0] = name in weights
            inputs[row] *= weights.get(name.partition(".")[0], 1.0)
        return Network(names, means, inputs, self.bias, self.output)

    def scores(self, evidence: Floats) -> Floats:
        sums = (evidence - self.means) @ self.inputs + self.bias
        scores: Floats = sums[:, 0] + np.maximum(sums[:, 1:], 0) @ self.output
        return scores


def shares(scores: Floats, starts: Ints) -> Floats:
    """A softmax over each run of candidates and one more, "none of these", whose score is 0."""
    odds = np.exp(np.clip(scores, -30, 30))
    sizes = np.diff(starts, append=len(scores))
    found: Floats = odds / np.repeat(np.add.reduceat(odds, starts) + 1, sizes)
    return found


def softmax(scores: Floats, starts: Ints) -> Floats:
    sizes = np.diff(starts, append=len(scores))
    odds = np.exp(scores - np.repeat(np.maximum.reduceat(scores, starts), sizes))
    found: Floats = odds / np.repeat(np.add.reduceat(odds, starts), sizes)
    return found


def errors(scores: Floats, right: Floats, starts: Ints) -> Floats:
    """The gradient of -log P(a right candidate), or of -log P(none) where none is right."""
    found = shares(scores.astype(float), starts)
    mass = np.repeat(np.add.reduceat(found * right, starts), np.diff(starts, append=len(scores)))
    gradient: Floats = found - found * right / (mass + 1e-300)
    return gradient
