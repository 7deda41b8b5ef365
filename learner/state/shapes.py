"""Checks that a snapshot's content has the types that the learner will assume.

The checksum finds damage; this finds content that was wrong when it was written. A shape is a
type, a tuple of alternatives, a table of named shapes, `{str: shape}`, `[shape]` or an `_Array`.
"""

from dataclasses import dataclass
from math import isfinite
from typing import Any

import numpy as np

from learner.arrays import State
from learner.model import RESCORING
from learner.settings import Settings


@dataclass(frozen=True)
class _Array:
    """Of one dimension, and of one of these numpy kinds."""

    kinds: str


_NONE = type(None)
_NUMBER = (int, float, bool)
_POINT = {"items": int, "arrivals": int}
_STORE = {
    "words": str,
    "marks": bytes,
    "counts": _Array("i"),
    "confidence": _Array("f"),
    "long_term": _Array("b"),
}
_MODEL = {
    "store": _STORE,
    "totals": {str: int},
    "tape": _Array("i"),
    "tags": {str: dict},
    "trust": {str: _NUMBER},
    "figures": {str: {str: _NUMBER}},
    "findings": {str: dict},
}
_LANE = {"due": _POINT, "start": _POINT, "job": (_NONE, {"tasks": [str], "view": _MODEL})}
_STREAM = {"grammar": _MODEL, "lanes": {str: _LANE}, "finished_at": int}
_REFERENCE = {"words": str, "counts": _Array("i"), "beliefs": _Array("u")}
_CORRECTION = {
    "constant": float,
    "slope": float,
    "cues": {str: float},
    "windows": _Array("i"),
    "by_window": _Array("f"),
}
# The parts of a model that an earlier format lacks.
_LATER = {
    "lessons": {str: [int]},
    "correction": (_NONE, _CORRECTION),
    "annotations": {
        "words": {str: list},
        "texts": {str: [str]},
        "inflections": [[str]],
        "utterances": [[str]],
    },
    "untaught": (_NONE, {"marks": bytes, "confidence": _Array("f")}),
    "owes_round": bool,
}


def check_content(content: State) -> None:
    """Raises ValueError."""
    if not _fits(content["stream"], _STREAM):
        raise ValueError("the grammar has a part of the wrong type")
    if not _is_like(content["settings"], Settings().to_state()):
        raise ValueError("a setting has the wrong type")
    model = content["stream"]["grammar"]
    if not all(_fits(model[key], shape) for key, shape in _LATER.items() if key in model):
        raise ValueError("the lessons have a part of the wrong type")
    if not _fits(model["store"].get("parses", ""), str):
        raise ValueError("the parses are not text")
    reference = model["findings"].get(RESCORING)
    if reference is not None and not (_fits(reference, _REFERENCE) and _is_whole(reference)):
        raise ValueError("the last rescoring's tables do not fit its words")


def _is_whole(reference: State) -> bool:
    words = reference["words"]
    slots = len(words) + bool(words)
    by_slot = [reference[key] for key in ("marks", "beliefs") if key in reference]
    return (
        len(reference["counts"]) == words.count("\n") + bool(words)
        and all(_fits(values, _Array("u")) and len(values) == slots for values in by_slot)
        and "\0" not in words
    )


def _fits(value: Any, shape: Any) -> bool:
    if isinstance(shape, tuple):
        return any(_fits(value, alternative) for alternative in shape)
    if isinstance(shape, _Array):
        return isinstance(value, np.ndarray) and value.ndim == 1 and value.dtype.kind in shape.kinds
    if isinstance(shape, list):
        return isinstance(value, list) and all(_fits(part, shape[0]) for part in value)
    if not isinstance(shape, dict):
        return type(value) is shape
    if not isinstance(value, dict):
        return False
    if str in shape:
        return all(_fits(part, shape[str]) for part in value.values())
    return all(key in value and _fits(value[key], part) for key, part in shape.items())


def _is_like(value: Any, default: Any) -> bool:
    if isinstance(default, dict):
        known = default.keys() & value.keys()
        return all(_is_like(value[key], default[key]) for key in known)
    if type(default) is float:
        return type(value) in _NUMBER and isfinite(value)
    return default is None or type(value) is type(default)
