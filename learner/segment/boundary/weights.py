"""A file of fitted weights: JSON, with a name and a format version. See docs/boundary-model.md."""

from __future__ import annotations

import json
from dataclasses import dataclass, field, replace
from functools import lru_cache
from math import isfinite

import numpy as np

from learner.arrays import State
from learner.checkout import PROFILES
from learner.errors import SettingsError
from learner.segment.boundary.network import CUE_WEIGHT_STEPS, UNIT_WEIGHT_STEPS, Network

FORMAT_VERSION = 1
SUFFIX = ".weights.json"
_FEW_WORDS, _LIFT_STEPS = 150, 16
# A corpus is doubtful under this sharpness. A tiny one is better served by the usual last stage.
_DOUBTFUL_SHARPNESS, _DOUBTFUL_WORDS = 0.6, 300

# Each array is stored as whole numbers of these steps.
STEPS = {
    "means": 1,
    **dict.fromkeys(("linear", "intercept", "hidden", "hidden_bias"), CUE_WEIGHT_STEPS),
    **dict.fromkeys(("near", "near_bias", "hidden_output", "near_output"), UNIT_WEIGHT_STEPS),
}


@dataclass(frozen=True)
class Weights:
    name: str
    stages: tuple[Network, ...] = ()
    # The slope and shift that map the product of a word's decisions to its confidence.
    confidence: tuple[float, float] = (1.0, 0.0)
    # Added to the last stage: a coefficient by `voter.cue`, and an `intercept`.
    tuned: dict[str, float] = field(default_factory=dict)
    # The shipped weights whose stages these have.
    extends: str | None = None
    # The sharpness under which a corpus's boundaries are underrated, the log-odds that are added
    # for each unit below it, and the most that is added. See `ReferenceLexicon.sharpness`.
    boldness: tuple[float, float, float] = (0.0, 0.0, 0.0)
    # Takes the place of the last stage where the corpus `is_doubtful`.
    doubtful: Network | None = None

    def lift(self, sharpness: float, words: int) -> float:
        """What is added to the log-odds of every boundary, on a grid that keeps sums exact."""
        usual, slope, most = self.boldness
        lift = min(slope * max(usual - sharpness, 0), most * words / (words + _FEW_WORDS))
        return round(lift * _LIFT_STEPS) / _LIFT_STEPS

    def text(self, about: str) -> str:
        head: State = {"format": FORMAT_VERSION, "name": self.name, "about": about}
        head |= {"extends": self.extends, "confidence": self.confidence, "tuned": self.tuned}
        head |= {"boldness": self.boldness} if any(self.boldness) else {}
        stages = [] if self.extends else [_lines(_plain(network)) for network in self.stages]
        text = _lines(head)[:-2]
        if self.doubtful and not load(self.extends).doubtful:
            text += ',\n"doubtful": ' + _lines(_plain(self.doubtful))
        return text + ',\n"stages": [' + ", ".join(stages) + "]\n}\n"


def is_doubtful(sharpness: float, words: int) -> bool:
    return sharpness < _DOUBTFUL_SHARPNESS and words >= _DOUBTFUL_WORDS


def shipped_names() -> list[str]:
    return sorted(path.name.removesuffix(SUFFIX) for path in PROFILES.glob(f"*{SUFFIX}"))


@lru_cache(maxsize=8)
def load(name: str | None, text: str | None = None) -> Weights:
    """Shipped weights by their name, or the text of a file of that name."""
    if name is None:
        return Weights("none")
    if text is None:
        if name not in shipped_names():
            raise SettingsError(
                f"unknown weights {name!r}; choose from: {', '.join(shipped_names())}"
            )
        text = (PROFILES / f"{name}{SUFFIX}").read_text("utf-8")
    try:
        return _parse(name, json.loads(text))
    except (
        ValueError,
        KeyError,
        TypeError,
        AttributeError,
        OverflowError,
        RecursionError,
    ) as error:
        raise SettingsError(f"{name} is not a file of weights ({error!r:.100})") from None


def _parse(name: str, data: State) -> Weights:
    if data["format"] != FORMAT_VERSION:
        raise SettingsError(f"{name} has format version {data['format']}; upgrade morph-learner")
    slope, shift = map(float, data["confidence"])
    tuned = {cue: float(value) for cue, value in data["tuned"].items()}
    parent = load(data["extends"])
    usual, steepness, most = map(float, data.get("boldness", parent.boldness))
    if not all(map(isfinite, (slope, shift, usual, steepness, most, *tuned.values()))):
        raise ValueError("a number is not finite")
    own = Weights(data["name"], tuple(map(_network, data["stages"])), (slope, shift), tuned)
    doubtful = _network(data["doubtful"]) if "doubtful" in data else parent.doubtful
    own = replace(own, boldness=(usual, steepness, most), doubtful=doubtful)
    return replace(own, stages=parent.stages, extends=data["extends"]) if data["extends"] else own


def _network(data: State) -> Network:
    arrays = {key: np.array(data[key], np.int32) / np.float32(n) for key, n in STEPS.items()}
    network = Network(tuple(data["cues"]), **{k: v.astype(np.float32) for k, v in arrays.items()})
    # Arrays that do not fit each other fail here, not in the middle of a stream.
    nothing = np.zeros((len(network.cues), 2), np.float32)
    _ = network.linear_vote(nothing) + network.interaction(nothing, np.ones(2, np.bool_))
    return network


def _plain(network: Network) -> State:
    whole = {key: np.rint(getattr(network, key) * n).astype(int) for key, n in STEPS.items()}
    return {"cues": network.cues} | {key: values.tolist() for key, values in whole.items()}


def _lines(table: State) -> str:
    pairs = (f'"{k}": {json.dumps(v, separators=(",", ":"))}' for k, v in table.items())
    return "{\n" + ",\n".join(pairs) + "\n}"
