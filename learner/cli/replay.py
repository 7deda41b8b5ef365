"""`replay`: `learn` for child-directed speech, in order of the child's age, scored as it goes."""

from __future__ import annotations

import math
import sys
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Mapping, Sequence
from contextlib import closing
from dataclasses import replace
from functools import partial
from pathlib import Path

from learner.cli.learning import add_learning_options, daemon_for, logging_for
from learner.cli.reading import read_options, spelled
from learner.corpus.formats.chat_header import format_age
from learner.corpus.options import Notice, ReadOptions
from learner.corpus.sources import find_sources
from learner.corpus.speech import TARGET_CHILD, Speech
from learner.corpus.spelling import Spelling, casing
from learner.corpus.timeline import Recording, Timeline, find_transcripts
from learner.daemon.daemon import Daemon
from learner.daemon.replaying import Replay
from learner.daemon.reporting.logs import Logs
from learner.errors import InputError
from learner.evaluation.acquisition import MIN_STEMS
from learner.evaluation.curve import LearningCurve
from learner.evaluation.curve_file import CurveFile
from learner.evaluation.gold import read_gold
from learner.evaluation.mor_gold import MorGold
from learner.grammar.hypothesis import Cuts

_FROM_MOR = "mor"


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "paths",
        nargs="*",
        metavar="PATH",
        help=".cha files, folders or zips; by default, standard input",
    )
    add(
        "--speakers",
        action="append",
        metavar="LIST",
        help="codes or roles, as in MOT,Investigator (default: all but the target child)",
    )
    add("--rate", type=_rate, metavar="UTTERANCES_PER_SECOND", help="slow down, for watching")
    add("--gold", metavar="FILE|mor", help="score against segmentations, or the %%mor tier")
    add("--curve", type=Path, metavar="FILE", help="write the learning curve: .csv, .png or .svg")
    add_learning_options(parser)


def run(arguments: Namespace) -> None:
    notices: list[Notice] = []
    with logging_for(arguments) as logs:
        options = replace(read_options(arguments), speakers=_speakers(arguments.speakers))
        file = CurveFile(arguments.curve) if arguments.curve else None
        if arguments.gold not in (None, _FROM_MOR):
            find_sources([arguments.gold])
        paths = find_transcripts(arguments.paths, notices.append, arguments.state)
        with daemon_for(arguments, logs) as daemon:
            for notice in notices:
                daemon.report(notice)
            options = spelled(options, daemon.learner.settings)
            _replay(arguments, daemon, paths, options, file)


def _replay(
    arguments: Namespace,
    daemon: Daemon,
    paths: list[Path],
    options: ReadOptions,
    file: CurveFile | None,
) -> None:
    mor = MorGold()

    def gather(speech: Speech) -> None:
        if arguments.gold == _FROM_MOR:
            mor.add(speech.mor, options.spelling.or_language(speech.transcript.language))

    with closing(Timeline(options, daemon.report, gather)) as timeline:
        recordings = timeline.read(paths)
        language = options.language or _language(recordings, daemon.logs)
        spelling = options.spelling.or_language(language)
        gold = _gold(arguments, mor, spelling, daemon.logs) if arguments.gold else None
        curve = LearningCurve(daemon.learner, gold)
        report = partial(_report_affixes, daemon.logs, to_stdout=not arguments.emit)
        replay = Replay(daemon, curve, file, report)
        daemon.run(
            replay.sources(timeline, recordings),
            emit=arguments.emit,
            rate=arguments.rate,
            again=arguments.again,
            keep_alive=arguments.keep_alive,
        )
        replay.finish()
        if gold and curve.points and curve.score() is None:
            daemon.logs.warning("no word of the gold was heard, so there are no scores")


def _rate(text: str) -> float:
    try:
        if 0 < float(text) < math.inf:
            return float(text)
    except ValueError:
        pass
    raise ArgumentTypeError(f"{text!r} is not a number above 0")


def _speakers(lists: list[str] | None) -> tuple[str, ...]:
    if lists is None:
        return (f"-{TARGET_CHILD}",)
    return tuple(filter(None, map(str.strip, ",".join(lists).split(","))))


def _language(recordings: list[Recording], logs: Logs) -> str | None:
    """The transcripts' language, if they all call for word rules of their own."""
    languages = [recording.transcript.language for recording in recordings]
    if not languages or "standard" in map(casing, languages):
        return None
    logs.info(f"add --language {languages[0]} to have analyze and segment read I as these files do")
    return languages[0]


def _gold(
    arguments: Namespace, mor: MorGold, spelling: Spelling, logs: Logs
) -> Mapping[str, Sequence[Cuts]]:
    name = arguments.gold
    if name == _FROM_MOR:
        if not (cuts := mor.cuts()):
            raise InputError(
                "--gold mor: no utterance replayed has a %mor tier that fits its words"
            )
        logs.info("gold from the %mor tier", words=len(cuts))
        return cuts
    try:
        gold = read_gold(Path(name), spelling)
    except InputError:
        if not arguments.encoding:
            raise
        # Old transcripts in a code page often come with gold in UTF-8, so that is tried first.
        gold = read_gold(Path(name), spelling, encoding=arguments.encoding)
    if not gold.cuts:
        raise InputError(f"{name} holds lemmas; --gold needs lines such as 'walked<TAB>walk ed'")
    if gold.unusable:
        count, first = len(gold.unusable), gold.unusable[0][:60]
        logs.warning(f"{name}: {count:,} lines give no segmentation, such as {first!r}")
    return gold.cuts


def _report_affixes(logs: Logs, curve: LearningCurve, *, to_stdout: bool) -> None:
    ages = ["?" if point.months is None else format_age(point.months) for point in curve.points]
    # What came after the last point came in the last full round, or in a transcript cut short.
    ages.append("end")
    rows = [("affix", "age", "words", "stems", "examples")]
    for found in curve.affixes.in_order():
        age, examples = ages[found.sample], ", ".join(found.examples)
        rows.append((found.affix, age, f"{found.words:,}", f"{found.stems:,}", examples))
        if logs.is_json:
            logs.info("acquired", affix=found.affix, age=age, words=found.words, stems=found.stems)
    width = max(len(row[0]) for row in rows)
    table = ["{:{width}}  {:8}  {:>7}  {:>6}  {}".format(*row, width=width) for row in rows]
    title = f"Affixes in order of acquisition (cut off {MIN_STEMS} stems or more from then on):"
    if to_stdout or not logs.is_json:
        logs.clear_progress()
        lines = [title, *(table if len(rows) > 1 else ["none yet"])]
        print(*lines, sep="\n", file=sys.stdout if to_stdout else sys.stderr, flush=True)
