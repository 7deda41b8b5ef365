"""`compare`: are two words related in meaning? One line of JSON."""

from argparse import ArgumentParser, Namespace
from dataclasses import asdict

from learner.cli.common import add_state, open_state, print_json, warn
from learner.corpus.words import stored_form
from learner.errors import InputError
from learner.grammar.meanings import MIN_COUNT, Comparison, Meanings


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("words", nargs=2, metavar="WORD", help="The two words to compare.")
    add_state(parser)


def run(arguments: Namespace) -> None:
    learner = open_state(arguments.state)
    spelling, stored = learner.settings.spelling, learner.model.store.index
    words = [stored_form(word.strip(), spelling, stored) for word in arguments.words]
    if not all(words):
        raise InputError("an empty word cannot be compared")
    meanings = learner.model.read(Meanings)
    if meanings is None:
        enabled = learner.settings.semantics.enabled
        cause = "too little running text was learned" if enabled else "semantics.enabled is false"
        warn(f"no word has a vector: {cause}")
    elif rare := [word for word in words if word not in meanings.row]:
        names = " or ".join(map(repr, dict.fromkeys(rare)))
        warn(f"no vector for {names}: a word needs {MIN_COUNT} tokens in the recent text")
    print_json(asdict(meanings.compare(*words) if meanings else Comparison()))
