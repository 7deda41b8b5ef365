"""`tune`: fit the voters' weights on gold files, and write them as a profile."""

import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from statistics import fmean

from learner.cli.common import (
    add_cluster,
    add_encoding,
    add_settings,
    chosen_settings,
    open_state,
    warn,
)
from learner.cli.evaluate import warn_of_unusable
from learner.errors import InputError, SettingsError
from learner.evaluation.gold import read_gold
from learner.fitting.profile_file import profile_text
from learner.fitting.tuning import Sample, Spread, tune
from learner.segment.boundary.weights import SUFFIX
from learner.settings import Settings

_FEW_WORDS = 200
_TEACH = "`morph-learner teach` makes better use of a few corrected words"


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--state",
        type=Path,
        action="append",
        required=True,
        metavar="DIR",
        help="A state folder to fit on. Repeat it for several corpora, with a --gold for each.",
    )
    parser.add_argument(
        "--gold",
        type=Path,
        action="append",
        required=True,
        metavar="FILE",
        help="A file of correctly segmented words for that state.",
    )
    parser.add_argument(
        "--output",
        type=Path,
        metavar="FILE",
        help="Write the profile to this file instead of standard output.",
    )
    parser.add_argument(
        "--cross-validate",
        action="store_true",
        help="Also score each language with weights that were fitted on the others.",
    )
    add_encoding(parser)
    add_settings(parser)
    add_cluster(parser)


def run(arguments: Namespace) -> None:
    states, golds = arguments.state, arguments.gold
    if len(states) == 1:
        states = states * len(golds)
    if len(states) != len(golds):
        raise SettingsError(f"{len(states)} --state and {len(golds)} --gold: give them in pairs")
    if arguments.output and not arguments.output.parent.is_dir():
        raise InputError(f"{arguments.output.parent}: no such folder")
    settings = chosen_settings(arguments, open_state(states[0]).settings)
    samples = [_sample(*pair, arguments.encoding) for pair in zip(states, golds, strict=True)]
    if arguments.cross_validate and len({sample.language for sample in samples}) < 2:
        raise SettingsError("--cross-validate needs states of two languages or more")

    with _spread(arguments.cluster) as spread:
        tuned = tune(samples, settings, spread, arguments.cross_validate)
    for number, gold in enumerate(golds):
        line = f"{gold}: F1 {tuned.fitted[number]:.1f} fitted"
        if tuned.left_out:
            line += f", {tuned.left_out[number]:.1f} with its language left out"
        held_out = f"{tuned.held_out[number]:.1f} on words held out of the fit"
        print(f"{line}, {held_out} ({tuned.before[number]:.1f} before)", file=sys.stderr)
    words = sum(len(sample.gold) for sample in samples)
    if fmean(tuned.held_out) < fmean(tuned.before):
        raise InputError(
            "the tuned weights do worse on held-out words than those they began with, so no "
            f"profile is written; {_TEACH}"
        )
    if words < _FEW_WORDS:
        warn(f"{words} gold words are too few to trust these scores; {_TEACH}")
    _write(tuned.settings, words, arguments.output)


def _write(settings: Settings, words: int, output: Path | None) -> None:
    comment = f"Written by `morph-learner tune`, from {words:,} gold words."
    if output is None:
        sys.stdout.write(profile_text(settings, comment, None))
        return
    name = None
    # A pipe or a device has no place beside it.
    if settings.weights_text and (output.is_file() or not output.exists()):
        name = output.stem + SUFFIX
        output.with_name(name).write_text(settings.weights_text, "utf-8")
    output.write_text(profile_text(settings, comment, name), "utf-8")


@contextmanager
def _spread(address: str | None) -> Iterator[Spread]:
    if address is None:
        yield map
        return
    from learner.cluster.connection import connect

    with connect(address, warn) as cluster:
        yield cluster.map


def _sample(state: Path, path: Path, encoding: str | None) -> Sample:
    learner = open_state(state)
    if not learner.model.store.words:
        raise InputError(f"{state}: no words have been learned")
    gold = read_gold(path, learner.settings.spelling, encoding=encoding)
    if not any(cuts for analyses in gold.cuts.values() for cuts in analyses):
        raise InputError(f"{path}: no word has a boundary; `tune` needs segmentations, not lemmas")
    warn_of_unusable(path, gold)
    language = learner.settings.language or str(state)
    return Sample(language, learner.model.to_state(context=False), gold.cuts)
