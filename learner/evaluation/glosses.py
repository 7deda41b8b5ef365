"""Scores glossing against a person's own analyses, as SIGMORPHON 2023 did, beside look-up."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from learner.arrays import State
from learner.engine import Learner
from learner.morphology.taught.entries import folded
from learner.morphology.taught.words import analysed
from learner.types import Parse, Sentence, Token

# The edges of the ranges of probability in which guesses are counted.
_RANGES = (0.0, 0.3, 0.5, 0.7, 0.9, 1.0)


class Trial(NamedTuple):
    """One analysed word, the learner's guess, and the word's commonest taught analysis."""

    word: str
    gold: Token
    guess: Token
    looked_up: Parse | None


def trials(learner: Learner, sentences: Sequence[Sentence]) -> Iterator[Trial]:
    """The learner is given the words and the translations alone."""
    guesses = learner.gloss([sentence.unanalysed() for sentence in sentences])
    taught = learner.model.annotations.parses
    for sentence, guessed in zip(sentences, guesses, strict=True):
        for gold, guess in zip(sentence.tokens, guessed.tokens, strict=True):
            if gold.parse and gold.approved:
                word = analysed(gold.word, gold.parse)[0].word
                yield Trial(word, gold, guess, taught[word][0] if word in taught else None)


def has_glosses(gold: Parse | None, guess: Parse | None) -> bool:
    return bool(gold and guess and _glosses(gold) == _glosses(guess))


def has_morphemes(gold: Parse | None, guess: Parse | None) -> bool:
    return bool(gold and guess and _forms(gold) == _forms(guess))


def is_right(gold: Parse | None, guess: Parse | None) -> bool:
    """Whether the guess needs no correction, in what the person gave."""
    lacks_glosses = gold is not None and gold.gloss is None
    return has_morphemes(gold, guess) and (lacks_glosses or has_glosses(gold, guess))


def _glosses(parse: Parse) -> list[str | None]:
    return [morpheme.gloss for morpheme in parse.morphemes]


def _forms(parse: Parse) -> list[str]:
    return [folded(morpheme.form) for morpheme in parse.morphemes]


def evaluate_glosses(learner: Learner, sentences: Sequence[Sentence], errors: int) -> State:
    """Shares are in per cent, and None where there is nothing to count."""
    found = list(trials(learner, sentences))
    tagged = [own for own in found if own.gold.part_of_speech]
    wrong = Counter(
        (own.word, _written(own.guess.parse), _written(own.gold.parse))
        for own in found
        if not is_right(own.gold.parse, own.guess.parse)
    )
    taught = {own.unanalysed().tokens for own in learner.model.annotations.latest(1 << 30)}
    scored = [own for own in sentences if any(token.approved for token in own.tokens)]
    return {
        "sentences": len(scored),
        "taught_sentences": sum(own.unanalysed().tokens in taught for own in scored),
        **_scores([(own.gold, own.guess.parse) for own in found]),
        "taught_words": _scores([(t.gold, t.guess.parse) for t in found if t.looked_up]),
        "new_words": _scores([(t.gold, t.guess.parse) for t in found if not t.looked_up]),
        "look_up": _scores([(own.gold, own.looked_up) for own in found]),
        "parts_of_speech": _share(
            [t.gold.part_of_speech == t.guess.part_of_speech for t in tagged]
        ),
        "calibration": list(calibration(found)),
        "errors": [
            {"count": count, "word": word, "guess": guess, "gold": gold}
            for (word, guess, gold), count in wrong.most_common(errors)
        ],
    }


def calibration(found: Sequence[Trial]) -> Iterator[State]:
    """For each range of probability: how many guesses fall in it, and how many are right."""
    guesses = [(own.gold.parse, own.guess.parse) for own in found if own.guess.parse]
    for low, high in pairwise(_RANGES):
        right = [
            is_right(gold, guess)
            for gold, guess in guesses
            if low <= guess.probability and (guess.probability < high or high == 1)
        ]
        yield {"from": low, "to": high, "words": len(right), "right": _share(right)}


def _scores(pairs: Sequence[tuple[Token, Parse | None]]) -> State:
    glossed = [(gold.parse, guess) for gold, guess in pairs if gold.parse and gold.parse.gloss]
    return {
        "words": len(pairs),
        "glosses": _share([has_glosses(gold, guess) for gold, guess in glossed]),
        "morphemes": _share([has_morphemes(gold.parse, guess) for gold, guess in pairs]),
    }


def _share(right: Sequence[bool]) -> float | None:
    return round(100 * sum(right) / len(right), 1) if right else None


def _written(parse: Parse | None) -> str:
    return f"{parse} {parse.gloss or ''}".strip() if parse else ""
