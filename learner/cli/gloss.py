"""`gloss`: fills in the analyses that interlinear files lack, or converts them."""

from __future__ import annotations

import sys
from argparse import ArgumentParser, Namespace
from collections import Counter
from contextlib import ExitStack
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from learner.cli.common import add_cluster, add_encoding, add_state, open_state, warn
from learner.cli.interlinear import (
    add_interlinear_format,
    add_interlinear_options,
    document_of,
    read_input,
    tell,
    usual_markers,
)
from learner.engine import Learner
from learner.errors import SettingsError
from learner.interlinear.files import write_atomically
from learner.interlinear.options import CONVERSIONS
from learner.types import UNKNOWN_GLOSS

_STANDARD = Path("-")


@dataclass(frozen=True)
class _Result:
    data: bytes
    is_converted: bool
    report: list[str]


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "paths",
        nargs="*",
        type=Path,
        metavar="PATH",
        help="Interlinear files or plain texts. By default, standard input is read.",
    )
    add_state(parser, required=False)
    add(
        "--output",
        type=Path,
        metavar="PATH",
        help="Write to this file instead of standard output. If this is a folder, or if there "
        "are several inputs, each result is written into it under the name of its input.",
    )
    add("--in-place", action="store_true", help="Write each result over its input file.")
    add(
        "--to",
        choices=CONVERSIONS,
        metavar="NAME",
        help=f"Convert to this format: {', '.join(CONVERSIONS)}.",
    )
    add(
        "--refresh",
        action="store_true",
        help="Replace the guesses that the file already has with new ones.",
    )
    add(
        "--no-guesses",
        action="store_true",
        help="Add no analyses. Use this to convert a file; it needs no --state.",
    )
    add(
        "--note-guesses",
        action="store_true",
        help="In Toolbox text, list the guessed words in a \\nt field.",
    )
    add(
        "--realign",
        action="store_true",
        help="In Toolbox text, respace the text line so that each word stands above its morphemes.",
    )
    add_interlinear_format(parser)
    add_encoding(parser)
    add_interlinear_options(parser)
    add_cluster(parser)


def run(arguments: Namespace) -> None:
    paths = list(dict.fromkeys(arguments.paths)) or [_STANDARD]
    _check_output(paths, arguments)
    if not (arguments.state or arguments.no_guesses):
        raise SettingsError(
            "give --state DIR; to convert a file and add nothing, give --no-guesses"
        )
    learner = None if arguments.no_guesses else open_state(arguments.state)
    if learner and not _knows_glosses(learner):
        warn("no glosses have been taught, so each is `?`; give `teach` a glossed text first")
    work, inputs = partial(_glossed, learner, arguments), map(read_input, paths)
    with ExitStack() as held:
        if arguments.cluster:
            from learner.cluster.connection import connect

            cluster = held.enter_context(connect(arguments.cluster, warn))
            results = cluster.map(work, inputs, "gloss")
        else:
            results = map(work, inputs)
        for path, result in zip(paths, results, strict=True):
            tell(result.report)
            if output := _output(path, result, arguments):
                write_atomically(output, result.data)
            else:
                sys.stdout.buffer.write(result.data)


def _check_output(paths: list[Path], arguments: Namespace) -> None:
    """Before any work: no result may replace an input unasked, or another result."""
    output = None if arguments.output == _STANDARD else arguments.output
    if arguments.in_place and (_STANDARD in paths or arguments.output):
        raise SettingsError("--in-place needs the name of a file, and no --output")
    if len(paths) > 1 and not (arguments.in_place or (output and output.is_dir())):
        raise SettingsError("several files need --in-place, or --output with a folder that exists")
    if not (output and output.exists()):
        return
    inputs = {path.resolve() for path in paths if path != _STANDARD}
    if not output.is_dir():
        if any(path.exists() and output.samefile(path) for path in inputs):
            raise SettingsError(f"{output} is the input; to write over it, give --in-place instead")
        return
    if _STANDARD in paths:
        raise SettingsError(f"standard input has no name to give its result in {output}")
    names = Counter((path.stem if arguments.to else path.name).casefold() for path in paths)
    if (name := names.most_common(1)[0])[1] > 1:
        raise SettingsError(f"several inputs are named {name[0]}, and {output} has room for one")
    for path in paths:
        for place in (output / path.name, output / _converted_name(path, arguments.to)):
            if place.resolve() in inputs:
                raise SettingsError(f"{place} is an input; give --output another folder")


def _converted_name(path: Path, to: str | None) -> str:
    return path.stem + CONVERSIONS[to] if to else path.name


def _output(path: Path, result: _Result, arguments: Namespace) -> Path | None:
    output: Path | None = path if arguments.in_place else arguments.output
    if output and output.is_dir():
        return output / _converted_name(path, arguments.to if result.is_converted else None)
    return None if output == _STANDARD else output


def _knows_glosses(learner: Learner) -> bool:
    annotations = learner.model.annotations
    parses = (parse for own in annotations.words.values() for parse in own)
    return bool(annotations.texts) or any(parse.gloss for parse in parses)


def _glossed(learner: Learner | None, arguments: Namespace, file: tuple[bytes, str]) -> _Result:
    """Reads and writes nothing itself, so that a cluster's worker can do it."""
    to, refresh = arguments.to, arguments.refresh
    document = document_of(
        *file, arguments, note_guesses=arguments.note_guesses, realign=arguments.realign
    )
    is_converted = to not in (None, document.format)
    if arguments.in_place and (document.format == "text" or is_converted):
        raise SettingsError(
            f"--in-place would change the format of {document.name}; give --output instead"
        )
    sentences, report, markers = list(document.sentences), list(document.report()), None
    if learner:
        sentences, markers = learner.gloss(sentences), usual_markers(learner.model.annotations)
        guesses = document.added(sentences, to=to, refresh=refresh)
        unknown = sum(any(UNKNOWN_GLOSS in item.gloss for item in word.items) for word in guesses)
        report.append(
            f"Words guessed: {len(guesses):,}, of which {unknown:,} have an unknown gloss."
        )
    data = document.written(sentences, to=to, refresh=refresh, markers=markers)
    return _Result(data, is_converted, report)
