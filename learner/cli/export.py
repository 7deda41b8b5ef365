"""`export`: the grammar on standard output, in a fixed order."""

import sys
from argparse import ArgumentParser, Namespace

from learner.cli.common import add_state, open_state
from learner.state.exports import FORMATS, export


def add_arguments(parser: ArgumentParser) -> None:
    add_state(parser)
    parser.add_argument("--format", required=True, choices=FORMATS, help="Write this format.")


def run(arguments: Namespace) -> None:
    sys.stdout.writelines(export(open_state(arguments.state), arguments.format))
