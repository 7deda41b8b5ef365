"""`replay`: `learn` for child-directed speech, in order of the child's age, scored as it goes."""

from __future__ import annotations

import math
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Mapping, Sequence
from contextlib import ExitStack, closing
from dataclasses import replace
from pathlib import Path

from learner.cli import studying
from learner.cli.learning import add_learning_options, daemon_for, logging_for
from learner.cli.reading import read_options, spelled
from learner.corpus.options import Notice, ReadOptions
from learner.corpus.sources import find_sources
from learner.corpus.speech import TARGET_CHILD, Transcript
from learner.corpus.spelling import Spelling, casing
from learner.corpus.timeline import Recording, find_transcripts
from learner.daemon.daemon import Daemon
from learner.daemon.replaying import Replay
from learner.daemon.reporting.logs import Logs
from learner.errors import InputError
from learner.evaluation.curve import LearningCurve, Probe
from learner.evaluation.curve_file import CurveFile
from learner.evaluation.gold import read_gold
from learner.evaluation.mor_gold import MorGold
from learner.evaluation.word_scores import holds_utterances, read_spaced
from learner.grammar.hypothesis import Cuts
from learner.store.annotations import Lesson
from learner.study.probes import WordTest, WugTest
from learner.study.runs import Beginning
from learner.study.study import CHILD, Hearing, Speakers, Study

_FROM_MOR = "mor"
_FOR_THE_DAEMON = ("state", "emit", "listen", "rate", "keep_alive")


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "paths",
        nargs="*",
        metavar="PATH",
        help="CHAT transcripts, folders or zip files of them, or a childes-db table. By "
        "default, standard input is read.",
    )
    add(
        "--speakers",
        action="append",
        metavar="LIST",
        help="Learn from these speakers, by code or role, as in MOT,Investigator. By "
        "default, these are all but the target child.",
    )
    add(
        "--rate",
        type=_rate,
        metavar="UTTERANCES_PER_SECOND",
        help="Replay no faster than this, so that you can watch on the live page.",
    )
    add(
        "--gold",
        metavar="FILE|mor",
        help="Score the learner against a file of segmented words (with --unspaced, of "
        "spaced utterances), or give mor to use the %%mor tier.",
    )
    add(
        "--curve",
        type=Path,
        metavar="FILE",
        help="Write the learning curve as a table (.csv) or a plot (.png, .svg).",
    )
    studying.add_arguments(parser)
    add_learning_options(parser)


def run(arguments: Namespace) -> None:
    notices: list[Notice] = []
    with logging_for(arguments) as logs:
        options = replace(read_options(arguments), speakers=_speakers(arguments.speakers))
        file = CurveFile(arguments.curve) if arguments.curve else None
        studying.check(arguments)
        if arguments.gold not in (None, _FROM_MOR):
            find_sources([arguments.gold])
        paths = find_transcripts(arguments.paths, notices.append, arguments.state)
        with daemon_for(arguments, logs) as daemon, ExitStack() as held:
            for notice in notices:
                daemon.report(notice)
            options = spelled(options, daemon.learner.settings)
            heard = Speakers(_speakers_name(options), options, daemon.report)
            child = studying.child_speakers(arguments, options)
            for speakers in filter(None, (heard, child)):
                held.enter_context(closing(speakers.timeline))
            recordings = heard.timeline.read(paths, child.timeline if child else None)
            children = studying.chosen_children(arguments, recordings)
            study = _study(arguments, daemon, heard, child, options)
            _replay(arguments, daemon, study, children, file)
            curves = [each.curve for each in study.hearings if each.speakers is heard]
            if study.gold and any(c.points for c in curves) and not any(c.score() for c in curves):
                logs.warning("no word of the gold is attested, so there are no scores")


def _study(
    arguments: Namespace,
    daemon: Daemon,
    heard: Speakers,
    child: Speakers | None,
    options: ReadOptions,
) -> Study:
    language = options.language or _language(list(heard.timeline.recordings), daemon.logs)
    spelling, gold, spaced = options.spelling.or_language(language), None, None
    if arguments.gold and options.unspaced and _is_spaced(arguments):
        spaced = list(read_spaced(Path(arguments.gold), spelling, arguments.encoding))
    elif arguments.gold:
        gold = _gold(arguments, MorGold(heard.labels.items()), spelling, daemon.logs)
    probes: list[Probe] = [WordTest(heard.timeline, spaced)] if options.unspaced else []
    probes += [WugTest(arguments.wugs, spelling, arguments.encoding)] if arguments.wugs else []
    taught = daemon.annotations.words if daemon.annotations else {}
    lesson = Lesson(taught, utterances=tuple(daemon.spaced_utterances))
    beginning = Beginning(daemon.learner.settings, lesson)
    return Study(heard, child, beginning, arguments.criterion, gold, probes)


def _replay(
    arguments: Namespace,
    daemon: Daemon,
    study: Study,
    children: Mapping[str, list[Recording]],
    file: CurveFile | None,
) -> None:
    """A study's learners start from nothing, so the daemon's own runs only if it is wanted."""
    chosen = {id(each) for own in children.values() for each in own}
    recordings = [each for each in study.heard.timeline.in_order() if id(each) in chosen]
    is_study = len(children) > 1 or (children and studying.is_asked(arguments))
    if is_study:
        studying.carry_out(arguments, study, children, file, daemon.logs)
        if not any(getattr(arguments, name) for name in _FOR_THE_DAEMON):
            return
        if len(children) > 1:
            daemon.logs.warning(
                f"--state, --emit and --listen have one learner, which hears the input of all "
                f"{len(children)} children; --child chooses one"
            )
    name, probes = next(iter(children), ""), () if is_study else study.probes
    curve = LearningCurve(daemon.learner, study.gold, study.criterion, probes, name)

    def report(curve: LearningCurve) -> None:
        if not is_study:
            study.hearings.append(Hearing(name, study.heard, recordings, curve))
            studying.report(arguments, study, study.orders(), daemon.logs)

    replay = Replay(daemon, curve, None if is_study else file, report)
    daemon.run(
        replay.sources(study.heard.timeline, recordings),
        emit=arguments.emit,
        rate=arguments.rate,
        again=arguments.again,
        keep_alive=arguments.keep_alive,
    )
    replay.finish()


def _is_spaced(arguments: Namespace) -> bool:
    return arguments.gold != _FROM_MOR and holds_utterances(
        Path(arguments.gold), arguments.encoding
    )


def _speakers_name(options: ReadOptions) -> str:
    names = ",".join(options.speakers or ())
    own = {f"-{TARGET_CHILD}".lower(): "input", TARGET_CHILD.lower(): CHILD, "chi": CHILD}
    return own.get(names.lower(), names)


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


def _language(transcripts: list[Transcript], logs: Logs) -> str | None:
    """The transcripts' language, if they all call for word rules of their own."""
    languages = [transcript.language for transcript in transcripts]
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
