"""The value of `--graphemes`: a list, or a file such as a CLDF orthography profile."""

from __future__ import annotations

import csv
import re
from pathlib import Path

from learner.corpus.reader import read_lines
from learner.errors import SettingsError

_LOOKS_LIKE_A_FILE = re.compile(r"[^,]*(?:[/\\][^,]{3,}|\.(?:tsv|csv|txt|prf))", re.IGNORECASE)


def read_graphemes(value: str) -> list[str]:
    """The letter groups, each once, in their order."""
    if _is_file(value):
        groups = _from_file(Path(value))
    elif _LOOKS_LIKE_A_FILE.fullmatch(value):
        raise SettingsError(f"--graphemes {value}: there is no such file")
    else:
        groups = value.replace(",", " ").split()
    return list(dict.fromkeys(groups))


def _is_file(value: str) -> bool:
    try:
        return Path(value).exists() and not Path(value).is_dir()
    except (OSError, ValueError):
        return False


def _from_file(path: Path) -> list[str]:
    # The `segments` package reads profiles too, but imports csvw and a dozen more for one column.
    lines = [line for line in read_lines(path) if line.strip(" \t,;") and not line.startswith("#")]
    groups = _from_profile(lines)
    if groups is None:
        if any("\t" in line.strip() for line in lines):
            raise SettingsError(f"--graphemes {path}: the table has no column named Grapheme")
        groups = " ".join(lines).replace(",", " ").split()
    if not groups:
        raise SettingsError(f"--graphemes {path}: the file lists no letter group")
    return groups


def _from_profile(lines: list[str]) -> list[str] | None:
    for start, line in enumerate(lines[:5]):
        separator = max("\t,;", key=line.count)
        header = [name.strip(' "').lower() for name in line.split(separator)]
        if "grapheme" in header:
            column = header.index("grapheme")
            rows = (next(csv.reader([row[:10_000]], delimiter=separator)) for row in lines[start:])
            # NULL marks what is no sound; ^ and $ tie a group to a word's edge.
            cells = [row[column].strip() for row in rows if row[column:] and "NULL" not in row]
            groups = [cell.removeprefix("^").removesuffix("$") for cell in cells[1:]]
            return [group for group in groups if len(group.split()) == 1]
    return None
