"""The options that say how input is read, and what a word is."""

from argparse import ArgumentParser, BooleanOptionalAction, Namespace
from dataclasses import asdict, replace

from learner.cli.common import add_encoding
from learner.corpus.options import FORMATS, ReadOptions
from learner.settings import Settings


def add_reading_options(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "--format",
        choices=FORMATS,
        default="auto",
        metavar="NAME",
        help=f"Read the input as this format instead of recognising it: {', '.join(FORMATS)}.",
    )
    add_encoding(parser)
    add(
        "--language",
        metavar="CODE",
        help="The language's code. It labels exports, and with tr, az, crh or gag the lower "
        "case of I is the dotless ı.",
    )
    add("--letters", metavar="CHARS", help='Treat these characters as letters too, as in "\'3:".')
    add(
        "--keep-case",
        action=BooleanOptionalAction,
        help="Keep capitals, so that Hamal and hamal are two words.",
    )
    add(
        "--graphemes",
        metavar="LIST|FILE",
        help="Never put a boundary inside these groups of letters. Give a list such as "
        "ch,ng,tl' or a file, which may be a CLDF orthography profile.",
    )
    add(
        "--column",
        metavar="NAME",
        help="Take the text from this JSON field, or from this column of a table, by name or"
        " by number from 1.",
    )
    add(
        "--tier",
        metavar="NAME",
        help="Take the text from this tier, Toolbox marker, XML element or sheet.",
    )
    add(
        "--unspaced",
        action=BooleanOptionalAction,
        help="The utterances have no spaces between their words, so the learner finds the words.",
    )
    add(
        "--as-spoken",
        action="store_true",
        help="In CHAT, keep the speaker's own form, so that `goed [: went]` is goed.",
    )


def read_options(arguments: Namespace) -> ReadOptions:
    """Checked early. The spelling to read with is the daemon's, as its state may remember one."""
    return ReadOptions(
        arguments.format,
        arguments.encoding,
        arguments.language,
        arguments.column,
        tier=arguments.tier,
        as_spoken=arguments.as_spoken,
        line_by_line=bool(getattr(arguments, "emit", None)),
    )


def spelled(options: ReadOptions, settings: Settings) -> ReadOptions:
    return replace(options, **asdict(settings.spelling), unspaced=settings.unspaced)
