"""The weights by which glossing chooses: those that are shipped, and their fit to one person."""

from __future__ import annotations

import json
import zlib
from dataclasses import replace
from functools import cache, cached_property
from pathlib import Path
from typing import ClassVar

import numpy as np

from learner.arrays import Floats, State
from learner.morphology.glossing.network import Choices, Network, errors

SHIPPED = Path(__file__).with_name("glossing-1.json")
# The one network chooses among a word's parses, and the other among the glosses for a new root.
PARSES, GLOSSES = "parses", "glosses"

_STEPS, _RATE, _STRENGTH = 80, 0.03, 80.0


@cache
def networks(text: str | None = None) -> dict[str, Network]:
    """From the text of a file of weights, or else the shipped ones."""
    state = json.loads(text or SHIPPED.read_text("utf-8"))
    return {name: Network.from_json(state[name]) for name in (PARSES, GLOSSES)}


class Fit:
    """What the taught sentences change: each feature's linear weight, and the senses' weights."""

    task: ClassVar[str] = "glossing"

    def __init__(self, state: State) -> None:
        self.state = state

    def applied(self, name: str, network: Network) -> Network:
        shifts = self.state.get(name, {})
        inputs, bias = network.inputs.copy(), network.bias.copy()
        inputs[:, 0] += [shifts.get(feature, 0.0) for feature in network.names]
        bias[0] += shifts.get("", 0.0)
        return replace(network, inputs=inputs, bias=bias)

    @cached_property
    def senses(self) -> Floats | None:
        if "senses" not in self.state:
            return None
        return np.frombuffer(zlib.decompress(self.state["senses"]), "<f2").astype(np.float32)


def packed_senses(weights: Floats) -> bytes:
    return zlib.compress(weights.astype("<f2").tobytes(), 1)


def fitted_shifts(network: Network, choices: Choices) -> dict[str, float]:
    """What to add to each linear weight, and under the empty name to the intercept.

    A penalty on the squares keeps the shifts small while the choices are few.
    """
    centred = choices.evidence - network.means
    spreads = centred.std(0) + 0.1
    inputs = np.column_stack([centred / spreads, np.ones(len(centred), np.float32)])
    base, starts = network.scores(choices.evidence), np.cumsum(choices.sizes) - choices.sizes
    shift, mean, square = np.zeros((3, inputs.shape[1]), np.float32)
    for step in range(1, _STEPS + 1):
        error = errors(base + inputs @ shift, choices.right, starts).astype(np.float32)
        gradient = error @ inputs + _STRENGTH * shift
        mean += 0.2 * (gradient - mean)
        square += 0.05 * (gradient**2 - square)
        shift -= _RATE * (1.02 - step / _STEPS) * mean / (np.sqrt(square / (1 - 0.95**step)) + 1e-6)
    shifts = (shift / np.append(spreads, 1)).astype(float).round(4).tolist()
    return dict(zip((*network.names, ""), shifts, strict=True))
