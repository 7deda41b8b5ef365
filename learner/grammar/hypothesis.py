"""One way to cut a word, and the compact form in which the store keeps the chosen one."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cache
from itertools import pairwise

Cuts = tuple[int, ...]

# Marks hold one byte for each letter: the role of the morph that starts there, or 0.
PREFIX, STEM, SUFFIX = 1, 2, 3


@dataclass(frozen=True, slots=True)
class Hypothesis:
    word: str
    cuts: Cuts
    proposers: tuple[str, ...] = ()
    morphs: tuple[str, ...] = field(init=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "morphs", cut_word(self.word, self.cuts))


def cut_word(word: str, cuts: Sequence[int]) -> tuple[str, ...]:
    return tuple(word[start:end] for start, end in pairwise((0, *cuts, len(word))))


def checked_cuts(word: str, cuts: Sequence[int]) -> Cuts:
    if list(cuts) != sorted(set(cuts)) or not all(0 < cut < len(word) for cut in cuts):
        raise ValueError(f"cuts {tuple(cuts)} are not increasing offsets inside the word")
    return tuple(cuts)


def cuts_of(marks: bytes) -> Cuts:
    return tuple(offset for offset, role in enumerate(marks) if role and offset)


def marks_around(length: int, cuts: Sequence[int], stem: int) -> bytes:
    """Marks for a word whose morph number `stem` is its only stem."""
    marks = bytearray(length)
    for number, start in enumerate((0, *cuts)):
        marks[start] = PREFIX if number < stem else STEM if number == stem else SUFFIX
    return bytes(marks)


@cache
def uncut_marks(length: int) -> bytes:
    return marks_around(length, (), 0)


def split_last_suffix(word: str, marks: bytes) -> tuple[str, str]:
    """The stem and affix of a signature: `work er s` is `worker` and `s`; `work` has affix ``."""
    last = len(marks.rstrip(b"\0")) - 1
    return (word[:last], word[last:]) if marks[last] == SUFFIX else (word, "")
