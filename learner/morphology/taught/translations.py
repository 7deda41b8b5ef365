"""How the glosses of taught sentences relate to the words of their translations.

Nothing here knows the language of the translations: that `walked` is glossed `walk`, and that
`the` is not glossed at all, are counted like everything else.
"""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from functools import cached_property, lru_cache
from math import log

import regex
from rapidfuzz.distance import Prefix

from learner.morphology.taught.counts import Counts, Table
from learner.morphology.taught.entries import GLOSS_PART, Piece, folded

_WORD = regex.compile(r"\w+")
_ASIDE = re.compile(r"\([^()]*\)|\[[^][]*\]")
# Of a longer translation, only the start is used.
_MOST_WORDS = 150
# Words that are forms of one another agree in so many first letters.
STEM = 3
_ENDING = 4


class Translation:
    def __init__(self, text: str | None) -> None:
        found = list(_WORD.finditer(text or ""))[:_MOST_WORDS]
        self.written = [match[0] for match in found]
        self.words = [folded(word) for word in self.written]
        self.distinct = list(dict.fromkeys(self.words))
        self._text, self._starts = text or "", [match.start() for match in found]
        self._by_stem: dict[str, list[int]] = {}
        for place, word in enumerate(self.words):
            self._by_stem.setdefault(word[:STEM], []).append(place)
        self._matches: dict[str, tuple[float, list[int]]] = {}

    def is_name(self, place: int) -> bool:
        """Whether a word has a capital that does not come from starting a sentence."""
        before = self._text[: self._starts[place]].rstrip(" ([")[-1:]
        return self.written[place][0].isupper() and (before.isalnum() or before == ",")

    def is_aside(self, place: int) -> bool:
        start = self._starts[place]
        return any(aside.start() < start < aside.end() for aside in _ASIDE.finditer(self._text))

    def match(self, meaning: str) -> tuple[float, list[int]]:
        """The share of a gloss's letters that are in words here, and the places of those words."""
        found = self._matches.get(meaning)
        if found is None:
            parts, places, size = parts_of(meaning), [], 0
            for part in parts:
                near = self._by_stem.get(part[:STEM], ())
                own = [place for place in near if are_forms(part, self.words[place])]
                if not own and part.upper() == part:
                    # Scripts without capitals are often written without spaces.
                    own = [place for place, word in enumerate(self.words) if part in word]
                places += own
                size += len(part) * bool(own)
            found = self._matches[meaning] = size / max(sum(map(len, parts)), 1), places
        return found


@lru_cache(maxsize=1 << 16)
def parts_of(meaning: str) -> tuple[str, ...]:
    parts = GLOSS_PART.findall(folded(meaning))
    return tuple(part for part in parts if len(part) > 1 or not part.isascii()) or tuple(parts)


@lru_cache(maxsize=1 << 16)
def are_forms(one: str, other: str) -> bool:
    shared, (short, long) = Prefix.similarity(one, other), sorted((len(one), len(other)))
    return one == other or (shared >= max(STEM, short - 1) and long - shared <= _ENDING)


def labels_of(pieces: Sequence[Piece]) -> list[str]:
    """What a translation may bear witness to: meanings, and the slots that are not roots'."""
    labels = [piece.entry.meaning for piece in pieces if piece.entry.meaning]
    return labels + [entry.slot for entry, _, _ in pieces if entry.slot != entry.meaning]


def word_class(pieces: Sequence[Piece], number: int) -> str:
    """The slots around a root, which hint at its part of speech."""
    after = pieces[number + 1].entry.slot if number + 1 < len(pieces) else "#"
    before = pieces[number - 1].entry.slot if number and after == "#" else ""
    return f"{before} {pieces[number].entry.slot} {after}"


def hints(translation: Translation, place: int, share: float, kind: str) -> list[tuple[str, ...]]:
    """Triples of a name, something about a root, and something about a word that may gloss it."""
    words = translation.words
    return [
        ("class_word_before", kind, words[place - 1] if place else "#"),
        ("class_word_after", kind, words[place + 1] if place + 1 < len(words) else "#"),
        ("class_ending", kind, words[place][-2:]),
        ("class_last_letter", kind, words[place][-1]),
        ("place", str(int(4 * share)), str(int(4 * (place + 0.5) / len(words)))),
    ]


