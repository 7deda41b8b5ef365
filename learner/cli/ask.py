"""`ask`: the words most worth teaching, as lessons that are ready to be corrected."""

from argparse import ArgumentParser, ArgumentTypeError, Namespace
from pathlib import Path

from learner.cli.common import add_encoding, add_state, open_state, warn
from learner.corpus.reader import read_lines, source_name
from learner.corpus.spelling import Spelling
from learner.corpus.words import MAX_WORD_LENGTH, split_words
from learner.errors import InputError
from learner.grammar.hypothesis import cut_word
from learner.state.lessons import only_pinned


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("-n", type=_number, default=20, metavar="N", help="how many words (default: 20)")
    add_state(parser)
    add("--among", type=Path, metavar="FILE", help="choose among these words, one a line")
    add_encoding(parser)


def run(arguments: Namespace) -> None:
    learner = open_state(arguments.state)
    among = None
    if arguments.among:
        among = _words_in(arguments.among, arguments.encoding, learner.settings.spelling)
    if not learner.lessons_carry_over:
        warn(only_pinned(learner))
    asked = learner.doubts(arguments.n, among)
    for word, cuts in asked:
        print(f"{word}\t{' '.join(cut_word(word, cuts))}")
    if len(asked) < arguments.n:
        warn(f"only {len(asked):,} of {arguments.n:,} words are left to ask about")


def _words_in(path: Path, encoding: str | None, spelling: Spelling) -> list[str]:
    """Of each line, the first column that has a word: so gold files and counts do as lists."""
    words: list[str] = []
    for line in read_lines(path, encoding):
        columns = (split_words(column, spelling) for column in line.split("\t"))
        words += next(filter(None, columns), [])
    if not words:
        raise InputError(f"{source_name(path)} holds no word to choose among")
    return [word for word in dict.fromkeys(words) if len(word) <= MAX_WORD_LENGTH]


def _number(text: str) -> int:
    if not (text.isascii() and text.isdigit()):
        raise ArgumentTypeError(f"{text!r} is not a number of words")
    return int(text)
