"""The options that say how an interlinear file is read."""

from __future__ import annotations

import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path
from typing import Any

from learner.cli import PROGRAM
from learner.interlinear.document import Document
from learner.interlinear.files import MAX_FILE_BYTES, read_bytes
from learner.interlinear.options import FORMATS, ROLES, InterlinearOptions, Role, parse_tiers
from learner.store.annotations import Annotations


def add_interlinear_options(parser: ArgumentParser) -> None:
    """A command adds its own --format and --encoding."""
    add = parser.add_argument
    add(
        "--tiers",
        default="",
        metavar="ROLE=NAME,...",
        help=f"Say which tier has which role, as in text=tx,glosses=gn. The roles are "
        f"{', '.join(ROLES)}.",
    )
    add("--sheet", metavar="NAME", help="Read the sentences from this sheet of a workbook.")
    add(
        "--accept-guesses",
        action="store_true",
        help="Treat the analyses that the file marks as guesses as approved, because you "
        "have checked them.",
    )


def add_interlinear_format(parser: ArgumentParser) -> None:
    """For a command that reads nothing else."""
    parser.add_argument(
        "--format",
        choices=("auto", "csv", *FORMATS),
        default="auto",
        metavar="NAME",
        help=f"Read the input as this format instead of recognising it: {', '.join(FORMATS)}.",
    )


def usual_markers(annotations: Annotations) -> dict[Role, str]:
    """Those of the last Toolbox file that was taught with glosses."""
    found = [text.about for text in annotations.texts.values() if "glosses" in text.about]
    return {role: own[role] for own in found[-1:] for role in ROLES if role in own}


def read_input(path: Path | None) -> tuple[bytes, str]:
    """A file's bytes and its name. Reads standard input for None or `-`."""
    if path is None or str(path) == "-":
        return sys.stdin.buffer.read(MAX_FILE_BYTES + 1), "standard input"
    return read_bytes(path), str(path)


def open_document(path: Path | None, arguments: Namespace) -> Document:
    return document_of(*read_input(path), arguments)


def document_of(data: bytes, name: str, arguments: Namespace, **more: Any) -> Document:
    """A --format of word lists counts as plain text."""
    named = getattr(arguments, "format", None) or "auto"
    options = InterlinearOptions(
        format=named if named in ("auto", "csv", *FORMATS) else "text",
        encoding=arguments.encoding,
        tiers=parse_tiers(arguments.tiers),
        sheet=arguments.sheet,
        accept_guesses=arguments.accept_guesses,
    )
    return Document(data, name, replace(options, **more))


def tell_how_read(document: Document) -> None:
    """Its format and tiers, and the sentences whose lines do not agree."""
    tell(document.report())


def tell(report: Iterable[str]) -> None:
    for line in report:
        print(line if line.startswith(" ") else f"{PROGRAM}: {line}", file=sys.stderr)
