"""`analyze`: one line of JSON for each word."""

import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from dataclasses import fields

from learner.analysis import Analysis
from learner.cli.common import add_encoding, add_state, open_state, print_json, report
from learner.corpus.words import normalise
from learner.engine import analyze_words, explain
from learner.errors import InputError


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "words", nargs="*", metavar="WORD", help="by default, one a line from standard input"
    )
    add_state(parser)
    parser.add_argument(
        "--explain", action="store_true", help="add each hypothesis, its proposers and its votes"
    )
    add_encoding(parser)


def run(arguments: Namespace) -> None:
    stream = open_state(arguments.state)
    keys = [spec.name for spec in fields(Analysis)]
    groups = [_checked(arguments.words)] if arguments.words else _lines(arguments.encoding)
    for words in groups:
        if not arguments.words:
            words = [word for word in words if normalise(word)]
        for analysis in analyze_words(stream, words):
            row = {key: getattr(analysis, key) for key in keys}
            if arguments.explain:
                row["hypotheses"] = explain(stream, analysis.word)
            print_json(row)
        sys.stdout.flush()


def _checked(words: list[str]) -> list[str]:
    for word in words:
        try:
            word.encode()
        except UnicodeEncodeError:
            raise InputError(f"the word {word!a} is not valid in this locale's encoding") from None
    return [word.strip() for word in words]


def _lines(encoding: str | None) -> Iterator[list[str]]:
    """The lines that have arrived, so that a program can ask and wait for each answer."""
    from learner.corpus.reader import STANDARD_INPUT, read_blocks

    unfinished = ""
    for block in read_blocks(STANDARD_INPUT, encoding, report, keep_ends=False):
        *lines, unfinished = (unfinished + block).split("\n")
        yield [line.strip() for line in lines]
