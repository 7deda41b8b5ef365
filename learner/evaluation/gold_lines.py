"""Finds the word and its analysis in each line of gold or of lessons, whatever its layout."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import pairwise

from learner.corpus.formats.table_layout import column_key, split_row
from learner.corpus.notation import BOUNDARY_SIGNS, analyses_of, spelled_by
from learner.corpus.words import AnySpelling, normalise, split_words

EXPECTED = "expected lines such as 'walked<TAB>walk ed' or 'walk-ed'"

_GLOSS_NAMES = ("gloss", "glosses", "glossed", "morpheme_glosses")
_WORD_NAMES = ("word", "words", "form", "wordform", "word_form", "token", "type")
_ANALYSIS_NAMES = (
    *("morphs", "morphemes", "segments", "segmentation", "segmented", "analysis", "analyses"),
    *("analyzed_word", "parse", "cuts", "gold", "guess", "best_guess", "lemma", "lemmas"),
)
_MAX_TITLE_LINES = 4
_FIRST_CELL = re.compile(r'(?:"[^"]*+"|[^\s,;"]*+) *+([,;])')
_COUNT = re.compile(r"[0-9]++ ++(?=\S)")


@dataclass(frozen=True, slots=True)
class Entry:
    """`word` and `analysis` are as written, and empty if the line cannot be understood."""

    number: int
    line: str
    word: str = ""
    analysis: str = ""
    glosses: str | None = None


def find_entries(lines: Iterable[str], spelling: AnySpelling) -> list[Entry]:
    """An entry for each line that is not blank, a comment, a header or a title above one."""
    numbered = [
        (number, line.lstrip("\ufeff"))
        for number, line in enumerate(lines, 1)
        if line.strip(' \t,;"\ufeff\u00a0') and not _is_comment(line.strip(), spelling)
    ]
    entries: list[Entry] = []
    for index, (number, line) in enumerate(numbered):
        if index <= _MAX_TITLE_LINES and (header := _header(line)):
            above = [entry for entry in entries if entry.word and _spells(entry, spelling)]
            return above + [_under_header(at, row, *header) for at, row in numbered[index + 1 :]]
        entries.append(Entry(number, line, *_word_and_analysis(line, spelling)))
    return _with_doubtful_lines(entries, spelling)


def _is_comment(line: str, spelling: AnySpelling) -> bool:
    if line.startswith("#"):
        return not (words := split_words(line, spelling)) or not words[0].startswith("#")
    return re.fullmatch(r'"?sep=."?|```\w*', line) is not None


def _header(line: str) -> tuple[str, int, int, int | None] | None:
    """The separator, and the columns of the word, of its analysis and of any glosses."""
    for separator in "\t,;":
        names = [column_key(cell) for cell in split_row(line, separator)]
        word = next((names.index(name) for name in _WORD_NAMES if name in names), None)
        morphs = next((names.index(name) for name in _ANALYSIS_NAMES if name in names), None)
        glosses = (name for name in _GLOSS_NAMES if name in names)
        if word is not None and morphs is not None:
            return separator, word, morphs, next(map(names.index, glosses), None)
    return None


def _under_header(
    number: int, line: str, separator: str, word: int, morphs: int, glosses: int | None
) -> Entry:
    cells = [*_cells(line, separator), *[""] * (max(word, morphs, glosses or 0) + 1)]
    if cells[word] and cells[morphs]:
        return Entry(
            number, line, cells[word], cells[morphs], None if glosses is None else cells[glosses]
        )
    return Entry(number, line)


def _cells(line: str, separator: str) -> list[str]:
    # Many TSV files have no quoting: a quotation mark is just a character.
    is_quoted = line.count('"') % 2 == 0 or separator != "\t"
    cells = split_row(line, separator) if is_quoted else line.split(separator)
    return [cell.strip() for cell in cells]


def _word_and_analysis(line: str, spelling: AnySpelling) -> tuple[str, ...]:
    text = line.strip()
    first = _FIRST_CELL.match(text)
    if "\t" in text or first:
        separator = first[1] if first and "\t" not in text else "\t"
        cells = [cell for cell in _cells(text, separator) if cell and not cell.isdecimal()]
        if len(cells) > 1:
            # A gloss may stand between the word and its analysis.
            if len(cells) == 2:
                # The analysis may come first.
                is_swapped = len(cells[0]) > len(cells[1]) and any(
                    analyses_of(normalise(cells[1], spelling), cells[0], spelling)
                )
                return (cells[1], cells[0]) if is_swapped else (cells[0], cells[1])
            word = normalise(cells[0], spelling)
            fitting = (cell for cell in cells[1:] if any(analyses_of(word, cell, spelling)))
            is_plain = analyses_of(word, cells[1], spelling)
            analysis = cells[1] if is_plain else next(fitting, cells[1])
            others = [cell for cell in cells[1:] if cell is not analysis]
            # A comma may also part two analyses.
            while separator == "," and others and any(analyses_of(word, others[0], spelling)):
                analysis += f", {others.pop(0)}"
            return cells[0], analysis, *others[:1]
        text = "".join(cells)
    count = _COUNT.match(text)
    text = text[count.end() :] if count else text
    word, _, rest = " ".join(text.split()).partition(" ")
    # `bye + bye` is an analysis alone, not the word `bye` and its analysis.
    if rest[:1] not in BOUNDARY_SIGNS + "@" and analyses_of(
        normalise(word, spelling), rest, spelling
    ):
        return word, rest
    if _is_bare_analysis(text, spelling) or (count and not rest):
        return spelled_by(text, spelling), text
    return "", ""


def _is_bare_analysis(text: str, spelling: AnySpelling) -> bool:
    """Whether signs part it, and every space has a sign beside it."""
    parts, signs = text.split(), BOUNDARY_SIGNS + "@"
    if not all(left[-1] in signs or right[0] in signs for left, right in pairwise(parts)):
        return False
    word = spelled_by(text, spelling)
    return word != text and any(map(str.isalpha, word))


def _spells(entry: Entry, spelling: AnySpelling) -> bool:
    return bool(analyses_of(normalise(entry.word, spelling), entry.analysis, spelling))


def _with_doubtful_lines(entries: list[Entry], spelling: AnySpelling) -> list[Entry]:
    """The other lines say what `dog` and `babies baby s` are."""
    understood = [entry for entry in entries if entry.word]
    if not understood or len(understood) == len(entries):
        return entries
    are_bare = all(entry.line.strip() == entry.analysis for entry in understood)
    are_spaced = all(
        entry.line.split() == [entry.word, *entry.analysis.split()] and "\t" not in entry.line
        for entry in understood
    )
    settled = []
    for entry in entries:
        word, _, rest = " ".join(entry.line.split()).partition(" ")
        is_doubtful = not entry.word and split_words(word, spelling) == [normalise(word, spelling)]
        if is_doubtful and (are_spaced if rest else are_bare):
            entry = Entry(entry.number, entry.line, word, rest or word)
        settled.append(entry)
    return settled
