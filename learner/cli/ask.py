"""`ask`: the words most worth teaching, ready to be corrected; or the sentences of a text."""

from argparse import ArgumentParser, ArgumentTypeError, Namespace
from pathlib import Path

from learner.cli.common import add_encoding, add_state, open_state, warn
from learner.cli.interlinear import (
    add_interlinear_format,
    add_interlinear_options,
    open_document,
    tell_how_read,
)
from learner.cli.texts import interlinear
from learner.corpus.reader import read_lines, source_name
from learner.corpus.spelling import Spelling
from learner.corpus.words import MAX_WORD_LENGTH, split_words
from learner.engine import Learner
from learner.errors import InputError, SettingsError
from learner.grammar.hypothesis import cut_word
from learner.interlinear.document import Document
from learner.state.lessons import only_pinned


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "path",
        nargs="?",
        type=Path,
        metavar="PATH",
        help="A text. With it, the command lists sentences to gloss instead of words.",
    )
    add(
        "-n",
        type=_number,
        default=20,
        metavar="N",
        help="List this many words or sentences (default: 20).",
    )
    add_state(parser)
    add(
        "--among",
        type=Path,
        metavar="FILE",
        help="Choose only among the words in this file, which has one on each line.",
    )
    add_interlinear_format(parser)
    add_encoding(parser)
    add_interlinear_options(parser)


def run(arguments: Namespace) -> None:
    if arguments.path and arguments.among:
        raise SettingsError("give a text or --among, but not both")
    learner = open_state(arguments.state)
    document = arguments.path and open_document(arguments.path, arguments)
    if document := document or (arguments.among and interlinear(arguments.among, arguments)):
        _ask_sentences(learner, document, arguments.n)
        return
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


def _ask_sentences(learner: Learner, document: Document, n: int) -> None:
    """A line for each: its number in the file, its reference, its text and its translation."""
    tell_how_read(document)
    asked = learner.ask_sentences(document.sentences, n)
    for number in asked:
        sentence = document.sentences[number]
        text = " ".join(token.word for token in sentence.tokens)
        cells = (sentence.reference, text, sentence.translation)
        print(number + 1, *(" ".join((cell or "").split()) for cell in cells), sep="\t")
    if len(asked) < n:
        warn(f"only {len(asked):,} of {n:,} sentences have words that are left to gloss")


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
        raise ArgumentTypeError(f"{text!r} is not a number of words or sentences")
    return int(text)
