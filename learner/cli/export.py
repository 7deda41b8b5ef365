"""`export`: the grammar on standard output, in a fixed order."""

import gc
import sys
from argparse import ArgumentParser, Namespace

from learner.cli.common import add_state, open_state
from learner.state.exports import FORMATS, export


def add_arguments(parser: ArgumentParser) -> None:
    add_state(parser)
    parser.add_argument("--format", required=True, choices=FORMATS, help="Write this format.")
    parser.add_argument(
        "--vocab-size",
        type=int,
        metavar="N",
        help="Give a tokenizer this many entries. By default, it has every morph.",
    )
    parser.add_argument(
        "--special-tokens",
        type=lambda text: text.replace(",", " ").split(),
        action="extend",
        metavar="LIST",
        help="Give a tokenizer these special tokens, such as '<pad>,<s>,</s>'.",
    )


def run(arguments: Namespace) -> None:
    # An export keeps nearly all that it makes until it ends.
    gc.disable()
    options = arguments.vocab_size, arguments.special_tokens or ()
    sys.stdout.writelines(export(open_state(arguments.state), arguments.format, *options))
