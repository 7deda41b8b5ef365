"""The note that names a sentence's guesses, for formats that have no mark of their own for them."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace

from learner.interlinear.records import Guess, Word

_OPENING = "Guessed by morph-learner: "
_NOTE = re.compile(rf" ?\[{_OPENING}([^\]]*)\]")
_LABELS: dict[Guess, str] = {"all": "words", "glosses": "glosses of words"}


def guess_note(words: Sequence[Word]) -> str:
    """`[Guessed by morph-learner: words 1 3; glosses of words 2]`, or nothing."""
    tokens = [word for word in words if word.text]
    if {word.guess for word in tokens if word.is_analysed} == {"all"}:
        return f"[{_OPENING}all words]"
    parts = []
    for guess, label in _LABELS.items():
        named = (_name(n, word) for n, word in enumerate(tokens, 1) if word.guess == guess)
        if numbers := list(named):
            parts.append(" ".join([label, *numbers]))
    return f"[{_OPENING}{'; '.join(parts)}]" if parts else ""


def _name(number: int, word: Word) -> str:
    """`2.3` is the third item of the second word, whose other items a person glossed."""
    places = (f"{number}.{n}" for n, item in enumerate(word.items, 1) if item.is_guess)
    return " ".join(places) or str(number)


def has_note(comment: str) -> bool:
    return bool(_NOTE.search(comment))


def with_note(comment: str, words: Sequence[Word]) -> str:
    """A person's comment, with its note brought up to date."""
    return " ".join(filter(None, [_NOTE.sub("", comment), guess_note(words)]))


def as_noted(words: list[Word], comment: str) -> list[Word]:
    """The words, with those that a note in the comment names marked as guesses."""
    if not (note := _NOTE.search(comment)):
        return words
    guesses: dict[str, Guess] = {}
    for part in note[1].split(";"):
        guesses |= dict.fromkeys(part.split(), "glosses" if "glosses" in part else "all")
    marked, number = [], 0
    for word in words:
        number += bool(word.text)
        guess = guesses.get("all") or guesses.get(str(number), "")
        flags = [f"{number}.{n}" in guesses for n in range(1, len(word.items) + 1)]
        if any(flags) and word.text:
            items = (replace(i, is_guess=f) for i, f in zip(word.items, flags, strict=True))
            word, guess = replace(word, items=tuple(items)), "glosses"
        marked.append(replace(word, guess=guess) if word.is_analysed else word)
    return marked
