"""Signs that what is taken from a file holds more than the language's own text."""

from __future__ import annotations

import re
from itertools import compress, pairwise

from learner.corpus.formats.content import (
    COMMON_WORDS,
    is_wider_language,
    other_than_text,
    words_of,
)

_KEEP = "--format text says that this is meant"
_REMOVE = f"take it out of the file first, or {_KEEP}"
_EXAMPLES = f"--format interlinear takes only the first line of each block, and {_KEEP}"
# What a line looks like, the share of such lines that gives a file away, what it is, and advice.
_SIGNS = (
    (r"\\(?:documentclass|usepackage|begin\{|section\{)", 0, "LaTeX", _REMOVE),
    (r"^Dialogue: *\w+(?:=\d)?,\d", 0, "SubStation subtitles", "save them as SRT first"),
    (r"^\s*\\[A-Za-z]", 0.1, "backslash markers", "--format toolbox reads them"),
    (r"\\[A-Za-z]+\{", 0.1, "LaTeX commands", _REMOVE),
    (r"</\w+>|<\w+ [\w:-]+=|<\w+ ?/>", 0.1, "tags", "--format html leaves them out"),
    (r"\{\{|\[\[|\]\(\S+\)|^```", 0.1, "wiki markup or Markdown", _REMOVE),
    (r"^\s*\"[\w-]+\" ?: ", 0.3, "the fields of JSON", "--format jsonl reads them"),
    (r"^[^\t]*\w[^\t]*\t[^\t]*\t.*\w", 0.6, "columns", "--column chooses one"),
    (r"^\W{0,2}[\d:.,]*\W{0,3}[A-Za-z][\w ]{0,15}:\s", 0.6, "labels or speakers' names", _REMOVE),
    (r"^(?:[\w-]+@\w+|TC)\s{2}", 0.3, "the names of tiers", "export it as tab-delimited text"),
    (r"^[A-Za-z][\w.-]*[_.-][\w.-]*\d\S*\s+\S", 0.8, "an id on each line", _REMOVE),
    (r"^[1-4]?[A-Z][A-Za-z]{1,12}\.? \d+[:.]\d+\s", 0.6, "verse references", _REMOVE),
    (r"^\s*\([A-Z]+ .*\([A-Z]+\S* [^()]+\)", 0.3, "syntax trees", _REMOVE),
)
_LONGEST_LINE = 300
# What sets a translation apart from its text on one line.
_APART = re.compile(r"\t| (?:\|+|=|//|[—–-]) | [‘“«\"'`(\[]")


def more_than_prose(sample: str, form: str = "text") -> tuple[str, str, str] | None:
    """What else the text seems to hold, a line that shows it, and what to do about it.

    Of another format than text, the sample is what its reader has taken.
    """
    lines = [line[:_LONGEST_LINE] for line in sample.split("\n", 400)[:400] if line.strip()][:200]
    for sign, share, what, advice in _SIGNS if form == "text" else ():
        found = list(filter(re.compile(sign).search, lines))
        if found and len(found) >= max(share * len(lines), 3 * (share > 0.5)):
            return what, found[0], advice
    keep = f"--format {form} says that this is meant"
    remove = f"take it out of the file first, or {keep}"
    advice = _EXAMPLES if form == "text" else remove
    if line := _gloss_line(lines):
        return "lines of glosses", line, advice
    if line := _translation(lines):
        return "translations beside its text", line, advice if line in lines else remove
    if len(lines) >= 4 and other_than_text(lines) == "morphemes":
        return "morphemes in place of words", lines[0], keep
    repeated = [line for above, line in pairwise(lines) if line == above and " " in line.strip()]
    if form == "csv" and len(set(repeated)) > 1 and 2 * len(repeated) >= len(lines):
        return "each sentence several times", repeated[0], f"--column chooses another, and {keep}"
    return None


def vertical_row(lines: list[str]) -> str | None:
    """A line of a corpus manager's format, in which tags enclose a table of tokens."""
    rows = [line for line in lines if re.fullmatch(r"[^\s<]+\t[^<]+", line)]
    return rows[0] if 2 * len(rows) > len(lines) else None


def _gloss_line(lines: list[str]) -> str | None:
    """A gloss line has as many words as the line above it."""
    glosses = [
        line
        for above, line in pairwise(lines)
        if abs(len(above.split()) - len(line.split())) <= 1 and other_than_text([line]) == "glosses"
    ]
    return glosses[0] if glosses and len(glosses) >= 0.1 * len(lines) else None


def _translation(lines: list[str]) -> str | None:
    """Stretches in a usual language of translation, in turn with others that share no words."""
    parts = [part for line in lines for part in _APART.split(line) if len(words_of([part])) > 1]
    is_wider = [is_wider_language([part]) for part in parts]
    wider = list(compress(parts, is_wider))
    vocabulary = set(words_of(wider))
    own = words_of([part for part, flag in zip(parts, is_wider, strict=True) if not flag])
    turns = sum(first != second for first, second in pairwise(is_wider))
    if (
        len(wider) >= max(2, 0.15 * len(parts))
        and turns >= max(len(wider), 0.25 * len(parts))
        and len(vocabulary & COMMON_WORDS) >= min(3 + len(wider) // 10, 8)
        and sum(word in vocabulary for word in own) <= 0.15 * len(own)
    ):
        return wider[0]
    return None
