"""`teach`: stores lessons from files, standard input or a terminal; forgets or lists them."""

from __future__ import annotations

import sys
from argparse import ArgumentParser, Namespace
from dataclasses import replace
from functools import cache, partial
from pathlib import Path

from learner.cli.common import add_encoding, add_state, chosen_settings, open_state, warn
from learner.cli.interlinear import add_interlinear_options
from learner.cli.lessons import changes, counted, inflections_in, lessons_in
from learner.cli.texts import list_texts, taught_lines, texts_in, with_letters
from learner.corpus.sources import STANDARD_INPUT
from learner.corpus.spelling import Spelling
from learner.corpus.words import normalise
from learner.errors import InputError, SettingsError
from learner.interlinear.files import text_name
from learner.interlinear.options import FORMATS
from learner.morphology.lessons import lesson_lines
from learner.settings import Settings
from learner.state.folder import list_folder
from learner.state.lessons import TeachingSession, only_pinned, open_teaching
from learner.store.annotations import Annotations, Lesson


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "paths",
        nargs="*",
        type=Path,
        metavar="PATH",
        help="Interlinear texts, or files of annotated words such as walk-ed or "
        "babies<TAB>baby-s<TAB>baby-PL. By default, standard input is read; on a "
        "terminal, you are asked about one word at a time.",
    )
    add_state(parser)
    add(
        "--forget",
        nargs="+",
        action="extend",
        metavar="WORD",
        help="Undo what was taught about these words, or by these files.",
    )
    add(
        "--list",
        action="store_true",
        help="Print the annotated words, in a form that `teach` reads.",
    )
    add(
        "--unspaced",
        action="store_true",
        default=None,
        help="Make the state one for input without spaces. A line with spaces then teaches "
        "where its words end.",
    )
    add(
        "--format",
        choices=[*FORMATS, "unimorph"],
        metavar="NAME",
        help="Read the input as this format. Give unimorph for rows of lemma, form and "
        f"features, or one of {', '.join(FORMATS)}.",
    )
    add_encoding(parser)
    add_interlinear_options(parser)
    # Lessons change no setting but the letters.
    parser.set_defaults(profile=None, config=None, set=[])


def run(arguments: Namespace) -> None:
    if bool(arguments.paths) + bool(arguments.forget) + arguments.list > 1:
        raise SettingsError("give files to teach, --forget or --list, but only one of them")
    if arguments.list:
        _list(open_state(arguments.state).model.annotations, arguments.format == "unimorph")
        return
    is_asked = not (arguments.paths or arguments.format) and sys.stdin.isatty()
    paths = [] if arguments.forget or is_asked else arguments.paths or [STANDARD_INPUT]
    texts, paths = ({}, paths) if arguments.format == "unimorph" else texts_in(paths, arguments)
    spelled = cache(partial(with_letters, arguments, texts.values()))

    def resettle(stored: Settings | None) -> Settings:
        return chosen_settings(spelled(stored.letters if stored else ""), stored)

    @cache
    def read(spelling: Spelling, unspaced: bool) -> Lesson:
        if arguments.format == "unimorph":
            return Lesson(inflections=inflections_in(paths, arguments.encoding, warn))
        return replace(lessons_in(paths, spelling, arguments.encoding, warn, unspaced), texts=texts)

    first = None
    if not (arguments.forget or is_asked or list_folder(arguments.state).snapshots):
        # Read before the folder is made, so that a bad lesson leaves nothing behind.
        first = resettle(None)
        if not read(first.spelling, first.unspaced):
            raise InputError(f"there is nothing to teach, so {arguments.state} is not made")
    with open_teaching(arguments.state, warn, resettle, first) as teaching:
        if arguments.forget:
            _forget(teaching, arguments.forget)
            return
        if not teaching.learner.lessons_carry_over:
            warn(only_pinned(teaching.learner))
        if is_asked:
            from learner.cli.questions import question

            question(teaching)
            return
        settings = teaching.learner.settings
        if lesson := read(settings.spelling, settings.unspaced):
            _teach(teaching, lesson, "Taught")


def _list(annotations: Annotations, as_rows: bool) -> None:
    if as_rows:
        sys.stdout.writelines("\t".join(row) + "\n" for row in annotations.inflections)
        return
    list_texts(annotations.texts)
    for word, parses in annotations.words.items():
        print(*lesson_lines(word, parses), sep="\n")
    for words in annotations.utterances:
        print(*words)
    if rows := len(annotations.inflections):
        warn(f"--list --format unimorph prints the {counted(rows, 'taught form')} of lemmas")


def _forget(teaching: TeachingSession, words: list[str]) -> None:
    known, spelling = teaching.learner.model.annotations.words, teaching.learner.settings.spelling
    texts = teaching.learner.model.annotations.texts
    names = {word: word if word in texts else text_name(Path(word)) for word in words}
    gone = dict.fromkeys(name for name in names.values() if name in texts)
    words = [word for word in words if names[word] not in texts]
    normal = {word: word if word in known else normalise(word, spelling) for word in words}
    lessons = dict.fromkeys(word for word in normal.values() if word in known)
    rows = teaching.learner.model.annotations.inflections
    lemmas = tuple(dict.fromkeys(lemma for lemma, _, _ in rows if lemma in normal))
    missing = (word for word in normal if normal[word] not in known and word not in lemmas)
    if unknown := ", ".join(map(repr, missing)):
        message = f"nothing was taught for {unknown}; --list shows what was"
        if not (lessons or lemmas or gone):
            raise InputError(message)
        warn(message)
    _teach(teaching, Lesson(lessons, gone, forgotten_lemmas=lemmas), "Forgot")


def _teach(teaching: TeachingSession, lesson: Lesson, verb: str) -> None:
    teaching.prepare()
    earlier = teaching.learner.model.annotations.texts
    before = teaching.teach(lesson)
    for line in taught_lines(lesson.texts, earlier):
        print(line, file=sys.stderr)
    changed = changes(teaching.learner.model.store, before, lesson.words)
    if lesson.utterances:
        print(
            f"{verb} the words of {counted(len(lesson.utterances), 'utterance')}.", file=sys.stderr
        )
    if lesson.words:
        print(f"{verb} {counted(len(lesson.words))}. {changed}", file=sys.stderr)
    if lemmas := {row[0] for row in lesson.inflections} or set(lesson.forgotten_lemmas):
        forms = counted(len(set(lesson.inflections)), "form") if lesson.inflections else "the forms"
        print(f"{verb} {forms} of {counted(len(lemmas), 'lemma')}.", file=sys.stderr)
