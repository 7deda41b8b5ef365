"""`analyze`: one line of JSON for each word."""

import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from decimal import ROUND_DOWN, Context

from learner.cli.common import add_encoding, add_state, open_state, print_json, report, warn
from learner.corpus.words import normalise
from learner.errors import InputError, SettingsError
from learner.grammar.hypothesis import cut_word

_MOST_BEST = 1000


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "words",
        nargs="*",
        metavar="WORD",
        help="The words to analyse. By default, each line of standard input is a word.",
    )
    add_state(parser)
    parser.add_argument(
        "--explain",
        action="store_true",
        help="Add the reasons for each boundary, and every candidate analysis with its votes.",
    )
    parser.add_argument(
        "--best",
        type=int,
        metavar="N",
        help="Add the N likeliest ways to segment the word, with their probabilities.",
    )
    add_encoding(parser)


def run(arguments: Namespace) -> None:
    checked_best(arguments.best)
    learner = open_state(arguments.state)
    groups = (
        [checked_words(arguments.words)] if arguments.words else arriving_lines(arguments.encoding)
    )
    for words in groups:
        if not arguments.words:
            words = [word for word in words if normalise(word, learner.settings.spelling)]
        analyses = learner.analyze_many(words)
        if arguments.best:
            found = iter(learner.likeliest([own.word for own in analyses], arguments.best))
        for analysis in analyses:
            row = analysis.to_json()
            if arguments.best:
                row["alternatives"] = [
                    {"morphs": cut_word(analysis.word, cuts), "probability": rounded_down(share)}
                    for cuts, share in next(found)
                ]
            if arguments.explain:
                row["reasons"] = learner.reasons(analysis.word)
                row["hypotheses"] = learner.hypotheses(analysis.word)
            print_json(row)
        sys.stdout.flush()


def checked_best(n: int | None) -> int | None:
    if n is not None and not 1 <= n <= _MOST_BEST:
        raise SettingsError(f"--best takes a number from 1 to {_MOST_BEST:,}")
    return n


def rounded_down(probability: float) -> float:
    """To six digits, so that the probabilities of a word's analyses never add up to more than 1."""
    return float(Context(6, ROUND_DOWN).create_decimal_from_float(probability))


def checked_words(words: list[str]) -> list[str]:
    for word in words:
        try:
            word.encode()
        except UnicodeEncodeError:
            raise InputError(f"the word {word!a} is not valid in this locale's encoding") from None
    return [word for typed in words for word in typed.split() or [typed.strip()]]


def arriving_lines(encoding: str | None, are_words: bool = True) -> Iterator[list[str]]:
    """The lines that have arrived, so that a program can ask and wait for each answer."""
    from learner.corpus.reader import STANDARD_INPUT, read_blocks

    unfinished, has_warned = "", not are_words
    for block in read_blocks(STANDARD_INPUT, encoding, report, keep_ends=False):
        *lines, unfinished = (unfinished + block).split("\n")
        # A program counts on one answer for each line.
        if not has_warned and (several := [line for line in lines if len(line.split(None, 1)) > 1]):
            has_warned = True
            warn(
                f"{several[0][:40]!r} is more than one word, but each line is analysed as one; "
                "give one word a line, or use `segment` for running text"
            )
        yield [line.strip() for line in lines]
