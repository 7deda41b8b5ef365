"""`segment`: a filter that marks the cuts, or puts each word's family in its place."""

from __future__ import annotations

import re
import sys
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import closing
from functools import partial
from pathlib import Path

from learner.cli.common import add_cluster, add_encoding, add_state, open_state, report, warn
from learner.cli.reading import spelled
from learner.corpus.decoding import Unreadable
from learner.corpus.marking import Marker
from learner.corpus.options import FORMATS, Notice, ReadOptions, Report
from learner.corpus.prose_only import ProseDecoder
from learner.corpus.protection import TimedPattern, open_word_spans
from learner.corpus.reader import find_sources, read_batches, read_blocks
from learner.corpus.sources import is_live, pump, source_name
from learner.engine import Learner
from learner.errors import SettingsError
from learner.settings import Settings

_MAX_CACHED_WORDS = 200_000


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "paths",
        nargs="*",
        metavar="PATH",
        help="The files or folders to segment. By default, standard input is read.",
    )
    add_state(parser)
    output = parser.add_mutually_exclusive_group()
    output.add_argument(
        "--marker", default="@@ ", help="Put this text at each boundary (default: '@@ ')."
    )
    output.add_argument(
        "--stems",
        action="store_true",
        help="Replace each word by the name of its family, as a stemmer does.",
    )
    add(
        "--sample",
        action="store_true",
        help="Draw the boundaries of each token at random, by their probabilities.",
    )
    add(
        "--seed",
        type=int,
        metavar="N",
        help="Make --sample repeatable: the same seed gives the same output.",
    )
    add(
        "--glossary",
        type=_pattern,
        action="append",
        default=[],
        metavar="REGEX",
        help="Leave whatever matches this regular expression whole. It may be repeated.",
    )
    add_encoding(parser)
    add(
        "--format",
        choices=FORMATS,
        metavar="NAME",
        help="Read the input as this format, and print only the words that `learn` would "
        "take. With text, every word of the file is segmented.",
    )
    add(
        "--tier",
        metavar="NAME",
        help="Print only the words of this tier, Toolbox marker or XML element.",
    )
    add("--column", metavar="NAME", help="Print only the words of this column or JSON field.")
    add_cluster(parser)


def run(arguments: Namespace) -> None:
    if arguments.sample and arguments.stems:
        raise SettingsError("--sample draws boundaries, which --stems does not print; choose one")
    if arguments.seed is not None and not arguments.sample:
        raise SettingsError("--seed is for --sample; without it, nothing is drawn")
    if arguments.sample and arguments.cluster:
        raise SettingsError(
            "--sample draws for one word after another, so it cannot go with --cluster"
        )
    paths = find_sources(arguments.paths, report, arguments.state)
    learner = open_state(arguments.state)
    if arguments.cluster:
        files = _on_cluster(learner, arguments, paths)
    else:
        convert = _converter(arguments, learner)
        files = (_segmented(learner, arguments, convert, path, report) for path in paths)
    with closing(files):
        _write(files)


def _write(files: Iterable[Iterable[str | bytes]]) -> None:
    line_is_open = False
    for blocks in files:
        if line_is_open:
            # Else this file's first line would run on from the last line of the one before.
            sys.stdout.write("\n")
            line_is_open = False
        for block in blocks:
            if isinstance(block, bytes):
                sys.stdout.flush()
                sys.stdout.buffer.write(block)
            else:
                sys.stdout.write(block)
            sys.stdout.flush()
            line_is_open = block[-1] not in (10, 13, "\n", "\r")


def _segmented(
    learner: Learner,
    arguments: Namespace,
    convert: Callable[[str], str],
    path: Path,
    report: Report,
) -> Iterator[str | bytes]:
    """A line that cannot be read comes back as its bytes."""
    marker = "" if arguments.stems or arguments.marker.isspace() else arguments.marker
    for block in filter(None, _blocks(path, arguments, learner.settings, report)):
        if marker and marker in block:
            message = (
                f"{source_name(path)} already holds the marker {marker!r}, so taking the "
                "markers out will not give the text back; choose another with --marker"
            )
            report(Notice("marker", message))
            marker = ""
        if isinstance(block, Unreadable):
            yield block.as_bytes()
        else:
            yield convert(learner.spaced(block, arguments.glossary))


def _on_cluster(
    learner: Learner, arguments: Namespace, paths: list[Path]
) -> Generator[Iterable[str | bytes]]:
    from learner.cluster.connection import connect

    if stream := next(filter(is_live, paths), None):
        raise SettingsError(
            f"--cluster needs files that workers can open, not {source_name(stream)}"
        )
    with connect(arguments.cluster, warn) as cluster:
        work = partial(_segment_whole, learner, arguments)
        for blocks, notices in cluster.map(work, map(Path.absolute, paths), "segment"):
            for notice in notices:
                report(notice)
            yield blocks


def _segment_whole(
    learner: Learner, arguments: Namespace, path: Path
) -> tuple[list[str | bytes], list[Notice]]:
    notices: list[Notice] = []
    convert = _converter(arguments, learner)
    return list(_segmented(learner, arguments, convert, path, notices.append)), notices


def _blocks(path: Path, arguments: Namespace, settings: Settings, report: Report) -> Iterator[str]:
    form, encoding = arguments.format, arguments.encoding
    if arguments.tier or arguments.column or form not in (None, "text"):
        options = ReadOptions(form or "auto", encoding, None, arguments.column, tier=arguments.tier)
        gap = ", " if settings.unspaced else " "
        for batch in read_batches(path, spelled(options, settings), report):
            yield "".join(gap.join(words) + [gap, "\n"][ends] for words, ends in batch.pieces())
    elif form == "text":
        yield from read_blocks(path, encoding, report)
    else:
        # A glossary is the way to keep loose tags whole.
        allowed = ["html"] if arguments.glossary else []
        name, live = source_name(path), is_live(path)
        yield from pump(path, ProseDecoder(name, encoding, report, live=live, allowed=allowed))


def _pattern(source: str) -> TimedPattern:
    try:
        return TimedPattern(source)
    except (re.error, OverflowError, RecursionError) as error:
        raise ArgumentTypeError(f"{source!r} is not a regular expression: {error}") from None


def _converter(arguments: Namespace, learner: Learner) -> Callable[[str], str]:
    if arguments.stems:
        return partial(_families, learner, arguments.glossary, {})
    marking = (
        arguments.marker,
        learner.settings.spelling,
        learner.model.store.index,
        arguments.glossary,
    )
    if arguments.sample:
        from learner.corpus.sampling import Sampler

        return Sampler(learner.boundary_probabilities, arguments.seed, *marking).mark
    return Marker(learner.boundaries, *marking).mark


def _families(
    learner: Learner, glossary: list[TimedPattern], cache: dict[str, str], text: str
) -> str:
    if len(cache) > _MAX_CACHED_WORDS:
        cache.clear()
    spans = list(open_word_spans(text, learner.settings.spelling, glossary))
    new = list({text[start:end] for start, end in spans}.difference(cache))
    cache.update(zip(new, (found.family for found in learner.analyze_many(new)), strict=True))
    parts: list[str] = []
    done = 0
    for start, end in spans:
        parts += text[done:start], cache[text[start:end]]
        done = end
    return "".join([*parts, text[done:]])
