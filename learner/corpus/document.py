"""One unpacked file, from its bytes to batches: decode, choose a parser, parse."""

from __future__ import annotations

from collections.abc import Iterator
from importlib import import_module

from learner.corpus.batch import Batch
from learner.corpus.blocks import split_and_measure
from learner.corpus.characters import COLOUR_CODE
from learner.corpus.decoding import Decoder
from learner.corpus.detection import NOT_PROSE, SAMPLE_LENGTH, detect, format_by_name, sample_lines
from learner.corpus.formats.base import Parser, Source, excerpt
from learner.corpus.formats.counts import split_entry
from learner.corpus.formats.text import TextParser
from learner.corpus.limits import WordLimits
from learner.corpus.lookalikes import vertical_row
from learner.corpus.options import XML_FORMATS, Notice
from learner.corpus.phrases import join_utterances
from learner.corpus.speech import Speech
from learner.errors import InputError

_TRIAL_LINES = 10

# A parser is imported when a file needs it.
_PARSERS = {
    "text": "text.TextParser",
    "counts": "counts.CountsParser",
    "chat": "chat.ChatParser",
    "conllu": "conllu.ConlluParser",
    "tagged": "tagged.TaggedParser",
    "csv": "table.TableParser",
    "unimorph": "unimorph.UnimorphParser",
    "jsonl": "json_lines.JsonParser",
    **dict.fromkeys(("toolbox", "usfm"), "toolbox.ToolboxParser"),
    "annotations": "annotation_table.AnnotationTableParser",
    "latex": "examples.LatexParser",
    "interlinear": "examples.BlockParser",
    "textgrid": "textgrid.TextGridParser",
    "html": "markup.html.HtmlParser",
    **dict.fromkeys(XML_FORMATS, "markup.xml.XmlParser"),
    **dict.fromkeys(("srt", "vtt"), "subtitles.SubtitleParser"),
}
_WITH_TIERS = ("jsonl", "toolbox", "usfm", "textgrid", "html", *XML_FORMATS)
_OTHERS_WITH_TIERS = ("chat", "annotations")
_WORD_BY_WORD = ("conllu", "tagged")
# One line of prose may pass for these.
_GUESSES = ("text", "counts", "tagged")


