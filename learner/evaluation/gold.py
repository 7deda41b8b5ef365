"""Gold files: segmentations in any notation, and lemmas."""

from dataclasses import dataclass, field
from pathlib import Path

from learner.corpus.notation import BOUNDARY_SIGNS, analyses_of
from learner.corpus.reader import read_lines
from learner.corpus.words import MAX_WORD_LENGTH, AnySpelling, normalise
from learner.errors import InputError
from learner.evaluation.gold_lines import EXPECTED, find_entries
from learner.grammar.hypothesis import Cuts


@dataclass
class Gold:
    """Either `cuts`, the accepted analyses of each word, or `lemmas`."""

    cuts: dict[str, list[Cuts]] = field(default_factory=dict)
    lemmas: dict[str, set[str]] = field(default_factory=dict)
    # Lines that give no usable entry, such as morphs that do not spell their word.
    unusable: list[str] = field(default_factory=list)


def read_gold(
    path: Path,
    language: AnySpelling = None,
    *,
    lemmas: bool | None = None,
    encoding: str | None = None,
) -> Gold:
    """Read a gold file; unless told, take it for lemmas if it looks like them."""
    gold = Gold()
    entries = []
    for entry in find_entries(read_lines(path, encoding), language):
        word = normalise(entry.word, language)
        if 0 < len(word) <= MAX_WORD_LENGTH and " " not in word:
            entries.append((entry.line.strip(), word, entry.analysis))
        else:
            gold.unusable.append(entry.line.strip())
    analyses = [analyses_of(word, text, language) for _, word, text in entries]
    if lemmas is None:
        lemmas = _are_lemmas([text for *_, text in entries], analyses)
    for (line, word, text), found in zip(entries, analyses, strict=True):
        if lemmas:
            gold.lemmas.setdefault(word, set()).update(normalise(text, language).split())
        elif found:
            gold.cuts.setdefault(word, []).extend(found)
        else:
            gold.unusable.append(line)
    if not gold.cuts and not gold.lemmas:
        raise InputError(f"{path}: no usable entry; {EXPECTED}")
    return gold


def _are_lemmas(texts: list[str], analyses: list[list[Cuts]]) -> bool:
    """Lemmas are mostly single words that differ from their form; morphs spell it together."""
    if any("@@" in text for text in texts):
        return False
    unspelled = [text for text, found in zip(texts, analyses, strict=True) if not found]
    whole = [text for text in unspelled if set(text).isdisjoint(f" :{BOUNDARY_SIGNS}")]
    return len(whole) > sum(any(found) for found in analyses)
