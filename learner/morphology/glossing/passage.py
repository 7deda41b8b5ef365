"""The text that is being glossed, as generators and voters see it."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from functools import cached_property
from math import exp
from typing import NamedTuple

from learner.arrays import Floats
from learner.morphology.glossing.candidates import Candidates, Reading
from learner.morphology.taught.entries import Piece, pieces_of
from learner.morphology.taught.neighbours import outline, surroundings
from learner.morphology.taught.tables import TaughtMorphemes, Usage
from learner.morphology.taught.translations import STEM, Translation, are_forms, parts_of
from learner.morphology.taught.words import Bare, analysed, analysed_tokens, is_word
from learner.types import Parse, Sentence

# A root's co-occurrence with translations is counted in so many of its sentences.
_MOST_SENTENCES = 40
# So many of the last sentences show a person's present conventions, and the present topic.
LATEST = 200


def stem_of(word: str) -> str:
    return word[: STEM + 1]


class Passage:
    """Unglossed sentences are evidence too: a new root recurs, and so does its translation."""

    def __init__(
        self,
        taught: TaughtMorphemes,
        usage: Usage,
        sentences: Sequence[Sentence],
        latest: Sequence[Sentence] = (),
        sense_weights: Floats | None = None,
    ) -> None:
        """`latest` are the sentences that were taught last, in order."""
        self.taught, self.usage, self.sense_weights = taught, usage, sense_weights
        self.sentences, self._latest = sentences, latest
        self.candidates = Candidates(taught)
        self._companions: dict[str, tuple[dict[int, float], dict[str, float]]] = {}
        self._spellings: dict[str, tuple[dict[str, float], list[str]]] = {}

    @cached_property
    def tokens(self) -> list[list[Bare]]:
        bare = self.taught.spelling.bare
        return [[bare(token) for token in sentence.tokens] for sentence in self.sentences]

    @cached_property
    def places(self) -> dict[str, list[int]]:
        """The numbers of the sentences that each word is in."""
        found: dict[str, list[int]] = {}
        for number, tokens in enumerate(self.tokens):
            for word in dict.fromkeys(token.word for token in tokens):
                if is_word(word):
                    found.setdefault(word, []).append(number)
        return found

    @cached_property
    def lately(self) -> dict[object, float]:
        """How much each entry, slot and analysis was used of late. Later uses count more."""
        found: dict[object, float] = {}
        for age, sentence in enumerate(reversed(self._latest)):
            weight = 30 / (age + 30)
            for bare, parse in analysed_tokens(sentence):
                pieces = pieces_of(bare.word, parse)
                for key in (pieces, *(own for e, _, _ in pieces for own in (e, e.slot))):
                    found[key] = found.get(key, 0.0) + weight
        return found

    @cached_property
    def translations(self) -> list[Translation]:
        return [Translation(sentence.translation) for sentence in self.sentences]

    @cached_property
    def vocabulary(self) -> Counter[str]:
        """The words of the translations, by the number of sentences."""
        return Counter(word for translation in self.translations for word in translation.distinct)

    @cached_property
    def stems(self) -> Counter[str]:
        return Counter(stem for own in self.translations for stem in _stems(own))

    @cached_property
    def new_roots(self) -> dict[str, dict[str, float]]:
        """For the letters of each possible new root: the words that may have it, and how likely."""
        found: dict[str, dict[str, float]] = {}
        for word in self.places:
            paths = [] if self.taught.analyses[word] else self.candidates.paths(word)
            shares = [exp((odds - paths[0][0]) / 2) for odds, _ in paths]
            for share, (_, pieces) in zip(shares, paths, strict=True):
                for entry, letters, _ in pieces:
                    if entry.is_open and not entry.meaning:
                        words = found.setdefault(letters, {})
                        words[word] = words.get(word, 0.0) + share / sum(shares)
        return found

    def companions(self, root: str, word: str) -> tuple[dict[int, float], dict[str, float]]:
        """The sentences that have a new root, with weights, and their translations' stems."""
        key = f"{root} {word}"
        if key not in self._companions:
            sentences: dict[int, float] = {}
            others = sorted(self.new_roots.get(root, {}).items(), key=lambda pair: -pair[1])
            for other, share in [(word, 1.0), *others[:_MOST_SENTENCES]]:
                for number in self.places.get(other, [])[: _MOST_SENTENCES - len(sentences)]:
                    sentences.setdefault(number, share**0.5)
            stems: dict[str, float] = {}
            for number, weight in sentences.items():
                for stem in _stems(self.translations[number]):
                    stems[stem] = stems.get(stem, 0.0) + weight
            self._companions[key] = sentences, stems
        return self._companions[key]

    def spellings(self, word: str) -> tuple[dict[str, float], list[str]]:
        """The glosses that a translated word may stand for: new ones, and taught ones."""
        if word not in self._spellings:
            table = self.usage.translations
            shares = {word: 0.0} | {g: s for g, s in table.glosses_like(word).items() if s > 0.05}
            for size in range(max(len(word) - 4, STEM), len(word)):
                # An ending that no lesson has shown may still leave a word of the translations.
                for other in (word[:size], *self._completions.get(word[:size], ())):
                    if len(other) < len(word) and (table.labels[other] or self.vocabulary[other]):
                        shares.setdefault(other, 0.0)
            taught = [
                meaning
                for meaning in table.meanings[word[:STEM]]
                if any(are_forms(word, part) for part in parts_of(meaning))
            ]
            taught += table.glosses_with(word)
            self._spellings[word] = shares, sorted(set(taught))
        return self._spellings[word]

    @cached_property
    def _completions(self) -> dict[str, list[str]]:
        found: dict[str, list[str]] = {}
        for word in self.vocabulary:
            found.setdefault(word[:-1], []).append(word)
        return found