class Translations(Table):
    def __init__(self) -> None:
        # For each word of a translation, by sentences. The empty word is in them all.
        self.labels: Counts[str, str] = Counts()
        # Whether a meaning was in its translation, and whether a word was among the glosses.
        self.found: Counts[str, bool] = Counts()
        self.used: Counts[str, bool] = Counts()
        self.used_after: Counts[str, bool] = Counts()
        # For a word's last letters: how many to cut and what to add, to get its gloss.
        self.endings: Counts[str, tuple[int, str]] = Counts()
        self.capitals: Counts[tuple[bool, bool], bool] = Counts()
        self.hints: Counts[tuple[str, str | None], str] = Counts()
        # The lexical glosses: their forms, and an index by the first letters of their parts.
        self.forms: Counts[str, str] = Counts()
        self.meanings: Counts[str, str] = Counts()
        self.copied: Counts[None, bool] = Counts()

    def add_entries(self, pieces: Sequence[Piece], step: int) -> None:
        for entry, _, _ in pieces:
            if entry.meaning and self.forms.add(entry.meaning, folded(entry.form), step):
                self.copied.add(None, folded(entry.form) == folded(entry.meaning), step)
                for part in parts_of(entry.meaning):
                    self.meanings.add(part[:STEM], entry.meaning, step)

    def add(self, words: Sequence[Sequence[Piece]], translation: Translation, step: int) -> None:
        labels = list(dict.fromkeys(label for pieces in words for label in labels_of(pieces)))
        for word in ("", *translation.distinct):
            self.labels.add_all(word, labels, step)
        used = set()
        for position, pieces in enumerate(words):
            for number, (entry, _, _) in enumerate(pieces):
                if not entry.meaning:
                    continue
                size, places = translation.match(entry.meaning)
                self.found.add(entry.meaning, size > 0.5, step)
                if size == 1 and len(parts_of(entry.meaning)) == 1:
                    used.update(places)
                    self._add_spelling(entry.meaning, translation, places[0], step)
                if len(places) == 1:
                    share, kind = (position + 0.5) / len(words), word_class(pieces, number)
                    for name, own, other in hints(translation, places[0], share, kind):
                        self.hints.add((name, own), other, step)
                        self.hints.add((name, None), other, step)
        for place, word in enumerate(translation.words):
            self.used.add(word, place in used, step)
            self.used_after.add(translation.words[place - 1] if place else "#", place in used, step)

    def _add_spelling(self, meaning: str, translation: Translation, place: int, step: int) -> None:
        word, gloss = translation.words[place], folded(meaning)
        shared = Prefix.similarity(word, gloss)
        edit = len(word) - shared, gloss[shared:]
        # Each pair counts once, or the commonest glosses would decide for all.
        if self.endings.add(f" {word}", edit, step):
            for size in range(max(edit[0], 1), min(_ENDING, len(word)) + 1):
                self.endings.add(word[-size:], edit, step)
        look = translation.written[place][0].isupper(), translation.is_name(place)
        self.capitals.add(look, meaning[0].isupper(), step)

    def glosses_like(self, word: str) -> Mapping[str, float]:
        """How a word would be written as a gloss, with probabilities: `cry` for `cried`."""
        edits = {(0, ""): 1.0}
        for key in (*(word[-size:] for size in range(1, min(_ENDING + 1, len(word)))), f" {word}"):
            edits = self.endings.mixed(key, edits)
        return {word[: len(word) - cut] + end: share for (cut, end), share in sorted(edits.items())}

    def glosses_with(self, word: str) -> list[str]:
        """The taught meanings that mostly come with a word, as `go` does with `went`."""
        seen, uses = self.labels.total(word), self.labels[""]
        return [
            label
            for label, both in self.labels[word].items()
            if both > 1 and 2 * both / (seen + uses[label]) > 0.3 and self.forms[label]
        ]

    @cached_property
    def open_glosses(self) -> list[str]:
        """The glosses that most roots share, such as one for all names."""
        rows = self.forms.rows
        return sorted(rows, key=lambda meaning: (-len(rows[meaning]), meaning))[:2]

    @cached_property
    def single_share(self) -> float:
        """The share of the meanings that are one word."""
        meanings = self.forms.rows
        return (sum(len(parts_of(own)) == 1 for own in meanings) + 1) / (len(meanings) + 1)

    def witness(self, label: str, translation: Translation) -> tuple[float, float, float]:
        """How well a translation goes with a label: the best word's Dice coefficient, the best
        word's log likelihood ratio, and the mean of the ratios."""
        labels = self.labels
        uses = labels.count("", label)
        if not uses or not translation.distinct:
            return 0.0, 0.0, 0.0
        prior = uses / (labels.total("") + 1)
        dice = best = total = 0.0
        for word in translation.distinct:
            if seen := labels.total(word):
                both = labels.rows[word].get(label, 0)
                ratio = log((both / (prior + 0.02) + 3) / (seen * prior / (prior + 0.02) + 3))
                total += ratio
                if both:
                    dice, best = max(dice, 2 * both / (seen + uses + 1)), max(best, ratio)
        return dice, best, total / len(translation.distinct) ** 0.5
