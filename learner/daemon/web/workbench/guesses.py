"""The learner's guesses for the sentences that pages have asked for."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

from learner.daemon.web.view import View
from learner.daemon.web.workbench.texts import OpenText, Place, is_word
from learner.types import Parse, Sentence, Token

_SENTENCES_KEPT = 400


class _Guess(NamedTuple):
    # What it was made for.
    sentence: Sentence
    model: int
    tokens: tuple[Token, ...]


class Guesses:
    def __init__(self, daemon: View) -> None:
        self._daemon = daemon
        self._kept: dict[tuple[OpenText, int], _Guess] = {}

    def is_current(self, text: OpenText, number: int) -> bool:
        sentence, kept = text.sentences[number], self._kept.get((text, number))
        if all(_has_gloss(t) or not is_word(t) for t in sentence.tokens):
            return True
        return bool(kept and kept[:2] == (sentence, self._daemon.revisions.of_model()))

    def renew(self, text: OpenText, number: int) -> None:
        sentence = text.sentences[number]
        tokens = self._daemon.learner.gloss(sentence).tokens
        self._kept.pop((text, number), None)
        self._kept[text, number] = _Guess(sentence, self._daemon.revisions.of_model(), tokens)
        if len(self._kept) > _SENTENCES_KEPT:
            del self._kept[next(iter(self._kept))]

    def token(self, text: OpenText, place: Place) -> Token:
        """What a person gave, or else the latest guess, if there is one."""
        own, kept = text.sentences[place[0]].tokens[place[1]], self._kept.get((text, place[0]))
        is_guessed = kept and kept.sentence.tokens[place[1] : place[1] + 1] == (own,)
        return kept.tokens[place[1]] if kept and is_guessed and not _has_gloss(own) else own

    def offered(self, text: OpenText, place: Place, line: str, gloss: str) -> Parse | None:
        """A guess knows the kinds of its morphemes, which its two lines do not show."""
        token = self.token(text, place)
        for parse in (token.parse, *token.alternatives):
            if parse and (str(parse), parse.gloss or "") == (line, gloss):
                morphemes = tuple(replace(m, gloss_is_guess=False) for m in parse.morphemes)
                return replace(parse, morphemes=morphemes, probability=1.0)
        return None


def _has_gloss(token: Token) -> bool:
    return bool(token.parse and token.parse.gloss)
