"""Options and steps that several commands share."""

from __future__ import annotations

import json
import sys
from argparse import ArgumentParser, Namespace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from learner.cli import PROGRAM

if TYPE_CHECKING:
    from learner.corpus.options import Notice
    from learner.engine import Learner
    from learner.settings import Settings


def add_state(parser: ArgumentParser, *, required: bool = True) -> None:
    parser.add_argument(
        "--state",
        type=Path,
        required=required,
        metavar="DIR",
        help="The state folder, which holds what has been learned and taught.",
    )


def open_state(folder: Path) -> Learner:
    """Everything learned so far, even by a daemon that is running or was killed. Writes nothing."""
    from learner.state.recovery import read_learner

    return read_learner(folder, warn)


def add_settings(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--profile",
        metavar="NAME",
        help="Start from these shipped settings: default, precise, paper or paper-strict.",
    )
    parser.add_argument(
        "--config", type=Path, metavar="FILE", help="Read settings from this TOML file."
    )
    parser.add_argument(
        "--set",
        action="append",
        default=[],
        metavar="KEY=VALUE",
        help="Change one setting, as in max_words=50000. It may be repeated.",
    )


def chosen_settings(arguments: Namespace, stored: Settings | None = None) -> Settings:
    """The options of `add_settings`, and `--language` if there is one, over stored settings."""
    from learner.configuration import configure, parse_overrides
    from learner.settings import resumed

    overrides = parse_overrides(arguments.set) | spelling_settings(arguments)
    if getattr(arguments, "unspaced", None) is not None:
        overrides["unspaced"] = arguments.unspaced
    if stored and not (arguments.profile or arguments.config or overrides):
        return resumed(stored)
    return configure(arguments.profile, arguments.config, overrides, stored)


def spelling_settings(arguments: Namespace) -> dict[str, Any]:
    """The settings that these options stand for, if the command has them."""
    from dataclasses import asdict

    from learner.corpus.spelling import Spelling

    given = {key: getattr(arguments, key, None) for key in asdict(Spelling())}
    given["language"] = given["language"] or None
    if given["graphemes"] is not None:
        from learner.corpus.orthography import read_graphemes

        given["graphemes"] = read_graphemes(given["graphemes"])
    settings = {key: value for key, value in given.items() if value is not None}
    Spelling(**settings).check()
    return settings


def add_encoding(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--encoding",
        metavar="NAME",
        help="Read the input in this encoding, such as cp1251. UTF-8 and UTF-16 need no option.",
    )


def add_cluster(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--cluster",
        metavar="ADDRESS|local",
        help="Share out the work on a Dask cluster. Give the scheduler's address, or local "
        "for this machine's cores.",
    )


def print_json(value: Any) -> None:
    print(json.dumps(value, ensure_ascii=False))


def warn(message: str) -> None:
    print(f"{PROGRAM}: warning: {message}", file=sys.stderr)


def report(notice: Notice) -> None:
    warn(notice.message)
