"""A replay's learning curve in the state folder, so that the page has it after a restart."""

import json
from collections.abc import Sequence
from dataclasses import asdict
from pathlib import Path

from learner.evaluation.curve import Point
from learner.interlinear.files import write_atomically
from learner.state.folder import CURVE


def read_points(folder: Path) -> list[Point]:
    """None if the file is absent or damaged: it is only for show."""
    try:
        return [Point(**row) for row in json.loads((folder / CURVE).read_bytes())]
    except (OSError, ValueError, TypeError):
        return []


def write_points(folder: Path, points: Sequence[Point]) -> None:
    write_atomically(folder / CURVE, json.dumps(list(map(asdict, points))).encode())
