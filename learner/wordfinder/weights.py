"""The word finder's fitted weights: small networks over counts, which name no letter or language.

Features are whole numbers and weights lie on a grid, so every sum is exact, and the linear algebra
library cannot change a result.
"""

from __future__ import annotations

import json
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np

from learner.arrays import Floats, State
from learner.checkout import PROFILES
from learner.errors import SettingsError

SHIPPED = "words-1"
SUFFIX = ".finder.json"
STEPS = 2**12


@dataclass(frozen=True)
class Network:
    """score = max(features · hidden, floors) · output: rectified units with biases folded in."""

    hidden: Floats
    floors: Floats
    output: Floats

    def __call__(self, features: Floats) -> Floats:
        units = np.dot(features, self.hidden)
        scores: Floats = np.dot(np.maximum(units, self.floors), self.output)
        return scores

    def to_state(self) -> State:
        return {name: np.rint(a * STEPS).astype(int).tolist() for name, a in vars(self).items()}

    @classmethod
    def from_state(cls, state: State) -> Network:
        hidden, floors, output = (np.array(state[name]) / STEPS for name in cls.__annotations__)
        return cls(hidden.astype(np.float32), floors.astype(np.float32), output)


@dataclass(frozen=True)
class Stage:
    """The first stage judges each boundary alone, and so has no network for words."""

    boundaries: Network
    words: Network | None = None


def to_text(stages: Sequence[Stage], about: str) -> str:
    plain = [{name: net.to_state() for name, net in vars(s).items() if net} for s in stages]
    text = json.dumps({"format": 1, "about": about, "stages": plain}, separators=(",", ":"))
    return text.replace('{"hidden"', '\n{"hidden"') + "\n"


def from_text(text: str) -> tuple[Stage, ...]:
    return tuple(
        Stage(**{name: Network.from_state(network) for name, network in stage.items()})
        for stage in json.loads(text)["stages"]
    )


@cache
def load(name: str) -> tuple[Stage, ...]:
    path = PROFILES / f"{name}{SUFFIX}"
    if not path.is_file():
        raise SettingsError(f"this release does not have the word finder's weights {name!r}")
    return from_text(path.read_text("utf-8"))
