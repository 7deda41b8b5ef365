"""Writes settings as a profile: a TOML file that `--config` reads."""

import json
from collections.abc import Iterator
from dataclasses import asdict
from typing import Any

from learner.arrays import State
from learner.settings import CAPACITIES, Settings


def profile_text(settings: Settings, comment: str, weights_file: str | None) -> str:
    """What the user chose, but for what belongs to one corpus. With no file, the weights too."""
    own = ("weights", "weights_text", "unspaced", *asdict(settings.spelling), *CAPACITIES)
    table = {"extends": settings.profile, "weights": weights_file or settings.weights}
    table |= {"weights_text": None if weights_file else settings.weights_text}
    table |= {key: value for key, value in settings.chosen.items() if key not in own}
    head = [f"# {line}" for line in comment.splitlines()]
    return "\n".join([*head, "", *_table(table, ())]) + "\n"


def _table(table: State, path: tuple[str, ...]) -> Iterator[str]:
    tables = {key: value for key, value in table.items() if isinstance(value, dict)}
    values = {key: table[key] for key in table if key not in tables and table[key] is not None}
    if path and (values or not tables):
        yield f"\n[{'.'.join(map(_key, path))}]"
    yield from (f"{_key(key)} = {_value(value)}" for key, value in values.items())
    for key, inner in tables.items():
        yield from _table(inner, (*path, key))


def _key(key: str) -> str:
    return key if key.isascii() and key.isidentifier() else _value(key)


def _value(value: Any) -> str:
    # Strings, numbers, booleans and lists of them are spelled alike in JSON and TOML.
    return json.dumps(value, ensure_ascii=False)
