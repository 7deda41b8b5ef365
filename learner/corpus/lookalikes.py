"""Signs that a file which is read as prose holds more than the language's own text."""

from __future__ import annotations

import re
from itertools import pairwise

from learner.corpus.formats.content import is_wider_language, other_than_text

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
    (r"^[1-4]?[A-Z][A-Za-z]{1,12}\.? \d+[:.]\d+\s", 0.6, "verse references", _REMOVE),
    (r"^\s*\([A-Z]+ .*\([A-Z]+\S* [^()]+\)", 0.3, "syntax trees", _REMOVE),
)
_LONGEST_LINE = 300


def more_than_prose(sample: str) -> tuple[str, str, str] | None:
    """What else the text seems to hold, a line that shows it, and what to do about it."""
    every_line = [line[:_LONGEST_LINE] for line in sample.split("\n")[:200]]
    lines = [line for line in every_line if line.strip()]
    for sign, share, what, advice in _SIGNS:
        found = list(filter(re.compile(sign).search, lines))
        if found and len(found) >= max(share * len(lines), 3 * (share > 0.5)):
            return what, found[0], advice
    # A gloss line has as many words as the line above it.
    glosses = [
        line
        for above, line in pairwise(lines)
        if abs(len(above.split()) - len(line.split())) <= 1 and other_than_text([line]) == "glosses"
    ]
    if glosses and len(glosses) >= 0.1 * len(lines):
        return "lines of glosses", glosses[0], _EXAMPLES
    blocks = [block.strip().split("\n") for block in re.split(r"\n\s*\n", "\n".join(every_line))]
    blocks = [block for block in blocks if 2 <= len(block) <= 5]
    if len(blocks) < 2 or 2 * sum(map(len, blocks)) < len(lines):
        blocks = [lines[at : at + 2] for at in range(0, len(lines) - 1, 2)]
    firsts, lasts = ([block[at] for block in blocks] for at in (0, -1))
    translated = [line for line in lasts if is_wider_language([line])]
    if len(translated) >= max(2, 0.6 * len(blocks)) and not any(
        is_wider_language(firsts[at : at + 5]) for at in range(0, len(firsts), 5)
    ):
        return "translations between its lines", translated[0], _EXAMPLES
    return None
