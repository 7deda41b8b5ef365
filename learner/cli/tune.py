"""`tune`: fit the voters' weights on gold files, and write them as a profile."""

import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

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
from learner.evaluation.profile_file import profile_text
from learner.evaluation.tuning import Sample, Spread, score, tune, without_each_language


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--state",
        type=Path,
        action="append",
        required=True,
        metavar="DIR",
        help="a folder made by `learn`; repeat it, with a --gold for each",
    )
    parser.add_argument(
        "--gold", type=Path, action="append", required=True, metavar="FILE", help="segmentations"
    )
    parser.add_argument("--output", type=Path, metavar="FILE", help="by default, standard output")
    parser.add_argument(
        "--cross-validate",
        action="store_true",
        help="also score each language with weights fitted on the others",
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
        fitted = tune(samples, settings, spread)
        left_out = (
            without_each_language(samples, settings, spread) if arguments.cross_validate else {}
        )
    words = sum(len(sample.gold) for sample in samples)
    comment = f"Written by `morph-learner tune`, from {words:,} gold words."
    text = profile_text(fitted, comment, None if fitted.profile == "default" else fitted.profile)
    if arguments.output:
        arguments.output.write_text(text, "utf-8")
    else:
        sys.stdout.write(text)

    for gold, sample in zip(golds, samples, strict=True):
        line = f"{gold}: F1 {score(sample, fitted).f1:.1f} fitted"
        if left_out:
            line += (
                f", {score(sample, left_out[sample.language]).f1:.1f} with its language left out"
            )
        print(line, file=sys.stderr)


@contextmanager
def _spread(address: str | None) -> Iterator[Spread]:
    if address is None:
        yield map
        return
    from learner.cluster.connection import connect

    with connect(address, warn) as cluster:
        yield cluster.map


def _sample(state: Path, path: Path, encoding: str | None) -> Sample:
    stream = open_state(state)
    if not stream.grammar.store.words:
        raise InputError(f"{state}: no words have been learned")
    gold = read_gold(path, stream.settings.spelling, encoding=encoding)
    if not any(cuts for analyses in gold.cuts.values() for cuts in analyses):
        raise InputError(f"{path}: no word is cut; `tune` needs segmentations, not lemmas")
    warn_of_unusable(path, gold)
    language = stream.settings.language or str(state)
    return Sample(language, stream.grammar.to_state(context=False), gold.cuts)
