"""One stage's weights: a linear vote on each cue, and a small network beside it.

hidden = max(0, bias + weights · cues) at each cut; then one more layer, which also reads the
hidden units of the cuts one letter away. Every number is a multiple of a small power of two, so
each sum is exact, and neither its order nor the other words in a batch can change a result.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from learner.arrays import Flags, Floats

# A cue is counted in these steps, as one signed byte: it lies within ±4.
CUE_STEPS = 32
CUE_WEIGHT_STEPS = 2**14
UNIT_STEPS = 2**6
UNIT_WEIGHT_STEPS = 2**9
# Adding so large a number rounds to the units' steps.
_ROUNDER = np.array(2**23 / UNIT_STEPS, np.float32)


def on_grid(values: Floats, steps: int) -> Floats:
    return (np.rint(values * steps) / steps).astype(np.float32)


@dataclass(frozen=True)
class Network:
    """Cues are in steps, less their `means`. `near` is for this cut, the one before, the next."""

    cues: tuple[str, ...]
    means: Floats
    linear: Floats
    intercept: Floats
    hidden: Floats
    hidden_bias: Floats
    near: Floats
    near_bias: Floats
    hidden_output: Floats
    near_output: Floats

    def seated(self, cues: Sequence[str], factors: Mapping[str, float]) -> Network:
        """For these cues, each times its factor. One that is missing counts as average."""
        row = {name: number for number, name in enumerate(self.cues)}
        rows = [row.get(name, 0) for name in cues]
        scale = np.array([factors[name] * (name in row) for name in cues], np.float32)
        return replace(
            self,
            cues=tuple(cues),
            means=self.means[rows] * (scale != 0),
            linear=on_grid(self.linear[rows] * scale, CUE_WEIGHT_STEPS),
            hidden=on_grid(self.hidden[:, rows] * scale, CUE_WEIGHT_STEPS),
        )

    def linear_vote(self, cues: Floats, rows: slice = slice(None)) -> Floats:
        linear = self.linear[rows]
        vote: Floats = linear @ cues[rows] - linear @ self.means[rows]
        return vote

    @cached_property
    def _centred_bias(self) -> Floats:
        bias: Floats = (self.hidden_bias - self.hidden @ self.means)[:, None]
        return bias

    def interaction(self, cues: Floats, allowed: Flags) -> Floats:
        hidden: Floats = self.hidden @ cues
        hidden += self._centred_bias
        hidden = _activate(hidden)
        hidden *= allowed
        here, before, after = (self.near @ hidden).reshape(3, len(self.near_bias), -1)
        here += self.near_bias[:, None]
        here[:, 1:] += before[:, :-1]
        here[:, :-1] += after[:, 1:]
        vote: Floats = self.hidden_output @ hidden + self.near_output @ _activate(here)
        return vote


def _activate(sums: Floats) -> Floats:
    np.maximum(sums, 0, out=sums)
    sums += _ROUNDER
    sums -= _ROUNDER
    return sums
