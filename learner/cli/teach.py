"""`teach`: stores lessons from files, standard input or a terminal; forgets or lists them."""

from __future__ import annotations

import sys
from argparse import ArgumentParser, Namespace
from pathlib import Path

from learner.cli.common import add_encoding, add_state, chosen_settings, open_state, warn
from learner.cli.lessons import changes, counted, lesson_line, lessons_in
from learner.corpus.sources import STANDARD_INPUT
from learner.corpus.words import normalise
from learner.engine import lessons_carry_over
from learner.errors import InputError, SettingsError
from learner.state.journal import Lessons
from learner.state.lessons import Pupil, only_pinned, open_pupil


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "paths",
        nargs="*",
        type=Path,
        metavar="PATH",
        help="lessons, as in walk-ed; by default standard input, and on a terminal, questions",
    )
    add_state(parser)
    add("--forget", nargs="+", action="extend", metavar="WORD", help="undo these words' lessons")
    add("--list", action="store_true", help="print the lessons, in a form that `teach` reads")
    add_encoding(parser)
    # Lessons change no setting.
    parser.set_defaults(profile=None, config=None, set=[])


def run(arguments: Namespace) -> None:
    if bool(arguments.paths) + bool(arguments.forget) + arguments.list > 1:
        raise SettingsError("give lessons, --forget or --list, but only one of them")
    if arguments.list:
        for word, cuts in open_state(arguments.state).grammar.lessons.items():
            print(lesson_line(word, cuts))
        return
    with open_pupil(arguments.state, warn, lambda own: chosen_settings(arguments, own)) as pupil:
        if arguments.forget:
            _forget(pupil, arguments.forget)
            return
        if not lessons_carry_over(pupil.stream):
            warn(only_pinned(pupil.stream))
        if not arguments.paths and sys.stdin.isatty():
            from learner.cli.questions import question

            question(pupil)
            return
        paths, spelling = arguments.paths or [STANDARD_INPUT], pupil.stream.settings.spelling
        if lessons := lessons_in(paths, spelling, arguments.encoding, warn):
            _teach(pupil, lessons, "Taught")


def _forget(pupil: Pupil, words: list[str]) -> None:
    known, spelling = pupil.stream.grammar.lessons, pupil.stream.settings.spelling
    normal = {word: word if word in known else normalise(word, spelling) for word in words}
    lessons = dict.fromkeys(word for word in normal.values() if word in known)
    if unknown := ", ".join(repr(word) for word in normal if normal[word] not in known):
        message = f"no lesson to forget for {unknown}; --list shows the lessons"
        if not lessons:
            raise InputError(message)
        warn(message)
    _teach(pupil, lessons, "Forgot")


def _teach(pupil: Pupil, lessons: Lessons, verb: str) -> None:
    pupil.prepare()
    changed = changes(pupil.stream.grammar.store, pupil.teach(lessons), lessons)
    print(f"{verb} {counted(len(lessons))}. {changed}", file=sys.stderr)
