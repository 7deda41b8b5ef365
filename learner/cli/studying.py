"""The options of `replay` that make a study of it, and what they write."""

from __future__ import annotations

import sys
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from learner.corpus.formats.base import listed
from learner.corpus.options import ReadOptions
from learner.corpus.speech import TARGET_CHILD, Selection
from learner.corpus.timeline import Recording, by_child
from learner.daemon.reporting.logs import Logs
from learner.errors import InputError, SettingsError
from learner.evaluation.acquisition import MIN_STEMS
from learner.evaluation.curve_file import PLOT_SUFFIXES, CurveFile, check_output
from learner.study import tables
from learner.study.order import Order
from learner.study.probes import WordTest
from learner.study.study import CHILD, Hearing, Speakers, Study

# With fewer runs, the interval is their whole range and holds less than 95%.
_ENOUGH_RUNS = 39


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "--acquisition",
        type=Path,
        action="append",
        default=[],
        metavar="FILE",
        help="Write when each morpheme is acquired, as a table (.csv) or a plot (.png, "
        ".svg). It may be repeated.",
    )
    add(
        "--affix-curves",
        type=Path,
        metavar="FILE.csv",
        help="Write how many stems each morpheme has after each transcript.",
    )
    add(
        "--criterion",
        type=partial(_whole_number, 1),
        default=MIN_STEMS,
        metavar="N",
        help=f"Count an affix as acquired once it is found on N stems (default: {MIN_STEMS}).",
    )
    add(
        "--resample",
        type=partial(_whole_number, 0),
        default=0,
        metavar="N",
        help="Learn from N resampled inputs too, which gives 95%% intervals.",
    )
    add(
        "--seed",
        type=partial(_whole_number, 0),
        default=0,
        metavar="N",
        help="Seed the resampling: the same seed gives the same intervals (default: 0).",
    )
    add(
        "--overregularised",
        type=Path,
        metavar="FILE.csv",
        help="Write the regularised forms, such as goed, that the child said and that the "
        "learner would produce at each age.",
    )
    add(
        "--wugs",
        type=Path,
        metavar="FILE",
        help="Add a column to --curve for each nonce word in this file, with the form that "
        "the learner gives it.",
    )
    children = parser.add_mutually_exclusive_group().add_argument
    children("--child", metavar="NAME", help="Replay only this child's transcripts.")
    children(
        "--pool-children",
        action="store_true",
        help="Give one learner the transcripts of all the children.",
    )


def check(arguments: Namespace) -> None:
    for path in arguments.acquisition:
        check_output("--acquisition", path, (".csv", *PLOT_SUFFIXES))
    others = {
        "--affix-curves": arguments.affix_curves,
        "--overregularised": arguments.overregularised,
    }
    for option, path in others.items():
        if path:
            check_output(option, path, (".csv",))
    written = [*arguments.acquisition, *filter(None, [*others.values(), arguments.curve])]
    read = [
        *arguments.paths,
        *filter(None, [arguments.gold, arguments.wugs, arguments.annotations]),
    ]
    taken = {Path(path).resolve() for path in read}
    for path in written:
        if path.resolve() in taken:
            raise SettingsError(f"{path} is named twice, and one use would overwrite the other")
        taken.add(path.resolve())
    if arguments.wugs and not (arguments.curve and arguments.curve.suffix.lower() == ".csv"):
        raise SettingsError("--wugs adds columns to the learning curve; give --curve FILE.csv too")


def is_asked(arguments: Namespace) -> bool:
    return _compares(arguments) or bool(arguments.overregularised)


def child_speakers(arguments: Namespace, options: ReadOptions) -> Speakers | None:
    """The other reading of the same files reports whatever is wrong with them."""
    own = replace(options, speakers=(TARGET_CHILD,), said=set())
    return Speakers(CHILD, own, lambda notice: None) if is_asked(arguments) else None


