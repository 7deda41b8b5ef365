"""Gold files and lessons: segmentations in any notation, and lemmas."""

from dataclasses import dataclass, field
from pathlib import Path

from learner.corpus.notation import BOUNDARY_SIGNS, analyses_of, lesson
from learner.corpus.options import Report
from learner.corpus.reader import read_lines, source_name
from learner.corpus.words import MAX_WORD_LENGTH, AnySpelling, normalise
from learner.errors import InputError
from learner.evaluation.gold_lines import find_entries
from learner.grammar.hypothesis import Cuts

_EXPECTED = "expected lines such as 'walked<TAB>walk ed' or 'walk-ed'"


@dataclass
class Gold:
    """Either `cuts`, the accepted analyses of each word, or `lemmas`."""

    cuts: dict[str, list[Cuts]] = field(default_factory=dict)
    lemmas: dict[str, set[str]] = field(default_factory=dict)
    # Lines that give no usable entry, such as morphs that do not spell their word.
    unusable: list[str] = field(default_factory=list)


@dataclass
class Lessons:
    cuts: dict[str, Cuts] = field(default_factory=dict)
    # A message for each lesson that was understood but cannot be taught.
    refused: list[str] = field(default_factory=list)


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
        raise InputError(f"{path}: no usable entry; {_EXPECTED}")
    return gold


def read_lessons(
    path: Path, spelling: AnySpelling, *, encoding: str | None = None, report: Report | None = None
) -> Lessons:
    """The lessons of a file, or of standard input for `-`, in order.

    Of a word's lines the last counts, and of a line's analyses the first that fits. A line that
    cannot be understood is an InputError, and so is a file whose lessons are all refused.
    """
    lessons = Lessons()
    for entry in find_entries(read_lines(path, encoding, report), spelling):
        place = f"{source_name(path)}, line {entry.number}"
        if not entry.word:
            raise InputError(
                f"{place}: cannot understand {entry.line.strip()[:80]!r}; {_EXPECTED}, and "
                "'dog<TAB>dog' for a word that stays whole. Nothing in it is taught"
            )
        try:
            word, cuts = lesson(entry.word, entry.analysis, spelling)
        except InputError as error:
            lessons.refused.append(f"{place}: {error}")
        else:
            lessons.cuts.pop(word, None)
            lessons.cuts[word] = cuts
    if lessons.refused and not lessons.cuts:
        more = len(lessons.refused) - 5
        raise InputError("; ".join(lessons.refused[:5]) + (f"; and {more:,} more" * (more > 0)))
    return lessons


def _are_lemmas(texts: list[str], analyses: list[list[Cuts]]) -> bool:
    """Lemmas are mostly single words that differ from their form; morphs spell it together."""
    if any("@@" in text for text in texts):
        return False
    unspelled = [text for text, found in zip(texts, analyses, strict=True) if not found]
    whole = [text for text in unspelled if set(text).isdisjoint(f" :{BOUNDARY_SIGNS}")]
    return len(whole) > sum(any(found) for found in analyses)
