"""How the commands read lessons, and tell what they changed."""

from collections.abc import Callable, Container, Iterable, Sequence
from heapq import nlargest
from pathlib import Path

from learner.corpus.sources import source_name
from learner.corpus.spelling import Spelling
from learner.state.inflection_files import read_inflections
from learner.state.lesson_files import read_lessons
from learner.store.annotations import Inflection, Lesson, Parses, SpacedUtterance
from learner.store.words import Store

_CHANGES_SHOWN = 6


def lessons_in(
    paths: Sequence[Path],
    spelling: Spelling,
    encoding: str | None,
    warn: Callable[[str], None],
    unspaced: bool = False,
) -> Lesson:
    """All files are read before any lesson is taught. Of two for one word, the later holds."""
    lessons: dict[str, Parses] = {}
    utterances: list[SpacedUtterance] = []
    for path in paths:
        read = read_lessons(
            path, spelling, encoding=encoding, report=lambda n: warn(n.message), unspaced=unspaced
        )
        for message in read.refused + read.warnings:
            warn(message)
        if not (read.words or read.utterances):
            warn(f"{source_name(path)} holds nothing to teach")
        lessons |= read.words
        utterances += read.utterances
    return Lesson(lessons, utterances=tuple(utterances))


def inflections_in(
    paths: Sequence[Path], encoding: str | None, warn: Callable[[str], None]
) -> tuple[Inflection, ...]:
    rows: list[Inflection] = []
    for path in paths:
        rows += (own := read_inflections(path, encoding, lambda notice: warn(notice.message)))
        if not own:
            warn(f"{source_name(path)} holds nothing to teach")
    return tuple(rows)


def counted(number: int, noun: str = "word") -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def changes(store: Store, changed: Iterable[str], taught: Container[str]) -> str:
    others = [word for word in changed if word not in taught]
    if not others:
        return "No other word changed."
    commonest = nlargest(_CHANGES_SHOWN, others, key=store.frequency)
    shown = ", ".join("-".join(store.morphs_of(store.index[word])) for word in commonest)
    more = ", …" if len(others) > len(commonest) else "."
    return f"{counted(len(others), 'other word')} changed: {shown}{more}"
