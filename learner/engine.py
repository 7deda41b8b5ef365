"""The learner. It does no I/O and reads no clock. The library, commands and daemon all use it."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from itertools import islice
from pathlib import Path
from typing import TYPE_CHECKING, Any, overload
from warnings import warn

from learner.analysis import Analysis, describe
from learner.answering import Answering
from learner.arrays import State
from learner.corpus.batch import Batch
from learner.corpus.phrases import spaced_phrases, split_phrases, with_spaces
from learner.corpus.words import MAX_WORD_LENGTH, normalise, split_words, stored_form
from learner.errors import InputError
from learner.grammar.hypothesis import cut_word
from learner.settings import Settings
from learner.store.annotations import Lesson, Text, checked_inflection
from learner.types import Sentence, Token
from learner.unspaced import UnspacedStream

if TYPE_CHECKING:
    from learner.corpus.protection import Term
    from learner.forms.answers import Form, Paradigm

_UTTERANCES_AT_ONCE = 1000


class Learner(Answering):
    """Learns morphology from utterances, one at a time.

    `profile`, `config`, `language` and `unspaced` mean what the command's options of those names
    do. `settings` maps the keys of `--set` to values, as in `{"max_words": 50000}`.
    """

    def __init__(
        self,
        profile: str | None = None,
        *,
        config: Path | str | None = None,
        language: str | None = None,
        unspaced: bool = False,
        settings: Mapping[str, Any] | None = None,
    ) -> None:
        from learner.configuration import configure

        overrides = {**(settings or {}), **({"language": language} if language else {})}
        overrides |= {"unspaced": True} if unspaced else {}
        super().__init__(configure(profile, config, overrides))

    def learn_one(self, utterance: str) -> None:
        """Count the utterance's words, and analyse and store the new ones.

        Background tasks run inside the call when they fall due. A word of over 100 letters is
        skipped.
        """
        self.learn_many([utterance])

    def learn_many(self, utterances: Iterable[str]) -> None:
        """Learn many utterances, as `learn_one` would, but several times faster.

        If `utterances` raises an error or yields anything but a string, those before are learned.
        """
        if isinstance(utterances, str):
            raise TypeError("learn_many takes many utterances; for one string, call learn_one")
        remaining = iter(utterances)
        while True:
            some: list[list[str]] = []
            try:
                for utterance in islice(remaining, _UTTERANCES_AT_ONCE):
                    some.append(self._words(utterance))
            finally:
                deque(self.feed(Batch.of(some)), maxlen=0)
            if len(some) < _UTTERANCES_AT_ONCE:
                return

    def consolidate(self) -> None:
        """Analyse every word again, and run the other tasks, as `learn` does when input ends."""
        deque(self.finish(), maxlen=0)

    def words(self) -> dict[str, int]:
        """Return each attested word with its count, the commonest first."""
        store = self.model.store
        counts = store.counts.tolist()
        return {store.words[number]: counts[number] for number in store.commonest_first()}

    def analyze(self, word: str) -> Analysis:
        """Analyse a word, attested or not. The learner learns nothing from it."""
        return self.analyze_many([word])[0]

    def analyze_many(self, words: Sequence[str]) -> list[Analysis]:
        """Analyse many words. For unattested ones, this is much faster than `analyze`."""
        spelling, known = self.settings.spelling, self.model.store.index
        normal = [stored_form(word, spelling, known) for word in words]
        if not all(normal):
            raise InputError("an empty word cannot be analysed")
        chosen = self._choose(normal)
        return [describe(self.model, word, *chosen[word]) for word in normal]

    def alternatives(self, word: str, n: int = 5) -> list[tuple[tuple[str, ...], float]]:
        """Return up to n segmentations with their probabilities, the chosen one first."""
        if n < 1:
            raise ValueError("alternatives takes a number of analyses, 1 or more")
        word = self.analyze(word).word
        return [(cut_word(word, cuts), share) for cuts, share in self.likeliest([word], n)[0]]

    def segment(self, text: str, marker: str = "@@ ", *, seed: int | None = None) -> str:
        """Return the text with a marker at each boundary, in its own spelling.

        With a `seed`, each word's boundaries are drawn by their probabilities, as with `--sample`.
        """
        from learner.corpus.marking import mark_text

        spelling, known = self.settings.spelling, self.model.store.index
        if seed is not None:
            from learner.corpus.sampling import Sampler

            sampler = Sampler(self.boundary_probabilities, seed, marker, spelling, known, ())
            return sampler.mark(self.spaced(text))
        return mark_text(self.spaced(text), self.boundaries, marker, spelling, known)

    def spaced(self, text: str, whole: Sequence[Term] = ()) -> str:
        """Put spaces between the words of unspaced text. Without `unspaced`, change nothing."""
        if not self.settings.unspaced:
            return text
        return with_spaces(text, self.word_finder.find, self.settings.spelling, whole)

    def teach_words(self, utterance: str) -> None:
        """Teach an `unspaced` learner that this utterance's spaces are its word boundaries."""
        if not self.settings.unspaced:
            raise InputError("word boundaries can be taught only to a learner that is `unspaced`")
        self.take_lesson(Lesson(utterances=spaced_phrases(utterance, self.settings.spelling)))

    def teach(
        self,
        word: str,
        morphs: Sequence[str] | None = None,
        *,
        parse: str | None = None,
        gloss: str | None = None,
    ) -> None:
        """Give the word this analysis from now on, and analyse other words in its light.

        Give either the `morphs` that spell the word, as in `teach("walked", ["walk", "ed"])`, or a
        `parse` in Leipzig notation, as in `teach("babies", parse="baby-s", gloss="baby-PL")`.
        """
        from learner.morphology.lessons import doubt_about, lesson_of_morphs, read_lesson

        if isinstance(morphs, str) or (morphs is None) == (parse is None) or (morphs and gloss):
            raise TypeError(
                'teach takes a list of morphs, as in teach("walked", ["walk", "ed"]), or a '
                'parse, as in teach("babies", parse="baby-s", gloss="baby-PL")'
            )
        if parse is None:
            word, parses = lesson_of_morphs(word, morphs or (), self.settings.spelling)
        else:
            word, parses = read_lesson(word, parse, gloss, self.settings.spelling)
        self.take_lesson(Lesson({word: parses}))
        if doubt := doubt_about(word, parses):
            warn(doubt, stacklevel=2)
        if not self.lessons_carry_over:
            warn("under these settings an annotation holds for its own word alone", stacklevel=2)

    def forget(self, word: str) -> None:
        """Undo what was taught about a word."""
        taught = self.model.annotations.words
        normal = word if word in taught else normalise(word, self.settings.spelling)
        if normal not in taught:
            raise InputError(f"{word[:100]!r} was not taught, so it cannot be forgotten")
        self.take_lesson(Lesson({normal: None}))

    def ask(self, n: int = 20) -> list[tuple[str, tuple[str, ...]]]:
        """Return the n words that are most worth annotating, each with its present morphs."""
        if n < 0:
            raise ValueError("ask takes a number of words, 0 or more")
        return [(word, cut_word(word, cuts)) for word, cuts in self.doubts(n)]

    def teach_forms(self, rows: Iterable[tuple[str, str, str]]) -> None:
        """Teach rows of a lemma, one of its forms and that form's features, as in UniMorph."""
        self.take_lesson(Lesson(inflections=tuple(checked_inflection(*row) for row in rows)))

    def inflect(
        self, lemma: str, features: str | None = None, *, like: str | None = None, n: int = 1
    ) -> Form:
        """Return the lemma's form for some features or affixes, or with those of the word `like`.

        The form has up to n - 1 `alternatives`.
        """
        if (features is None) == (like is None):
            raise TypeError(
                'inflect takes features, as in inflect("go", "V;PST"), or like="walked"'
            )
        if like is None:
            asked, tell = [(lemma, features or "")], partial(warn, stacklevel=3)
            return self.inflector.inflect(asked, _at_least_one(n), tell, strict=True)[0]
        return self.inflector.like([lemma], like, _at_least_one(n))[0]

    def inflect_many(self, asked: Iterable[tuple[str, str]], n: int = 1) -> list[Form]:
        """Inflect many pairs of a lemma and features, much faster than `inflect` does."""
        return self.inflector.inflect(list(asked), _at_least_one(n), partial(warn, stacklevel=3))

    def paradigm(self, word: str, features: str = "") -> Paradigm:
        """Return a word's taught, attested and predicted forms that have these features."""
        return self.inflector.paradigm(word, features)

    def teach_text(self, name: str, sentences: Iterable[Sentence]) -> None:
        """Learn from the approved tokens, in place of what a text of this name taught before.

        Only the sentences that changed cost time, and an empty list forgets the text. `consolidate`
        then adapts the glosser to it.
        """
        from learner.glossing import checked

        earlier = self.model.annotations.texts.get(name)
        known = set(map(id, earlier.sentences)) if earlier else set()
        own = [sentence if id(sentence) in known else checked(sentence) for sentence in sentences]
        text = Text.of(own, earlier.about if earlier else None, earlier) if own else None
        self.take_lesson(Lesson(texts={name: text}))

    @overload
    def gloss(
        self, text: str | Sentence, translation: str | None = None, *, alternatives: int = 3
    ) -> Sentence: ...

    @overload
    def gloss(self, text: Iterable[Sentence], *, alternatives: int = 3) -> list[Sentence]: ...

    def gloss(
        self,
        text: str | Sentence | Iterable[Sentence],
        translation: str | None = None,
        *,
        alternatives: int = 3,
    ) -> Sentence | list[Sentence]:
        """Guess an analysis for each word that a person has not analysed, and learn nothing.

        A string or a `Sentence` gives a `Sentence`, and many sentences give a list. An approved
        token stays as it is, unless it has morphemes and no glosses. Give a whole text at once if
        you can, since its sentences are evidence for each other.
        """
        from learner.glossing import checked, glossed

        if alternatives < 0:
            raise ValueError("alternatives takes a number of analyses, 0 or more")
        if isinstance(text, str):
            text = Sentence(tuple(map(Token, text.split())))
        if isinstance(text, Sentence):
            sentence = replace(text, translation=translation or text.translation)
            return glossed(self, [checked(sentence)], alternatives)[0]
        if translation is not None:
            raise TypeError("a translation goes with one sentence; each Sentence has its own")
        return glossed(self, list(map(checked, text)), alternatives)

    def ask_sentences(self, sentences: Iterable[Sentence], n: int = 20) -> list[int]:
        """Return the numbers, from 0, of the n sentences that are most worth glossing next."""
        from learner.glossing import checked, most_worth_glossing

        if n < 0:
            raise ValueError("ask_sentences takes a number of sentences, 0 or more")
        return most_worth_glossing(self, list(map(checked, sentences)), n)

    def __getstate__(self) -> State:
        """Plain data, so that a copy shares nothing, and a pickle names no inner class."""
        working = vars(UnspacedStream(self.settings)).keys() | {"panel", "_inflector"}
        own = {name: value for name, value in vars(self).items() if name not in working}
        return own | {"_stream": (self.to_state(), self.settings.to_state())}

    def __setstate__(self, state: State) -> None:
        from learner.store.upgrades import upgraded

        own = dict(state)
        stream, settings = upgraded(*own.pop("_stream"))
        working = UnspacedStream.from_state(stream, Settings.from_state(settings))
        vars(self).update(vars(working), **own)

    def _words(self, utterance: str) -> list[str]:
        if not isinstance(utterance, str):
            raise TypeError(f"an utterance is a string, not {type(utterance).__name__}")
        if self.settings.unspaced:
            return split_phrases(utterance, self.settings.spelling).words
        words = split_words(utterance, self.settings.spelling)
        return [word for word in words if len(word) <= MAX_WORD_LENGTH]


def _at_least_one(n: int) -> int:
    if n < 1:
        raise ValueError("inflect takes a number of forms, 1 or more")
    return n