def chosen_children(
    arguments: Namespace, recordings: list[Recording]
) -> Mapping[str, list[Recording]]:
    children = by_child(recordings)
    if arguments.pool_children and len(children) > 1:
        return {"pooled": recordings}
    if arguments.child is None:
        return children
    if chosen := {n: own for n, own in children.items() if n.lower() == arguments.child.lower()}:
        return chosen
    raise InputError(f"--child {arguments.child}: the children found are {listed(list(children))}")


def carry_out(
    arguments: Namespace,
    study: Study,
    children: Mapping[str, list[Recording]],
    file: CurveFile | None,
    logs: Logs,
) -> None:
    points = []
    hears_child = Selection(study.heard.options.speakers).takes("CHI", TARGET_CHILD)
    for name, recordings in children.items():
        curve = study.hear_input(name, recordings, errs=bool(arguments.overregularised)).curve
        points += curve.points
        logs.info("replayed", child=name, transcripts=len(recordings), tokens=points[-1].tokens)
        if _compares(arguments) and not hears_child:
            study.hear_child(name, recordings)
    if file:
        file.write(points)
    if arguments.overregularised:
        if not study.has_tier:
            logs.warning(
                "--overregularised: only a %mor tier says which words are irregular, so with none "
                "it lists just the errors that the transcriber marked, as in 'goed [: went]'"
            )
        tables.write_table(arguments.overregularised, tables.ERRORS, study.error_rows())
    if 0 < arguments.resample < _ENOUGH_RUNS:
        logs.warning(f"a 95% interval needs --resample {_ENOUGH_RUNS} or more; these are narrower")

    def on_run(done: int, runs: int) -> None:
        if done % max(runs // 10, 1) == 0:
            logs.info("resampled", runs=done, of=runs)

    orders = study.orders(arguments.resample, arguments.seed, on_run)
    for path in arguments.acquisition:
        if path.suffix.lower() in PLOT_SUFFIXES:
            from learner.study.figure import draw

            draw(path, orders)
        else:
            tables.write_table(path, tables.ACQUISITION, tables.acquisition_rows(orders))
    if arguments.affix_curves:
        tables.write_table(arguments.affix_curves, tables.CURVES, tables.curve_rows(orders))
    report(arguments, study, orders, logs)


def report(arguments: Namespace, study: Study, orders: Sequence[Order], logs: Logs) -> None:
    lines: list[str] = []
    for order, hearing in zip(orders, study.hearings, strict=True):
        lines += [""] * bool(lines) + list(tables.report(order, is_alone=len(orders) == 1))
        for each in order.morphemes if logs.is_json else ():
            logs.info(
                "acquired",
                **{"affix": each.course.affix, "age": tables.age_in_report(order, each)},
                **{"words": each.times("words")[0], "tokens": each.times("tokens")[0]},
                **{"stems": each.course.stems[-1], "child": order.child, "speaker": order.speaker},
            )
        for probe in study.probes if hearing.speakers is study.heard else ():
            if isinstance(probe, WordTest):
                lines += _word_scores(probe, hearing, logs, is_gold=bool(arguments.gold))
    if not (arguments.emit and logs.is_json):
        logs.clear_progress()
        print(*lines, sep="\n", file=sys.stderr if arguments.emit else sys.stdout, flush=True)


def _word_scores(test: WordTest, hearing: Hearing, logs: Logs, *, is_gold: bool) -> list[str]:
    scores = test.scores(hearing.curve.learner, [each.transcript for each in hearing.recordings])
    if not scores:
        if is_gold:
            logs.warning("neither the gold nor the input gives the words of an utterance replayed")
        return []
    return [
        f"Word {name}: precision {own.precision:.1f}, recall {own.recall:.1f}, F1 {own.f1:.1f}"
        for name, own in scores.scores.items()
    ]


def _compares(arguments: Namespace) -> bool:
    return bool(arguments.acquisition or arguments.affix_curves or arguments.resample)


def _whole_number(least: int, text: str) -> int:
    if not (text.isascii() and text.isdecimal() and int(text) >= least):
        raise ArgumentTypeError(f"{text!r} is not a whole number, {least} or more")
    return int(text)
