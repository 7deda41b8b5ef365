"""A network with one hidden layer, whose inputs are cues by name."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from learner.arrays import Floats, Ints, State

_AT_ONCE = 2000


@dataclass(frozen=True)
class Picked:
    """`values[places]`, looked up a part at a time to save memory."""

    values: Floats
    places: Ints

    def __len__(self) -> int:
        return len(self.places)

    def __getitem__(self, some: slice | Ints) -> Floats:
        return self.values.take(self.places[some])


Inputs = Mapping[str, Floats | Picked]


def log_odds(weights: State, cues: Inputs) -> Floats:
    inputs = np.array(list(weights["cues"].values()), np.float32).T
    bias, output = (np.array(weights[key], np.float32) for key in ("bias", "output"))
    rows = [cues[name] for name in weights["cues"]]
    found = np.empty(len(rows[0]), np.float32)
    buffer = np.empty((len(rows), _AT_ONCE), np.float32)
    for start in range(0, len(found), _AT_ONCE):
        some = slice(start, start + _AT_ONCE)
        values = buffer[:, : len(found[some])]
        for place, row in enumerate(rows):
            values[place] = row[some]
        hidden = inputs @ values
        hidden += bias[:, None]
        found[some] = output @ hidden.clip(0, np.inf, out=hidden)
    found += weights["intercept"]
    return found
