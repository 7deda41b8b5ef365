"""What people have taught. The learner reads it and never changes it."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from itertools import chain, islice
from typing import TYPE_CHECKING, TypeVar
from unicodedata import normalize

from learner.arrays import State
from learner.corpus.words import MAX_WORD_LENGTH
from learner.errors import InputError
from learner.grammar.hypothesis import Cuts, checked_cuts, cuts_of
from learner.morphology.surface import boundaries_alone, gives_boundaries_alone, role_codes_of
from learner.store.packing import checked_parse, is_parse_of, pack_parse, unpack_parse
from learner.store.texts import Text as Text
from learner.store.texts import only_in
from learner.types import Parse, Sentence, Token

if TYPE_CHECKING:
    from learner.morphology.taught.tables import Attestations, TaughtMorphemes, Usage

Value = TypeVar("Value")
Parses = tuple[Parse, ...]
# A lemma, one of its forms, and that form's features, as in UniMorph.
Inflection = tuple[str, str, str]
# The words of an utterance, taught to a learner whose input has no spaces.
SpacedUtterance = tuple[str, ...]
# Of a lemma or its form, which may be a phrase.
MOST_LETTERS = 200


def checked_inflection(lemma: str, form: str, features: str) -> Inflection:
    lemma, form = (normalize("NFC", text.strip()) for text in (lemma, form))
    features = ";".join(filter(None, map(str.strip, features.split(";"))))
    if not (lemma and form and features):
        raise InputError("the lemma, the form and the features must all be given")
    if max(len(lemma), len(form)) > MOST_LETTERS:
        raise InputError(f"a lemma or a form has at most {MOST_LETTERS} letters")
    if re.search("[\0-\x1f\ud800-\udfff\ufdd0-\ufdef]", lemma + form + features):
        raise InputError("a lemma, a form or its features hold a control character")
    return lemma, form, features


@dataclass(frozen=True)
class Lesson:
    """One act of teaching, which is journaled whole. None forgets a word or a text."""

    words: Mapping[str, Parses | None] = field(default_factory=dict)
    # A text replaces the one of the same name.
    texts: Mapping[str, Text | None] = field(default_factory=dict)
    inflections: tuple[Inflection, ...] = ()
    utterances: tuple[SpacedUtterance, ...] = ()
    # Packed sentences that replace some of a text's, by its name and their numbers.
    corrections: Mapping[str, Mapping[int, str]] = field(default_factory=dict)
    # Lemmas whose inflections are forgotten.
    forgotten_lemmas: tuple[str, ...] = ()

    def __bool__(self) -> bool:
        return any(vars(self).values())

    @classmethod
    def of_boundaries(cls, words: Mapping[str, Cuts | None]) -> Lesson:
        """As formats 1 and 2 stored their lessons."""
        return cls(
            {
                word: None if cuts is None else (boundaries_alone(word, checked_cuts(word, cuts)),)
                for word, cuts in words.items()
            }
        )

    def to_state(self) -> State:
        return {
            "words": {w: own and list(map(pack_parse, own)) for w, own in self.words.items()},
            "texts": {name: text and list(text.packed) for name, text in self.texts.items()},
            "about": {name: dict(text.about) for name, text in self.texts.items() if text},
            "corrections": {n: list(map(list, own.items())) for n, own in self.corrections.items()},
            "inflections": list(map(list, self.inflections)),
            "utterances": list(map(list, self.utterances)),
            "forgotten_lemmas": list(self.forgotten_lemmas),
        }

    @classmethod
    def from_state(cls, state: State) -> Lesson:
        return cls(
            {
                word: tuple(checked_parse(word, unpack_parse(each)) for each in own)
                if own
                else None
                for word, own in state["words"].items()
            },
            {
                name: None
                if own is None
                else Text(tuple(own), state.get("about", {}).get(name, {}))
                for name, own in state["texts"].items()
            },
            tuple((lemma, form, features) for lemma, form, features in state["inflections"]),
            tuple(map(tuple, state["utterances"])),
            {name: dict(own) for name, own in state.get("corrections", {}).items()},
            forgotten_lemmas=tuple(state.get("forgotten_lemmas", ())),
        )


@dataclass(frozen=True, eq=False)
class Annotations:
    """All lessons so far, in order. A taught word need not be attested."""

    words: Mapping[str, Parses] = field(default_factory=dict)
    texts: Mapping[str, Text] = field(default_factory=dict)
    inflections: tuple[Inflection, ...] = ()
    utterances: tuple[SpacedUtterance, ...] = ()

    def after(self, lesson: Lesson) -> Annotations:
        words = {word: own for word, own in self.words.items() if word not in lesson.words}
        for word, parses in lesson.words.items():
            if parses:
                words[word] = tuple(checked_parse(word, parse) for parse in parses)
        texts = {**self.texts, **lesson.texts}
        for name, packed in lesson.corrections.items():
            texts[name] = text.with_sentences(packed) if (text := texts.get(name)) else None
        gone, again = set(lesson.forgotten_lemmas), set(lesson.inflections)
        kept = (row for row in self.inflections if row[0] not in gone and row not in again)
        later = Annotations(
            words,
            {name: text for name, text in texts.items() if text},
            (*kept, *dict.fromkeys(lesson.inflections)),
            tuple({"".join(own): own for own in self.utterances + lesson.utterances}.values()),
        )
        later._take_over(self, lesson)
        return later

    def _take_over(self, earlier: Annotations, lesson: Lesson) -> None:
        """Brings up to date what was worked out for the earlier ones, so that a lesson is cheap."""
        own, known = vars(self), vars(earlier)
        tables = known.keys() & {"_attestations", "morphemes", "usage"}
        if not tables:
            return
        added, removed = only_in(self.texts, earlier.texts), only_in(earlier.texts, self.texts)
        alone = self._as_sentences(lesson.words), earlier._as_sentences(lesson.words)
        for name in tables - {"_attestations"}:
            own[name] = known[name].changed(added + alone[0], removed + alone[1])
        if "_attestations" in tables:
            own["_attestations"] = earlier._attestations.changed(added, removed)
            words = {*lesson.words, *earlier._attestations.words_of(added + removed)}
            parses = {word: found for word in sorted(words) if (found := self._parses_of(word))}
            own["parses"] = _replaced(earlier.parses, words, parses)
            own["boundaries"] = _replaced(earlier.boundaries, words, _boundaries(parses))

    @cached_property
    def parses(self) -> Mapping[str, Parses]:
        """The words whose analysis is a person's and not the learner's, each with its parses.

        A word's own lesson holds; otherwise its analyses in the texts do, the commonest first.
        """
        if not self.texts:
            return self.words
        words = chain(self.words, self._attestations.counts.rows)
        return {word: parses for word in words if (parses := self._parses_of(word))}

    def _parses_of(self, word: str) -> Parses:
        if word in self.words:
            return self.words[word]
        is_word = len(word) <= MAX_WORD_LENGTH and any(map(str.isalpha, word))
        found = self._attestations.of(word) if is_word and word.split() == [word] else ()
        return tuple([parse for parse in found if is_parse_of(word, parse)])

    @cached_property
    def sentences(self) -> list[Sentence]:
        return [sentence for text in self.texts.values() for sentence in text.sentences]

    def latest(self, count: int) -> list[Sentence]:
        """The last sentences that have an approved word, in order."""
        found = (s for s in reversed(self.sentences) if any(t.approved for t in s.tokens))
        return list(islice(found, count))[::-1]

    def _as_sentences(self, words: Iterable[str]) -> list[Sentence]:
        """The lessons on these words that say more than where the boundaries are."""
        return [
            Sentence((Token(word, parse, approved=True),))
            for word in words
            for parse in self.words.get(word, ())
            if not gives_boundaries_alone(word, parse)
        ]

    @cached_property
    def teaches_morphemes(self) -> bool:
        return bool(self.texts or self._as_sentences(self.words))

    @cached_property
    def _attestations(self) -> Attestations:
        from learner.morphology.taught.tables import Attestations

        return Attestations().changed(self.sentences)

    @cached_property
    def morphemes(self) -> TaughtMorphemes:
        from learner.morphology.taught.tables import TaughtMorphemes

        return TaughtMorphemes().changed(self.sentences + self._as_sentences(self.words))

    @cached_property
    def usage(self) -> Usage:
        from learner.morphology.taught.tables import Usage

        return Usage().changed(self.sentences + self._as_sentences(self.words))

    def agrees_with(self, other: Annotations) -> bool:
        """Whether both give the same words the same parses, down to what was left to a guess."""
        return all(self.state[key] == other.state[key] for key in ("words", "texts"))

    @cached_property
    def boundaries(self) -> dict[str, Cuts]:
        """Of each such word's first parse."""
        return _boundaries(self.parses)

    @cached_property
    def state(self) -> State:
        return Lesson(self.words, self.texts, self.inflections, self.utterances).to_state()

    @classmethod
    def in_model_state(cls, state: State) -> Annotations:
        if "annotations" in state:
            return cls().after(Lesson.from_state(state["annotations"]))
        return cls().after(Lesson.of_boundaries(state.get("lessons", {})))


def _boundaries(parses: Mapping[str, Parses]) -> dict[str, Cuts]:
    return {word: cuts_of(role_codes_of(word, own[0])) for word, own in parses.items()}


def _replaced(
    old: Mapping[str, Value], words: set[str], new: Mapping[str, Value]
) -> dict[str, Value]:
    found = dict(old)
    for word in words:
        found.pop(word, None)
    return found | dict(new)
