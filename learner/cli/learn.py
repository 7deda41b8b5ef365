"""`learn`: the daemon, on files, folders or standard input."""

from __future__ import annotations

import sys
from argparse import ArgumentParser, Namespace

from learner.cli.common import add_cluster
from learner.cli.learning import add_learning_options, daemon_for, logging_for
from learner.cli.reading import read_options, spelled
from learner.corpus.options import Notice
from learner.corpus.sources import STANDARD_INPUT, find_sources
from learner.daemon.intake.sources import source_for


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "paths",
        nargs="*",
        metavar="PATH",
        help="The files or folders to learn from. By default, standard input is read.",
    )
    parser.add_argument(
        "--dry-run",
        action="store_true",
        help="Say how each input would be read, and learn nothing.",
    )
    add_learning_options(parser)
    add_cluster(parser)


def run(arguments: Namespace) -> None:
    if arguments.dry_run:
        from learner.cli.dry_run import dry_run

        dry_run(arguments)
        return
    notices: list[Notice] = []
    with logging_for(arguments) as logs:
        options = read_options(arguments)
        paths = find_sources(arguments.paths, notices.append, arguments.state)
        if arguments.cluster is not None:
            from learner.cli.cluster import learn_on_cluster

            learn_on_cluster(arguments, logs, options, paths, notices)
            return
        with daemon_for(arguments, logs) as daemon:
            for notice in notices:
                daemon.report(notice)
            if STANDARD_INPUT in paths and sys.stdin.isatty():
                logs.info("reading from the terminal: type utterances, and end with Ctrl-D")
                logs.is_terminal = False
            elif arguments.allow_teaching and not arguments.keep_alive:
                logs.info("the page closes when the input ends; --keep-alive keeps it open")
            options = spelled(options, daemon.learner.settings)
            daemon.run(
                [source_for(path, options) for path in paths],
                emit=arguments.emit,
                again=arguments.again,
                keep_alive=arguments.keep_alive,
            )