def _stems(translation: Translation) -> list[str]:
    return list(dict.fromkeys(map(stem_of, translation.distinct)))


class Line:
    """One sentence, with a first guess at each of its words for the others to go by."""

    def __init__(self, passage: Passage, number: int) -> None:
        self.passage, self.number = passage, number
        self.sentence = passage.sentences[number]
        self.translation = passage.translations[number]
        self.tokens = passage.tokens[number]
        self.words = [token.word for token in self.tokens]
        self.pieces: list[tuple[Piece, ...]] = []
        for word, token in zip(self.words, self.sentence.tokens, strict=True):
            if token.parse and token.approved:
                own = analysed(token.word, token.parse)[1]
                parse: Parse | None = passage.candidates.glossed(word, own)[0]
            else:
                parse = passage.candidates.first_guess(word)
            self.pieces.append(passage.candidates.read(word, parse).pieces if parse else ())
        self.around = surroundings(self.tokens, list(map(outline, self.pieces)))
        self.positions = list(self.around)
        self._witnesses: dict[str, tuple[float, float, float]] = {}

    def witness(self, label: str) -> tuple[float, float, float]:
        if label not in self._witnesses:
            translations = self.passage.usage.translations
            self._witnesses[label] = translations.witness(label, self.translation)
        return self._witnesses[label]

    @cached_property
    def claims(self) -> list[dict[int, float]]:
        """For each word of the translation: the positions whose glosses account for it, from 0
        to 1."""
        labels, words = self.passage.usage.translations.labels, self.translation.words
        found: list[dict[int, float]] = [{} for _ in words]
        seen = [(place, labels[w], labels.total(w)) for place, w in enumerate(words) if labels[w]]
        for position, pieces in enumerate(self.pieces):
            for entry, _, _ in pieces:
                label = entry.meaning or entry.gloss
                uses = labels.count("", label)
                for place, row, total in seen if uses else ():
                    if label in row and (dice := 2 * row[label] / (total + uses + 2)) > 0.15:
                        found[place][position] = max(found[place].get(position, 0.0), dice)
                for place in self.translation.match(entry.meaning)[1]:
                    found[place][position] = 1.0
        return found

    def claimed(self, place: int, position: int) -> float:
        """How well the words other than the one at `position` account for a translated word."""
        claims = self.claims[place]
        return max([share for other, share in claims.items() if other != position], default=0.0)

    @cached_property
    def gloss_rates(self) -> list[float]:
        """For each word of the translation, how often it has been a gloss."""
        used = self.passage.usage.translations.used
        return [used.smoothed(word, True, 0.4) for word in self.translation.words]

    @cached_property
    def unknown(self) -> list[int]:
        """The positions whose first guess has a root without a gloss."""
        return [position for position, row in enumerate(self.pieces) if new_root(row) is not None]


def new_root(pieces: Sequence[Piece]) -> int | None:
    """Which piece is a root without a gloss."""
    return next((n for n, (e, _, _) in enumerate(pieces) if e.is_open and not e.gloss), None)


class Occurrence(NamedTuple):
    """A word at its place in a sentence."""

    line: Line
    position: int

    @property
    def word(self) -> str:
        return self.line.words[self.position]

    @property
    def passage(self) -> Passage:
        return self.line.passage

    @property
    def is_name(self) -> bool:
        """Whether it has a capital in the middle of its sentence."""
        text, bare = self.line.sentence.tokens[self.position].word, self.line.tokens[self.position]
        is_capital = text[len(bare.before) :][:1].isupper()
        return is_capital and not self.line.around[self.position]["mark_before"]

    def readings(self, parses: Sequence[Parse]) -> list[Reading]:
        read, word = self.line.passage.candidates.read, self.word
        return [read(word, parse) for parse in parses]
