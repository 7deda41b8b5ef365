"""The options and steps that `learn`, its cluster and `replay` share."""

from __future__ import annotations

import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache, partial
from pathlib import Path

from learner.cli.common import add_settings, chosen_settings
from learner.cli.reading import add_reading_options
from learner.cli.summary import print_summary, stem_tables
from learner.corpus.sources import STANDARD_INPUT
from learner.corpus.spelling import Spelling
from learner.daemon.daemon import Daemon
from learner.daemon.intake.annotations import AnnotationFile
from learner.daemon.intake.sources import place_of
from learner.daemon.opening import open_daemon
from learner.daemon.reporting.emitter import EMIT_FORMATS
from learner.daemon.reporting.logs import LOG_FORMATS, Logs
from learner.daemon.web.address import is_loopback
from learner.errors import LearnerError, SettingsError
from learner.settings import Settings
from learner.store.annotations import Lesson


def add_learning_options(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "--state",
        type=Path,
        metavar="DIR",
        help="Keep what is learned in this folder, which is created or resumed. Without it, "
        "nothing is kept.",
    )
    add_reading_options(parser)
    add(
        "--again",
        action="store_true",
        help="Learn the files even if this state has learned them before.",
    )
    add_settings(parser)
    add(
        "--listen",
        metavar="[HOST:]PORT",
        help="Serve the live page and the metrics on this port. A port with no host is open "
        "to this machine only, and port 0 takes any free one.",
    )
    add(
        "--allow-teaching",
        action="store_true",
        help="Accept corrections from the live page and its API.",
    )
    add(
        "--annotations",
        type=Path,
        metavar="FILE",
        help="Before learning, teach the annotated words in this file, as `teach` would.",
    )
    add(
        "--keep-alive",
        action="store_true",
        help="Keep running when the input ends, until you press Ctrl-C.",
    )
    add(
        "--emit",
        choices=EMIT_FORMATS,
        help="Print each utterance as soon as it is analysed: as segmented text, as JSON or "
        "with glosses.",
    )
    add(
        "--log-format",
        choices=LOG_FORMATS,
        default="console",
        help="Write the logs for a person (console, the default) or as lines of JSON.",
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
def daemon_for(
    arguments: Namespace, logs: Logs, check: Callable[[Settings], None] | None = None
) -> Iterator[Daemon]:
    """A daemon to call `run` on. The summary follows, once the state is saved and released."""
    _check_teaching(arguments)

    # Lessons are read here, in the state's spelling, so that a bad one leaves nothing behind.
    @cache
    def read_annotations(spelling: Spelling, unspaced: bool) -> Lesson:
        from learner.cli.lessons import lessons_in

        paths = [arguments.annotations]
        return lessons_in(paths, spelling, arguments.encoding, logs.warning, unspaced)

    def choose_settings(stored: Settings | None) -> Settings:
        settings = chosen_settings(arguments, stored)
        if check:
            check(settings)
        if arguments.annotations:
            read_annotations(settings.spelling, settings.unspaced)
        return settings

    with open_daemon(arguments.state, choose_settings, logs, arguments.listen) as daemon:
        daemon.allows_teaching = arguments.allow_teaching
        daemon.while_saving = partial(stem_tables, daemon)
        if arguments.annotations:
            settings = daemon.learner.settings
            lesson = read_annotations(settings.spelling, settings.unspaced)
            if words := {word: own for word, own in lesson.words.items() if own}:
                daemon.annotations = AnnotationFile(place_of(arguments.annotations), words)
            daemon.spaced_utterances = lesson.utterances
        yield daemon
    if daemon.has_run:
        print_summary(daemon)


def _check_teaching(arguments: Namespace) -> None:
    if arguments.annotations == STANDARD_INPUT and "-" in (arguments.paths or ["-"]):
        raise SettingsError("standard input cannot hold both the text and --annotations")
    if arguments.allow_teaching and arguments.listen is None:
        raise SettingsError("--allow-teaching is for the live page; add --listen PORT")
    if arguments.allow_teaching and not is_loopback(arguments.listen):
        raise SettingsError(
            f"--allow-teaching has no password, so it needs --listen on loopback, not "
            f"{arguments.listen}; from another machine, forward the port with ssh -L"
        )
