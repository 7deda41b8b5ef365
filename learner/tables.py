"""Nested tables of settings, and the profiles that ship with the package."""

from learner.arrays import State
from learner.checkout import PROFILES


def merged(under: State, over: State) -> State:
    result = dict(under)
    for key, value in over.items():
        both_tables = isinstance(value, dict) and isinstance(result.get(key), dict)
        result[key] = merged(result[key], value) if both_tables else value
    return result


def profile_names() -> list[str]:
    return sorted(path.stem for path in PROFILES.glob("*.toml"))


def read_profile(name: str) -> State:
    import tomllib

    data = tomllib.loads((PROFILES / f"{name}.toml").read_text("utf-8"))
    parent = data.pop("extends", None)
    return merged(read_profile(parent) if parent else {}, data) | {"profile": name}
