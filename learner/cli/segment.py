"""`segment`: a filter that marks the cuts, or puts each word's family in its place."""

import sys
from argparse import ArgumentParser, Namespace
from functools import partial

from learner.cli.common import add_encoding, add_state, open_state, report
from learner.corpus.marking import Marker
from learner.corpus.reader import find_sources, read_blocks
from learner.corpus.words import word_spans
from learner.engine import analyze_words, cuts_for
from learner.stream import Stream

_MAX_CACHED_WORDS = 200_000


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "paths", nargs="*", metavar="PATH", help="files or folders; by default, standard input"
    )
    add_state(parser)
    output = parser.add_mutually_exclusive_group()
    output.add_argument("--marker", default="@@ ", help="what goes at each cut (default: '@@ ')")
    output.add_argument("--stems", action="store_true", help="replace each word by its family")
    add_encoding(parser)


def run(arguments: Namespace) -> None:
    paths = find_sources(arguments.paths, report)
    stream = open_state(arguments.state)
    if arguments.stems:
        convert = partial(_families, stream, {})
    else:
        marker = Marker(partial(cuts_for, stream), arguments.marker, stream.settings.spelling)
        convert = partial(marker.mark)
    line_is_open = False
    for path in paths:
        if line_is_open:
            # Else this file's first line would run on from the last line of the one before.
            sys.stdout.write("\n")
            line_is_open = False
        for block in filter(None, read_blocks(path, arguments.encoding, report)):
            sys.stdout.write(convert(block))
            sys.stdout.flush()
            line_is_open = block[-1] not in "\r\n"


def _families(stream: Stream, cache: dict[str, str], text: str) -> str:
    if len(cache) > _MAX_CACHED_WORDS:
        cache.clear()
    spans = list(word_spans(text, stream.settings.spelling))
    new = list({text[start:end] for start, end in spans}.difference(cache))
    cache.update(zip(new, (found.family for found in analyze_words(stream, new)), strict=True))
    parts: list[str] = []
    done = 0
    for start, end in spans:
        parts += text[done:start], cache[text[start:end]]
        done = end
    return "".join([*parts, text[done:]])
