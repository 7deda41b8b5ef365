"""Reads files of lessons, a word a line."""

from dataclasses import dataclass, field
from pathlib import Path

from learner.corpus.formats.unimorph import is_entry
from learner.corpus.notation import BOUNDARY_SIGNS, analyses_of
from learner.corpus.options import Report
from learner.corpus.phrases import spaced_phrases
from learner.corpus.reader import read_lines, source_name
from learner.corpus.words import AnySpelling, normalise
from learner.errors import InputError
from learner.evaluation.gold_lines import EXPECTED, Entry, find_entries
from learner.morphology.lessons import Parses, doubt_about, lesson_lines, read_lesson
from learner.morphology.surface import gives_boundaries_alone
from learner.store.annotations import SpacedUtterance

_REFUSALS_SHOWN = 5


@dataclass
class LessonFile:
    words: dict[str, Parses] = field(default_factory=dict)
    utterances: list[SpacedUtterance] = field(default_factory=list)
    # A message for each lesson that was understood but cannot be taught.
    refused: list[str] = field(default_factory=list)
    # What is worth saying of those that are taught.
    warnings: list[str] = field(default_factory=list)


def read_lessons(
    path: Path,
    spelling: AnySpelling,
    *,
    encoding: str | None = None,
    report: Report | None = None,
    unspaced: bool = False,
) -> LessonFile:
    """The lessons of a file, or of standard input for `-`, in order.

    An InputError is for a line that cannot be understood, or a file whose lessons are all refused.
    For a learner of `unspaced` input, a line with no tab is an utterance with its spaces.
    """
    lessons, lines = LessonFile(), list(read_lines(path, encoding, report))
    if 2 * sum(map(is_entry, lines)) > sum(bool(line.strip()) for line in lines):
        raise InputError(
            f"{source_name(path)} has rows of lemma, form and features; teach it with "
            "--format unimorph"
        )
    for index, line in enumerate(lines) if unspaced else ():
        if _is_utterance(line.strip()):
            try:
                lessons.utterances += spaced_phrases(line, spelling)
            except InputError as error:
                lessons.refused.append(f"{source_name(path)}, line {index + 1}: {error}")
            lines[index] = ""
    for entry in find_entries(lines, spelling):
        place = f"{source_name(path)}, line {entry.number}"
        if not entry.word:
            raise InputError(
                f"{place}: cannot understand {entry.line.strip()[:80]!r}; {EXPECTED}, and "
                "'dog<TAB>dog' for a word that stays whole. Nothing in it is taught"
            )
        try:
            lessons.warnings += [
                f"{place}: {text}" for text in _take(entry, spelling, lessons.words)
            ]
        except InputError as error:
            lessons.refused.append(f"{place}: {error}")
    if lessons.refused and not (lessons.words or lessons.utterances):
        more = len(lessons.refused) - _REFUSALS_SHOWN
        shown = "; ".join(lessons.refused[:_REFUSALS_SHOWN])
        raise InputError(shown + (f"; and {more:,} more" * (more > 0)))
    return lessons


def _is_utterance(line: str) -> bool:
    """`walk-ed` alone on its line is still a word's lesson."""
    is_analysis = " " not in line and any(sign in line for sign in BOUNDARY_SIGNS)
    return not ("\t" in line or line.startswith("#") or is_analysis)


def _take(entry: Entry, spelling: AnySpelling, words: dict[str, Parses]) -> list[str]:
    """A further line for a word adds an analysis, unless both give boundaries and nothing else."""
    warnings = []
    try:
        word, parses = read_lesson(entry.word, entry.analysis, entry.glosses, spelling)
    except InputError as error:
        # The third column may hold something else, such as a part of speech.
        if not (
            entry.glosses and analyses_of(normalise(entry.word, spelling), entry.analysis, spelling)
        ):
            raise
        word, parses = read_lesson(entry.word, entry.analysis, None, spelling)
        warnings.append(f"{error}, so the morphs are taught without them")
    if doubt := doubt_about(word, parses):
        warnings.append(doubt)
    earlier = words.pop(word, ())
    if not all(gives_boundaries_alone(word, parse) for parse in earlier + parses):
        parses = tuple(dict.fromkeys(earlier + parses))
    elif set(earlier) - set(parses):
        replaced = next(lesson_lines(word, earlier)).partition("\t")[2]
        warnings.append(
            f"this replaces {replaced!r}; to keep both, part them by a comma on one line"
        )
    words[word] = parses
    return warnings
