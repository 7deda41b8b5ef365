"""Word lists: `count word` or `word count`, Leipzig's `id word count`, and Morfessor's models."""

from __future__ import annotations

import re

from learner.corpus.batch import Batch
from learner.corpus.formats.base import LineParser, Source, for_each_word
from learner.errors import InputError

WORD_COLUMNS = ("word", "words", "form", "wordform", "token", "type", "term")
COUNT_COLUMNS = ("count", "counts", "frequency", "freq", "occurrences", "n")
MAX_TITLE_LINES = 3
NOT_A_COUNT = "has a count that is not a whole number of at most 15 digits, with no separators"

_NO_ENTRY = "neither `count word` nor `word count` (see --format)"
_NUMBER = r"[-+]?[0-9]++(?:[.,'\u00a0\u202f][0-9]++)*+(?:[eE][-+]?[0-9]++)?"
_GAP = r"(?:[ \t]*+[,;|:][ \t]*+|\s++)"
_COUNT_FIRST = re.compile(rf'"?({_NUMBER})"?{_GAP}(.+)')
# Matched against the line in reverse, which keeps the time linear.
_COUNT_LAST = re.compile(
    rf'"?((?:[0-9]++[-+]?[eE])?[0-9]++(?:[.,\'\u00a0\u202f][0-9]++)*+[-+]?)"?{_GAP}(.+)'
)
# Older Leipzig lists give the word twice. A spreadsheet may have saved one as CSV.
_RANKED = re.compile(
    rf"{_NUMBER}(?:\t([^\t]*+)\t(?:[^\t]*+\t)?|([,;])([^\s,;0-9]++)\2)"
    r"([-+]?[0-9][0-9 .,'\u00a0\u202feE+]*+)"
)
_MORFESSOR = re.compile(rf"({_NUMBER})\s++(\S++(?: \+ \S++)++)")
_CATEGORY = re.compile(r"/(?:PRE|STM|SUF|ZZZ)$")
_MAX_DIGITS = 15
_GROUPED = re.compile(r"\d{1,3}(?:(?:[ '\u00a0\u202f]\d{3})+|(?:,\d{3}){2,}|(?:\.\d{3}){2,})")
# As R and spreadsheets write whole numbers: 12.0, 1e+05.
_FLOAT = re.compile(r"[0-9]+(?:\.0{1,2}|(?:\.[0-9]+)?[eE]\+?[0-9]+)")
_SPACE_IN_NUMBER = re.compile(r"(?<=\d) (?=\d{3}\b)")
_HEADER_GAP = re.compile(r'[\s,;|"#]+')


def whole_number(text: str) -> int | None:
    """`1,234` and `1.234` are refused: each is a thousand in one country and one in another."""
    if _GROUPED.fullmatch(text):
        text = re.sub(r"\D", "", text)
    if text.isdecimal() and len(text) <= _MAX_DIGITS:
        return int(text)
    number = float(text) if _FLOAT.fullmatch(text) else 0.5
    return int(number) if number.is_integer() and number < 10**_MAX_DIGITS else None


def split_entry(line: str, count_first: bool = True) -> tuple[str, str, bool] | None:
    """An entry's word, its count as written, and whether the count came first."""
    if line[-1:] in '"0123456789' and (ranked := _RANKED.fullmatch(line.replace('"', ""))):
        return ranked[1] or ranked[3] or "", ranked[4].replace(" ", "\u00a0"), False
    if " + " in line and (model := _MORFESSOR.fullmatch(line)):
        return "".join(_CATEGORY.sub("", morph) for morph in model[2].split(" + ")), model[1], True
    if " " in line and "\t" in line:
        line = _SPACE_IN_NUMBER.sub("\u00a0", line)
    first = _COUNT_FIRST.fullmatch(line)
    if not (first and count_first) and (last := _COUNT_LAST.fullmatch(line[::-1])):
        return last[2][::-1], last[1][::-1], False
    return (first[2], first[1], True) if first else None


def is_header(line: str) -> bool:
    names = set(_HEADER_GAP.split(line.lower())) - {""}
    return len(names) == 2 and bool(names & {*WORD_COLUMNS}) and bool(names & {*COUNT_COLUMNS})


def counted_batch(entries: list[str], counts: list[int], source: Source) -> Batch:
    """One utterance for each entry; every word of `ice-cream` gets the entry's count."""
    batch = source.split_fields(entries)
    batch.counts = for_each_word(counts, batch)
    return batch


class CountsParser(LineParser):
    """A word alone on its line counts once. Comments and a header are left out."""

    def __init__(self, source: Source, lines_before: int = 0) -> None:
        super().__init__(source, lines_before)
        self._entries: list[str] = []
        self._counts: list[int] = []
        self._count_first = True
        self._titles = self._sum = 0
        self._started = False

    def read_line(self, line: str) -> None:
        line = line.strip()
        if entry := split_entry(line, self._count_first):
            word, written, self._count_first = entry
            count, self._started = whole_number(written), True
            if count is None:
                self.reject(line, NOT_A_COUNT)
            elif count == self._sum and word.strip('":').lower() == "total":
                self.pass_over(line, "is the sum of the counts above it")
            elif count:
                self._sum += count
                self._entries.append(word)
                self._counts.append(count)
        elif not line.strip(",;|") or line.startswith(("#", "```")):
            return
        elif is_header(line):
            self._started = True
        elif not re.search(r"[\s,;|].", line):
            self._started = True
            self._entries.append(line)
            self._counts.append(1)
        elif not self._started and self._titles < MAX_TITLE_LINES:
            self._titles += 1
            self.pass_over(line, "has no count, and is taken for a title")
        else:
            self.reject(line, f"is {_NO_ENTRY}")

    def finish(self) -> None:
        if self._titles and not self._started:
            raise InputError(f"{self.source.name}: its lines are {_NO_ENTRY}")

    def take(self) -> list[Batch]:
        batch = counted_batch(self._entries, self._counts, self.source)
        self._entries, self._counts = [], []
        return [batch]
