"""`export`: the grammar on standard output, in a fixed order."""

import sys
from argparse import ArgumentParser, Namespace

from learner.cli.common import add_state, open_state
from learner.state.exports import EXPORTS


def add_arguments(parser: ArgumentParser) -> None:
    add_state(parser)
    parser.add_argument("--format", required=True, choices=EXPORTS, help="what to write")


def run(arguments: Namespace) -> None:
    sys.stdout.writelines(EXPORTS[arguments.format](open_state(arguments.state)))
