"""`segment`: a filter that marks the cuts, or puts each word's family in its place."""

import re
import sys
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Callable
from functools import partial

from learner.cli.common import add_encoding, add_state, open_state, report
from learner.corpus.decoding import Unreadable
from learner.corpus.marking import Marker
from learner.corpus.protection import open_word_spans
from learner.corpus.reader import find_sources, read_blocks
from learner.engine import analyze_words, cut_probabilities, cuts_for
from learner.errors import SettingsError
from learner.stream import Stream

_MAX_CACHED_WORDS = 200_000


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("paths", nargs="*", metavar="PATH", help="files or folders; by default, standard input")
    add_state(parser)
    output = parser.add_mutually_exclusive_group()
    output.add_argument("--marker", default="@@ ", help="what goes at each cut (default: '@@ ')")
    output.add_argument("--stems", action="store_true", help="replace each word by its family")
    add("--sample", action="store_true", help="draw each analysis by its probability")
    add("--seed", type=int, metavar="N", help="for --sample: the same seed, the same output")
    add(
        "--glossary",
        type=_pattern,
        action="append",
        default=[],
        metavar="REGEX",
        help="leave its matches whole; may be repeated",
    )
    add_encoding(parser)


def run(arguments: Namespace) -> None:
    if arguments.sample and arguments.stems:
        raise SettingsError("--sample draws cuts, which --stems does not print; choose one")
    if arguments.seed is not None and not arguments.sample:
        raise SettingsError("--seed is for --sample; without it, nothing is drawn")
    paths = find_sources(arguments.paths, report, arguments.state)
    convert = _converter(arguments, open_state(arguments.state))
    line_is_open = False
    for path in paths:
        if line_is_open:
            # Else this file's first line would run on from the last line of the one before.
            sys.stdout.write("\n")
            line_is_open = False
        for block in filter(None, read_blocks(path, arguments.encoding, report)):
            if isinstance(block, Unreadable):
                sys.stdout.flush()
                sys.stdout.buffer.write(block.as_bytes())
            else:
                sys.stdout.write(convert(block))
            sys.stdout.flush()
            line_is_open = block[-1] not in "\r\n"


def _pattern(source: str) -> re.Pattern[str]:
    try:
        return re.compile(source)
    except (re.error, OverflowError, RecursionError) as error:
        raise ArgumentTypeError(f"{source!r} is not a regular expression: {error}") from None


def _converter(arguments: Namespace, stream: Stream) -> Callable[[str], str]:
    if arguments.stems:
        return partial(_families, stream, arguments.glossary, {})
    marking = (
        arguments.marker,
        stream.settings.spelling,
        stream.grammar.store.index,
        arguments.glossary,
    )
    if arguments.sample:
        from learner.corpus.sampling import Sampler

        return Sampler(partial(cut_probabilities, stream), arguments.seed, *marking).mark
    return Marker(partial(cuts_for, stream), *marking).mark


def _families(
    stream: Stream, glossary: list[re.Pattern[str]], cache: dict[str, str], text: str
) -> str:
    if len(cache) > _MAX_CACHED_WORDS:
        cache.clear()
    spans = list(open_word_spans(text, stream.settings.spelling, glossary))
    new = list({text[start:end] for start, end in spans}.difference(cache))
    cache.update(zip(new, (found.family for found in analyze_words(stream, new)), strict=True))
    parts: list[str] = []
    done = 0
    for start, end in spans:
        parts += text[done:start], cache[text[start:end]]
        done = end
    return "".join([*parts, text[done:]])