class Document:
    """A file's format is judged on a sample. A stream cannot wait for one: each of its first
    lines is judged as it comes, and may overturn a guess made on the lines before it.
    """

    def __init__(self, source: Source) -> None:
        self._source = source
        options = source.options
        encoding = None if source.is_sheet else options.encoding
        self._decoder = Decoder(
            source.name, encoding, source.report, live=source.live, keep_ends=False, mends=True
        )
        self._limits = WordLimits(source.name, source.report, source.spelling, options.unspaced)
        self._told = options.format
        self._format = "text" if self._told == "auto" else self._told
        if self._told == "auto" and (options.column or source.is_sheet):
            self._format = "csv"
        self._parser = _parser_for(self._format, source, 0)
        self._settled = self._told not in ("auto", "text")
        self._sample = ""
        self._lines_read = self._lines_judged = 0
        self._warned = False

    @property
    def description(self) -> str:
        """How the file is read, once it has been."""
        if self._source.is_sheet:
            return f"a table, read as --format {self._format}"
        return f"--format {self._format}, --encoding {self._decoder.encoding}"

    def feed(self, data: bytes) -> Iterator[Batch]:
        for block in self._decoder.feed(data):
            yield from self._read(block)

    def close(self) -> Iterator[Batch]:
        for block in self._decoder.close():
            yield from self._read(block)
        if self._sample:
            yield from self._settle()
        yield from self._limits.apply(self._joined(self._parser.close()))
        self._limits.close()
        source = self._source
        source.hints.close()
        has_tiers = self._format in _WITH_TIERS + _OTHERS_WITH_TIERS or source.is_sheet
        if source.options.tier and not has_tiers:
            message = f"{source.name} has no tiers: it is read as --format {self._format}"
            source.report(Notice("no_tier", message))
        if not self._limits.any_word and source.options.speakers is None:
            message = (
                f"{source.name} gives no words as --format {self._format}, so nothing is learned "
                "from it"
            )
            source.report(Notice("no_words", message))

    def flush(self) -> Iterator[Batch]:
        """The whole lines that wait for what follows them."""
        if self._format in ("text", "toolbox", "usfm", "srt", "vtt"):
            yield from self._limits.apply(self._parser.close())

    def _read(self, block: str) -> Iterator[Batch]:
        if "\x1b" in block:
            block = COLOUR_CODE.sub("", block)
        if self._source.live:
            while block and not self._settled:
                end = block.find("\n") + 1 or len(block)
                line, block = block[:end], block[end:]
                before = self._parser
                self._judge_line(line)
                if isinstance(before, TextParser) and before is not self._parser:
                    yield from self._limits.apply(before.close())
                yield from self._parse(line)
        if self._settled:
            yield from self._parse(block)
        elif block:
            self._sample += block
            if len(self._sample) >= SAMPLE_LENGTH:
                yield from self._settle()

    def _parse(self, block: str) -> Iterator[Batch]:
        if not block:
            return
        if not isinstance(self._parser, TextParser) or self._source.options.unspaced:
            yield from self._limits.apply(self._joined(self._parser.feed(block)))
            return
        if "@" in block and "@Begin\n" in block:
            self._warn("chat")
        text = self._parser.ready(block)
        self._source.hints.watch(text)
        batch, longest = split_and_measure(text, self._source.spelling)
        yield from self._limits.apply([batch], text, longest)

    def _joined(self, batches: Iterator[Batch]) -> Iterator[Batch]:
        for batch in batches:
            is_by_word = isinstance(batch, Speech) or self._format in _WORD_BY_WORD
            if self._source.options.unspaced and is_by_word:
                join_utterances(batch)
            yield batch

    def _settle(self) -> Iterator[Batch]:
        text, self._sample, self._settled = self._sample, "", True
        if lines := sample_lines(text):
            self._adopt(detect(lines, self._source.name), lines[0])
            if self._source.hints.guessed_format in ("html", "xml") and (
                row := vertical_row(lines)
            ):
                what = "each line has a word and its annotations, and all are learned as text"
                self._source.tell_guess(what, row, "keep only the first column, as `cut -f1` does")
        yield from self._parse(text)

    def _judge_line(self, line: str) -> None:
        sample = line[:SAMPLE_LENGTH].rstrip("\n")
        if sample_lines(sample):
            first = self._lines_judged == 0
            found = detect([sample], self._source.name)
            if first or self._overturns(found, sample):
                self._adopt("columns" if found == "gold" and not first else found, sample)
            self._lines_judged += 1
        self._lines_read += 1
        self._settled = (
            (self._format not in _GUESSES and self._lines_judged > 0)
            or self._format == format_by_name(self._source.name)
            or self._lines_judged >= _TRIAL_LINES
            or not line.endswith("\n")
        )

    def _overturns(self, found: str, line: str) -> bool:
        if self._format == "counts":
            return (
                found == "text"
                and len(line.split()) > 1
                and not (line.startswith("#") or split_entry(line.strip()))
            )
        if self._format == "tagged":
            return found == "text" and "/" not in line
        if found == "counts":
            # `Chapter 1` may be prose; with a tab or a comma it is an entry under a title.
            return " " not in line
        return found not in ("text", "tagged")

    def _adopt(self, found: str, line: str) -> None:
        name = self._source.name
        if self._told == "auto" and self._source.is_sheet:
            is_list = (
                found in ("counts", "unimorph", "annotations") and not self._source.options.column
            )
            found = found if is_list else "csv"
        elif self._source.options.column and found not in _WITH_TIERS:
            found = "csv"
        if self._told == "auto" and found == "gold":
            raise InputError(
                f"{name} looks like a gold file ({excerpt(line)}), which is for --gold; "
                "to learn its words give --column 1, or --format text for all of it"
            )
        if self._told == "text" or found not in _PARSERS:
            self._warn(found)
        elif found != self._format:
            self._format, hints = found, self._source.hints
            hints.guessed_format = hints.guessed_format and found
            self._parser = _parser_for(found, self._source, self._lines_read)
            is_late = self._lines_judged > (found == "srt")
            if is_late or (self._source.live and found == "counts"):
                message = (
                    f"{name} is read as --format {found} from line {self._lines_read + 1} on, "
                    f"which is {excerpt(line)}"
                )
                self._source.report(Notice("format", message))

    def _warn(self, found: str) -> None:
        if found in NOT_PROSE and found not in ("csv", "tagged") and not self._warned:
            self._warned, self._source.hints.guessed_format = True, None
            message = f"{self._source.name} looks like {NOT_PROSE[found]}, but is read as prose"
            self._source.report(Notice("format", message))


def _parser_for(form: str, source: Source, lines_before: int) -> Parser:
    module, _, name = _PARSERS[form].rpartition(".")
    parser: Parser = getattr(import_module(f"learner.corpus.formats.{module}"), name)(
        source, lines_before
    )
    return parser
