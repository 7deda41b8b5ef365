"""Glossed examples as linguists type them, in LaTeX or in blocks of lines: one utterance each."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator

from learner.corpus.batch import Batch
from learner.corpus.formats.base import LineParser, Source

# gb4e and linguex have \gll, and ExPex has \gla.
LATEX_EXAMPLE = re.compile(r"\\(?:gl{2,6}|gla|(?:ex|[a-z])g\.)(?![A-Za-z])(?:\[[^\]]*+\])?")
SCRIPTION_CODE = re.compile(r"\\(trs|txn|phon|w|m|gl|wlt|lit|tln|sp|n|s|t)(?:-[\w-]+)?(?:\s|$)")

_LINE_END = re.compile(r"\\\\|//")
_ACCENTS = dict(
    zip(
        "'`^\"~=.vcuHk",
        "\u0301\u0300\u0302\u0308\u0303\u0304\u0307\u030c\u0327\u0306\u030b\u0328",
        strict=True,
    )
)
_ACCENT = re.compile(r"\\(?:(['`^\"~=.])|([vcuHk])(?=\{))\{?\\?([^\W\d_])\}?")
_LETTERS = {"ng": "ŋ", "ae": "æ", "oe": "œ", "o": "ø", "l": "ł", "ss": "ß", "i": "ı", "aa": "å"}
_LATEX = re.compile(
    r"\\(?:label|ref|footnote|cite\w*|hspace|textsubscript)\{[^{}]*+\}|\$[^$]*+\$"
    r"|\\([A-Za-z]++) ?|[{}]"
)
_NUMBER = re.compile(r"^\s*(?:\(?[0-9]+[a-z]?[.)]\s*)?(?:[a-z][.)]\s+)?")
_BOUNDARY = re.compile(r"(?<=\w)[=~-](?:[Ø∅](?!\w))?|[=-](?=\w)|[<>]")
_TEXT_CODES = ("trs", "txn", "w", "m", "phon")
_MAX_LINES = 20


class _Examples(LineParser):
    _what = ""

    def __init__(self, source: Source, lines_before: int = 0) -> None:
        super().__init__(source, lines_before)
        self._lines: list[str] = []
        self._texts: list[str] = []
        self._is_told = source.options.format != "auto"

    def take(self) -> Iterator[Batch]:
        texts, self._texts = self._texts, []
        yield self.source.split_fields(texts)

    def _add(self, text: str) -> None:
        """An example's own line often shows its morpheme boundaries, which no word has."""
        letters = self.source.options.letters
        text = _BOUNDARY.sub(lambda sign: sign[0] * (sign[0] in letters), text)
        self._texts.append(text)
        if not self._is_told:
            self._is_told = True
            self.source.tell_guess(self._what, text.strip(), "--format text takes every line")


class LatexParser(_Examples):
    _what = "this is LaTeX, and only the first line of each glossed example is taken"

    def read_line(self, line: str) -> None:
        line = re.sub(r"(?<!\\)%.*", "", line)
        for number, part in enumerate(LATEX_EXAMPLE.split(line)):
            if number:
                self.finish()
            if number or self._lines:
                text, *rest = _LINE_END.split(part, maxsplit=1)
                self._lines.append(text)
                if rest or len(self._lines) >= _MAX_LINES:
                    self.finish()

    def finish(self) -> None:
        if self._lines:
            text = _ACCENT.sub(lambda m: m[3] + _ACCENTS[m[1] or m[2]], " ".join(self._lines))
            text = _LATEX.sub(lambda command: _LETTERS.get(command[1], ""), text)
            self._add(unicodedata.normalize("NFC", text.replace("~", " ")))
        self._lines = []


class BlockParser(_Examples):
    """Blank lines part the examples. In scription, the first one's codes hold for the rest."""

    _what = "this is interlinear text, and only one line of each example is taken"
    _in_header = _has_begun = False
    _text_line = 0

    def read_line(self, line: str) -> None:
        line = line.strip()
        if line == "---":
            self._in_header = not self._in_header and not self._has_begun
        elif not line:
            self.finish()
        elif not (self._in_header or line.startswith("#")) and len(self._lines) < _MAX_LINES:
            self._lines.append(line)

    def finish(self) -> None:
        lines, self._lines = self._lines, []
        codes = [found[1] if (found := SCRIPTION_CODE.match(line)) else "" for line in lines]
        at = next((codes.index(code) for code in _TEXT_CODES if code in codes), None)
        if at is not None and not self._has_begun:
            self._text_line = at
        self._has_begun |= bool(lines)
        if at is not None:
            texts = [SCRIPTION_CODE.sub("", lines[at], count=1)]
        else:
            bare = [_NUMBER.sub("", line) for line, c in zip(lines, codes, strict=True) if not c]
            texts = [line for line in bare if line][self._text_line :]
        if texts and texts[0]:
            self._add(texts[0])
