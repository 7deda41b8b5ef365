"""`gloss`: fills in the analyses that an interlinear file lacks, or converts it."""

from __future__ import annotations

import sys
from argparse import ArgumentParser, Namespace
from pathlib import Path

from learner.cli import PROGRAM
from learner.cli.common import add_encoding, add_state, open_state, warn
from learner.cli.interlinear import (
    add_interlinear_format,
    add_interlinear_options,
    open_document,
    tell_how_read,
    usual_markers,
)
from learner.engine import Learner
from learner.errors import SettingsError
from learner.interlinear.document import Document
from learner.interlinear.files import write_atomically
from learner.interlinear.options import CONVERSIONS
from learner.types import UNKNOWN_GLOSS, Sentence


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "path",
        nargs="?",
        type=Path,
        metavar="PATH",
        help="An interlinear file or plain text. By default, standard input is read.",
    )
    add_state(parser, required=False)
    add(
        "--output", type=Path, metavar="PATH", help="Write to this file instead of standard output."
    )
    add("--in-place", action="store_true", help="Write the result over the input file.")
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


def run(arguments: Namespace) -> None:
    output = _output(arguments)
    if not (arguments.state or arguments.no_guesses):
        raise SettingsError(
            "give --state DIR; to convert a file and add nothing, give --no-guesses"
        )
    learner = None if arguments.no_guesses else open_state(arguments.state)
    document = open_document(
        arguments.path,
        arguments,
        note_guesses=arguments.note_guesses,
        realign=arguments.realign,
    )
    if arguments.in_place and (
        document.format == "text" or arguments.to not in (None, document.format)
    ):
        raise SettingsError("--in-place would change the file's format; give --output instead")
    tell_how_read(document)
    sentences = list(document.sentences)
    if learner:
        sentences = _glossed(learner, document, arguments)
    markers = usual_markers(learner.model.annotations) if learner else None
    data = document.written(sentences, to=arguments.to, refresh=arguments.refresh, markers=markers)
    if output:
        write_atomically(output, data)
    else:
        sys.stdout.buffer.write(data)


def _output(arguments: Namespace) -> Path | None:
    path, output = arguments.path, arguments.output
    is_piped = path is None or str(path) == "-"
    if arguments.in_place and (is_piped or output):
        raise SettingsError("--in-place needs the name of a file, and no --output")
    if arguments.in_place:
        return Path(path)
    if output and not is_piped and output.exists() and path.exists() and output.samefile(path):
        raise SettingsError(f"{output} is the input; to write over it, give --in-place instead")
    return None if output is None or str(output) == "-" else Path(output)


def _glossed(learner: Learner, document: Document, arguments: Namespace) -> list[Sentence]:
    annotations = learner.model.annotations
    if not (annotations.texts or any(p.gloss for own in annotations.words.values() for p in own)):
        warn("no glosses have been taught, so each is `?`; give `teach` a glossed text first")
    sentences = learner.gloss(document.sentences)
    guesses = document.added(sentences, to=arguments.to, refresh=arguments.refresh)
    unknown = sum(any(UNKNOWN_GLOSS in item.gloss for item in word.items) for word in guesses)
    print(
        f"{PROGRAM}: Words guessed: {len(guesses):,}, of which {unknown:,} have an unknown gloss.",
        file=sys.stderr,
    )
    return sentences
