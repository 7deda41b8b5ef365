"""`learn`: the daemon, on files, folders or standard input. `replay` is built of the same parts."""

from __future__ import annotations

import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path

from learner.cli.common import add_cluster, add_settings, chosen_settings
from learner.cli.reading import add_reading_options, read_options, spelled
from learner.cli.summary import print_summary
from learner.corpus.options import Notice
from learner.corpus.sources import STANDARD_INPUT, find_sources
from learner.daemon.daemon import Daemon
from learner.daemon.intake.sources import source_for
from learner.daemon.opening import open_daemon
from learner.daemon.reporting.emitter import EMIT_FORMATS
from learner.daemon.reporting.logs import LOG_FORMATS, Logs
from learner.errors import LearnerError


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "paths", nargs="*", metavar="PATH", help="files or folders; by default, standard input"
    )
    add_learning_options(parser)
    add_cluster(parser)


def add_learning_options(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("--state", type=Path, metavar="DIR", help="create or resume; without it nothing is kept")
    add_reading_options(parser)
    add("--again", action="store_true", help="learn files even if they were learned before")
    add_settings(parser)
    add("--listen", metavar="[HOST:]PORT", help="serve metrics and the live page")
    add("--keep-alive", action="store_true", help="stay up when the input ends, until a signal")
    add("--emit", choices=EMIT_FORMATS, help="print each utterance as it is analysed")
    add("--log-format", choices=LOG_FORMATS, default="console", help="(default: console)")


def run(arguments: Namespace) -> None:
    notices: list[Notice] = []
    with logging_for(arguments) as logs:
        options = read_options(arguments)
        paths = find_sources(arguments.paths, notices.append)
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
            options = spelled(options, daemon.stream.settings.spelling)
            daemon.run(
                [source_for(path, options) for path in paths],
                emit=arguments.emit,
                again=arguments.again,
                keep_alive=arguments.keep_alive,
            )


@contextmanager
def logging_for(arguments: Namespace) -> Iterator[Logs]:
    """Where logs are JSON, so is the error that ends the run."""
    logs = Logs(arguments.log_format)
    try:
        yield logs
    except LearnerError as error:
        if not logs.is_json:
            raise
        logs.error(str(error))
        sys.exit(error.exit_status)


@contextmanager
def daemon_for(arguments: Namespace, logs: Logs) -> Iterator[Daemon]:
    """A daemon to call `run` on. The summary follows, once the state is saved and released."""
    choose_settings = partial(chosen_settings, arguments)
    with open_daemon(arguments.state, choose_settings, logs, arguments.listen) as daemon:
        yield daemon
    print_summary(daemon)
