"""Settings as version 1.0 wrote them, with its fitted numbers among them. All is plain data."""

from functools import cache
from pathlib import Path

from learner.arrays import State
from learner.tables import merged

# The name under which the setting `weights` asks for this model.
WEIGHTS = "classic-1"
VOTERS = (
    *("agreement", "branching", "calibration", "code_length", "inheritance", "interaction"),
    *("known_words", "licence", "paradigm", "phonotactics", "productivity", "semantic"),
    *("spelling", "stem_change"),
)
_GENERATORS = ("alignment", "lattice", "repetition")
_FITTED = {
    "election": ("intercept", "means", "confidence_slope", "confidence_shift"),
    "rescoring": ("seed",),
}
_FITTED_OF_VOTERS = ("cues", "bias", "output", "weights")


@cache
def _profile(name: str) -> State:
    import tomllib

    path = Path(__file__).with_name(f"{name}.toml")
    data = tomllib.loads(path.read_text("utf-8")) if path.exists() else {}
    parent = data.pop("extends", None)
    return merged(_profile(parent), data) if parent else data


def from_version_1(stored: State, defaults: State) -> State:
    """The settings of a state of 1.0. Its user chose all in which they differ from its profile."""
    chosen = _difference(stored, merged(defaults, _profile(stored["profile"])))
    chosen.pop("profile", None)
    return merged(without_fitted(stored), chosen) | {"chosen": chosen, "weights": WEIGHTS}


def _difference(table: State, usual: State) -> State:
    found = {}
    for key, value in table.items():
        if isinstance(value, dict) and isinstance(usual.get(key), dict):
            if inner := _difference(value, usual[key]):
                found[key] = inner
        elif key not in usual or value != usual[key]:
            found[key] = value
    return found


def without_fitted(data: State) -> State:
    """The settings less every number that only this model can use."""
    rest = dict(data)
    for section, keys in _FITTED.items():
        if isinstance(rest.get(section), dict):
            rest[section] = {k: v for k, v in rest[section].items() if k not in keys}
    if isinstance(rest.get("voters"), dict):
        rest["voters"] = {
            name: {k: v for k, v in table.items() if k not in _FITTED_OF_VOTERS}
            if name in VOTERS and isinstance(table, dict)
            else table
            for name, table in rest["voters"].items()
        }
    return rest


def is_tuned(data: State) -> bool:
    return without_fitted(data) != data


def needs_old_model(data: State) -> bool:
    """Whether settings hold its numbers, or seat its voters where no weights are named."""
    voters = data.get("voters")
    seats_one = isinstance(voters, dict) and any(name in VOTERS for name in voters)
    return is_tuned(data["chosen"]) or (seats_one and not data.get("weights"))


def with_fitted(data: State) -> State:
    """Whole settings for this model: its own numbers, under those that the user set."""
    own, chosen = _profile(data["profile"]), data["chosen"]
    layers = {key: merged(own.get(key, {}), chosen.get(key, {})) for key in _FITTED}
    return merged(data, layers) | {"voters": merged(own.get("voters", {}), data["voters"])}


def cutting_as_it_did(data: State) -> State:
    """The settings with no generator that moves this model's boundaries, unless one was chosen."""
    generators, chosen = data.get("generators"), data["chosen"].get("generators", {})
    if not isinstance(generators, dict) or not isinstance(chosen, dict):
        return data
    kept = {name: table for name, table in generators.items() if name in (*_GENERATORS, *chosen)}
    if "changed_stem" in generators.keys() - kept.keys():
        kept["changed_stem"] = {"keeps_boundaries": True}
    return data | {"generators": kept}
