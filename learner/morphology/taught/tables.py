"""What taught sentences show: of their words alone, and of those words in their sentences."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property
from typing import Self

from learner.morphology.taught.counts import Counts, Table
from learner.morphology.taught.entries import Piece, pieces_of
from learner.morphology.taught.joints import Joints
from learner.morphology.taught.neighbours import Neighbours, outline, surroundings
from learner.morphology.taught.order import Order
from learner.morphology.taught.paths import Paths
from learner.morphology.taught.translations import Translation, Translations
from learner.morphology.taught.variants import Variants
from learner.morphology.taught.words import Spelling, analysed, analysed_tokens, is_word
from learner.types import Parse, Sentence

# What an unanalysed token's word is must not depend on what else has been taught.
_NO_SPELLING = Spelling()


class OfSentences(Table):
    """Only approved parses count. A word that was taught by itself is a sentence of one token."""

    def changed(self, added: Iterable[Sentence] = (), removed: Iterable[Sentence] = ()) -> Self:
        other = self.copy()
        for step, sentences in ((-1, removed), (1, added)):
            for sentence in sentences:
                other._add(sentence, step)
        return other

    def _add(self, sentence: Sentence, step: int) -> None:
        raise NotImplementedError


class Attestations(OfSentences):
    """How often each word has had each analysis."""

    def __init__(self) -> None:
        # An analysis is a parse, and the two lines in which it was written.
        self.counts: Counts[str, tuple[Parse, str, str]] = Counts()

    def _add(self, sentence: Sentence, step: int) -> None:
        for bare, parse in analysed_tokens(sentence):
            self.counts.add(bare.word, _as_key(parse), step)

    @staticmethod
    def words_of(sentences: Iterable[Sentence]) -> set[str]:
        return {bare.word for sentence in sentences for bare, _ in analysed_tokens(sentence)}

    def of(self, word: str) -> list[Parse]:
        """The commonest first."""
        counts = self.counts[word]
        keys = (
            sorted(counts, key=lambda key: (-counts[key], key[1:], repr(key[0])))
            if len(counts) > 1
            else counts
        )
        return list(dict.fromkeys(parse for parse, _, _ in keys))


def _as_key(parse: Parse) -> tuple[Parse, str, str]:
    return parse, parse.written or "", parse.written_gloss or ""


class TaughtMorphemes(OfSentences):
    def __init__(self) -> None:
        self.attestations, self.spelling = Attestations(), Spelling()
        self.analyses: Counts[str, tuple[Piece, ...]] = Counts()
        self.variants, self.order, self.joints = Variants(), Order(), Joints()
        # Whether a morpheme has a gloss, and whether an infix's gloss is written before its host's.
        self.glossed: Counts[None, bool] = Counts()
        self.infix_first: Counts[None, bool] = Counts()

    def __bool__(self) -> bool:
        return bool(self.analyses.rows)

    @property
    def has_glosses(self) -> bool:
        return bool(self.glossed.count(None, True))

    @cached_property
    def paths(self) -> Paths:
        return Paths(self.variants, self.order, self.joints)

    def _add(self, sentence: Sentence, step: int) -> None:
        for bare, parse in analysed_tokens(sentence):
            pieces = pieces_of(bare.word, parse)
            is_written_anew = self.attestations.counts.add(bare.word, _as_key(parse), step)
            is_type = self.analyses.add(bare.word, pieces, step)
            if is_word(bare.word):
                self.spelling.add(bare, step)
                if is_type:
                    self._add_type(pieces, step)
            for host, (entry, _, _) in zip(
                pieces, pieces[1:] if is_written_anew else (), strict=False
            ):
                if entry.kind == "infix" and entry.gloss:
                    both = f"<{entry.gloss}>{host.entry.gloss}"
                    self.infix_first.add(None, both in (parse.gloss or ""), step)

    def _add_type(self, pieces: tuple[Piece, ...], step: int) -> None:
        self.order.add(pieces, step)
        self.joints.add(pieces, step)
        for number, piece in enumerate(pieces):
            self.variants.add(piece, "".join(p.letters for p in pieces[number + 1 :]), step)
            self.glossed.add(None, bool(piece.entry.gloss), step)


class Usage(OfSentences):
    """The neighbours, translations and parts of speech of taught words. Only glossing needs it."""

    def __init__(self) -> None:
        self.neighbours, self.translations = Neighbours(), Translations()
        # By what may tell the part of speech: a word's gloss, its root's meaning, or its slots.
        self._parts_of_speech: Counts[tuple[str, str], str] = Counts()

    def _add(self, sentence: Sentence, step: int) -> None:
        tokens = sentence.tokens
        pairs = [
            analysed(t.word, t.parse) if t.parse and t.approved else (_NO_SPELLING.bare(t), None)
            for t in tokens
        ]
        rows = [pieces_of(bare.word, parse) if parse else () for bare, parse in pairs]
        outlines = list(map(outline, rows))
        arounds = surroundings([bare for bare, _ in pairs], outlines)
        for place, around in arounds.items():
            if pieces := rows[place]:
                if len(tokens) > 1 or sentence.translation:
                    self.neighbours.add(outlines[place], around, step)
                self.translations.add_entries(pieces, step)
                if tag := tokens[place].part_of_speech:
                    for key in _class_keys(pieces):
                        self._parts_of_speech.add(key, tag, step)
        words = [rows[place] for place in arounds]
        if sentence.translation and any(words):
            self.translations.add(words, Translation(sentence.translation), step)

    def part_of_speech(self, pieces: tuple[Piece, ...]) -> str | None:
        shares: dict[str, float] = {}
        for key in _class_keys(pieces) if self._parts_of_speech.rows else ():
            shares = self._parts_of_speech.mixed(key, shares)
        return max(sorted(shares), key=shares.__getitem__, default=None)


def _class_keys(pieces: tuple[Piece, ...]) -> list[tuple[str, str]]:
    """From the weakest evidence for a word's part of speech to the strongest."""
    own = outline(pieces)
    roots = " ".join(entry.gloss or entry.form for entry, _, _ in pieces if entry.kind == "root")
    return [
        ("", ""),
        ("last", own.last),
        ("frame", own.frame),
        ("roots", roots),
        ("gloss", own.gloss),
    ]
