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
        help=f"of the input: {', '.join(FORMATS)} (default: auto)",
    )
    add_encoding(parser)
    add("--language", metavar="CODE", help="tr and its kin have their own lower case of I")
    add("--letters", metavar="CHARS", help='more characters that are letters, as in "\'3:"')
    add("--keep-case", action=BooleanOptionalAction, help="Hamal and hamal are two words")
    add(
        "--graphemes",
        metavar="LIST|FILE",
        help="letter groups that no cut may part: ch,ng,tl' or an orthography profile",
    )
    add("--column", metavar="NAME", help="a table's column, by name or from 1; or a JSON field")
    add("--tier", metavar="NAME", help="the tier, marker, XML element or sheet that holds the text")
    add(
        "--unspaced",
        action=BooleanOptionalAction,
        help="utterances have no spaces between their words, and the learner finds the words",
    )
    add("--as-spoken", action="store_true", help="in CHAT, take `goed [: went]` as goed")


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
