"""Which letters are vowels, and where a stem's first syllable parts, for any alphabet."""

import re
from collections.abc import Iterable
from functools import cache
from itertools import islice
from unicodedata import category

import numpy as np

from learner.arrays import Floats, Ints
from learner.grammar.letters import Letters

_ENOUGH_WORDS = 20_000
_MOST_PASSES = 5
_OFTEN, _HARDLY_EVER = 0.4, 0.004
_EDGE, _CONSONANT, _VOWEL = range(3)


def vowels_of(words: Iterable[str]) -> str:
    """In code point order, capitals too. A few words are too few to tell, and give none.

    Letters that alternate are a first guess, which takes the `c` of `ch` for a vowel. Each letter
    then moves to the class in which it better explains the runs of three letters.
    """
    written = "\0".join(["", *islice(words, _ENOUGH_WORDS), ""]).replace(" ", "\0")
    text = np.frombuffer(written.lower().encode("utf-32-le", "surrogatepass"), "<i4")
    letters = Letters(text)
    numbers, size = letters.numbers(text), letters.size
    if not letters.vowelness.any():
        return ""
    classes = np.where(letters.vowelness > 0, _VOWEL, _CONSONANT)
    classes[0] = _EDGE
    runs, counts = np.unique(
        (numbers[:-2] * size + numbers[1:-1]) * size + numbers[2:], return_counts=True
    )
    triples = np.array(np.unravel_index(runs, (size,) * 3))
    best = _fit(classes[triples], counts)
    for _ in range(_MOST_PASSES):
        before = best
        for letter in range(2, size):
            moved = classes.copy()
            moved[letter] = _CONSONANT + _VOWEL - classes[letter]
            if (fit := _fit(moved[triples], counts)) > best:
                best, classes = fit, moved
        if best == before:
            break
    _demote_false_vowels(numbers, classes)
    found = set(map(chr, np.unique(text[classes[numbers] == _VOWEL]).tolist()))
    return "".join(sorted(x for x in set(written) if x.lower() in found and category(x)[0] in "LM"))


def _demote_false_vowels(numbers: Ints, classes: Ints) -> None:
    """The `h` of `th` often leans on a true vowel, and is never a word's only one."""
    is_vowel, size = classes[numbers] == _VOWEL, len(classes)
    word, letter = np.cumsum(numbers == 0)[is_vowel], numbers[is_vowel]
    leans = (np.roll(is_vowel, 1) | np.roll(is_vowel, -1))[is_vowel]
    word, kind = np.divmod(np.unique(word * size + letter), size)
    words = np.bincount(kind, minlength=size)
    alone = np.bincount(kind, np.bincount(word)[word] == 1, size)
    leaning = np.bincount(letter, leans, size) / np.bincount(letter, minlength=size).clip(1)
    classes[(leaning > _OFTEN) & (alone < _HARDLY_EVER * words) & (words >= 8)] = _CONSONANT


def _fit(classes: Ints, counts: Ints) -> float:
    """The information that two classes give about the next."""
    table = np.bincount(classes[0] * 9 + classes[1] * 3 + classes[2], counts, 27).reshape(9, 3)
    return _sum_x_log_x(table) - _sum_x_log_x(table.sum(0)) - _sum_x_log_x(table.sum(1))


def _sum_x_log_x(counts: Floats | Ints) -> float:
    return float((counts * np.log(counts.clip(1))).sum())


@cache
def _syllables(vowels: str) -> re.Pattern[str]:
    letters = re.escape(vowels) or "\0"
    return re.compile(f"([^{letters}]*)([{letters}]*)([^{letters}]*)([{letters}]*)")


def first_runs(stem: str, vowels: str) -> tuple[str, ...]:
    """A stem's first consonants, vowels, consonants and vowels. Any may be empty."""
    found = _syllables(vowels).match(stem)
    return found.groups() if found else ("",) * 4
