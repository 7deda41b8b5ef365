"""Gold files: segmentations in three notations, and lemmas."""

import re
from dataclasses import dataclass, field
from itertools import accumulate
from pathlib import Path

from learner.corpus.spelling import Spelling
from learner.corpus.words import MAX_WORD_LENGTH, normalise
from learner.errors import InputError
from learner.grammar.hypothesis import Cuts

_LABEL = re.compile(r"(?<!\\):.*")


@dataclass
class Gold:
    """Either `cuts`, the accepted analyses of each word, or `lemmas`."""

    cuts: dict[str, list[Cuts]] = field(default_factory=dict)
    lemmas: dict[str, set[str]] = field(default_factory=dict)
    # Lines that give no usable entry, such as morphs that do not spell their word.
    unusable: list[str] = field(default_factory=list)


def read_gold(
    path: Path,
    language: Spelling | str | None = None,
    *,
    lemmas: bool | None = None,
    encoding: str | None = None,
) -> Gold:
    """Read a gold file; unless told, take it for lemmas if it looks like them."""
    from learner.corpus.reader import read_lines

    gold = Gold()
    entries = []
    for line in filter(None, (line.strip() for line in read_lines(path, encoding))):
        word, *fields = map(_unquoted, line.split("\t"))
        word = normalise(word, language)
        if fields and fields[0] and 0 < len(word) <= MAX_WORD_LENGTH and " " not in word:
            entries.append((line, word, fields[0]))
        else:
            gold.unusable.append(line)
    analyses = [_analyses(word, text, language) for _, word, text in entries]
    if lemmas is None:
        lemmas = _are_lemmas([text for *_, text in entries], analyses)
    for (line, word, text), found in zip(entries, analyses, strict=True):
        if lemmas:
            gold.lemmas.setdefault(word, set()).update(text.lower().split())
        elif found:
            gold.cuts.setdefault(word, []).extend(found)
        else:
            gold.unusable.append(line)
    if not gold.cuts and not gold.lemmas:
        raise InputError(f"{path}: no usable entry; expected lines such as 'walked<TAB>walk ed'")
    return gold


def _unquoted(cell: str) -> str:
    """R and spreadsheets put quotes around cells."""
    cell = cell.strip()
    return cell[1:-1].strip() if len(cell) > 2 and cell[0] == cell[-1] == '"' else cell


def _analyses(word: str, text: str, language: Spelling | str | None) -> list[Cuts]:
    found = []
    for alternative in text.split(","):
        surfaces = (_LABEL.sub("", part).removeprefix("@@") for part in alternative.split())
        # Morpho Challenge writes ~ for a morph with no letters.
        morphs = [normalise(s.replace("\\:", ":"), language) for s in surfaces if s not in "~"]
        if "".join(morphs) == word:
            found.append(tuple(accumulate(map(len, filter(None, morphs))))[:-1])
    return found


def _are_lemmas(texts: list[str], analyses: list[list[Cuts]]) -> bool:
    """Lemmas are mostly single words that differ from their form; morphs spell it together."""
    if any("@@" in text for text in texts) or sum(":" in text for text in texts) > len(texts) / 2:
        return False
    cut = sum(any(found) for found in analyses)
    other = sum(not found and " " not in text for text, found in zip(texts, analyses, strict=True))
    return other > cut
