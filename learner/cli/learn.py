"""`learn`: the daemon, on files, folders or standard input."""

from argparse import ArgumentParser, Namespace
from collections import deque
from pathlib import Path

from learner.cli.common import add_encoding, add_settings, chosen_settings, report
from learner.corpus.reader import ReadOptions, find_sources, read_batches
from learner.engine import learner_of, new_stream
from learner.state.api import save


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("paths", nargs="*", metavar="PATH")
    parser.add_argument("--state", type=Path, required=True)
    parser.add_argument("--format", default="auto")
    parser.add_argument("--language")
    add_encoding(parser)
    add_settings(parser)


def run(arguments: Namespace) -> None:
    stream = new_stream(chosen_settings(arguments))
    options = ReadOptions(arguments.format, arguments.encoding, arguments.language)
    for path in find_sources(arguments.paths):
        for batch in read_batches(path, options, report):
            deque(stream.feed(batch), maxlen=0)
    deque(stream.finish(), maxlen=0)
    save(learner_of(stream), arguments.state)
