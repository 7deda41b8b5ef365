"""`inflect`: the form of a lemma for some features, or with the affixes of another word."""

import re
import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from functools import cache

from learner.cli.analyze import arriving_lines, checked_best, checked_words, rounded_down
from learner.cli.common import add_encoding, add_state, open_state, warn
from learner.errors import InputError, SettingsError
from learner.forms.answers import Form

_HYPHEN = "‐"


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "lemma",
        nargs="?",
        metavar="LEMMA",
        help="The word to inflect. By default, lines of lemma<TAB>features are read from "
        "standard input.",
    )
    add(
        "features",
        nargs="?",
        metavar="FEATURES",
        help="Taught features, such as 'V;PST', or affixes, such as -ed.",
    )
    add_state(parser)
    add("--like", metavar="MODEL", help="Give the lemma the affixes that this word has.")
    add(
        "--best",
        type=int,
        metavar="N",
        help="Print the N likeliest forms, with their probabilities.",
    )
    add_encoding(parser)


def respelled(argv: list[str]) -> list[str]:
    """argparse would take the suffix `-ed` for an option."""
    return [each if each == "-h" else re.sub("^-(?=[^-\\d])", _HYPHEN, each) for each in argv]


def run(arguments: Namespace) -> None:
    n, like = checked_best(arguments.best) or 1, arguments.like
    given = [each for each in (arguments.lemma, arguments.features) if each is not None]
    if given and (like is None) != (len(given) == 2):
        raise SettingsError("give a lemma with its features, or a lemma with --like MODEL")
    inflector, warn_once = open_state(arguments.state).inflector, cache(warn)
    groups = [[checked_words(given)]] if given else _questions(arguments.encoding, like is None)
    for rows in groups:
        if like is None:
            asked = [(row[0], re.sub(f"^{_HYPHEN}", "-", row[-1])) for row in rows]
            forms = inflector.inflect(asked, n, warn_once, strict=bool(given))
            lines = [(lemma + "\t", "\t" + features) for lemma, features in asked]
        else:
            forms = inflector.like([row[0] for row in rows], checked_words([like])[0], n)
            lines = [("", "")] * len(rows)
        for (before, after), form in zip(lines, forms, strict=True):
            for each in (form, *form.alternatives):
                print(before + each.word + after + (_details(each) if arguments.best else ""))
        sys.stdout.flush()


def _details(form: Form) -> str:
    return f"\t{rounded_down(form.probability):g}\t{form.status}"


def _questions(encoding: str | None, has_features: bool) -> Iterator[list[list[str]]]:
    """A row of UniMorph is a question too, with its form or without."""
    number = 0
    for lines in arriving_lines(encoding, are_words=False):
        rows = []
        for line in lines:
            number += 1
            if has_features and line and line.count("\t") not in (1, 2):
                raise InputError(f"line {number}: expected lemma<TAB>features, not {line[:80]!r}")
            rows += [[cell.strip() for cell in line.split("\t")]] if line else []
        if rows:
            yield rows
