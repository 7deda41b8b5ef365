"""What a learner does with whole sentences, given its model: gloss them, and choose among them."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from heapq import heapify, heappop, heappush
from typing import TYPE_CHECKING

from learner.errors import InputError
from learner.morphology.surface import boundaries_alone
from learner.morphology.taught.words import Bare, as_written, is_word
from learner.one_thread import one_thread
from learner.segment.glosser import Glosser
from learner.types import Parse, Sentence, Token

if TYPE_CHECKING:
    from learner.engine import Learner

# What it costs to take up a sentence at all, in words.
_EFFORT_OF_SENTENCE = 3
# The candidates of a passage are kept while it is glossed, so its length bounds the memory.
_TOKENS_AT_ONCE = 30_000


def glossed(learner: Learner, sentences: Sequence[Sentence], alternatives: int) -> list[Sentence]:
    if not (learner.model.lexicon.taught and learner.panel.feature_voters):
        return list(_as_analysed(learner, sentences, alternatives))
    found: list[Sentence] = []
    with one_thread():
        for passage in _passages(sentences):
            glosser = Glosser(learner.segmenter, passage)
            found += [glosser.gloss(number, alternatives) for number in range(len(passage))]
    return found


def _passages(sentences: Sequence[Sentence]) -> Iterator[Sequence[Sentence]]:
    start = size = 0
    for stop, sentence in enumerate(sentences, 1):
        size += len(sentence.tokens)
        if size >= _TOKENS_AT_ONCE or stop == len(sentences):
            yield sentences[start:stop]
            start, size = stop, 0


def _as_analysed(learner: Learner, sentences: Sequence[Sentence], more: int) -> Iterator[Sentence]:
    """With nothing to rank by, each word gets the parse that `analyze` gives it."""
    rows = _words(learner, sentences)
    words = list(dict.fromkeys(bare.word for row in rows for bare in row if is_word(bare.word)))
    parses: dict[str, list[Parse]] = {}
    for word, best, others in zip(
        words, learner.parses(words), learner.likeliest(words, more + 1), strict=True
    ):
        parses[word] = [replace(best, probability=round(best.probability, 4))] + [
            replace(boundaries_alone(word, cuts), probability=round(min(odds, best.probability), 4))
            for cuts, odds in others[1:]
        ]
    for sentence, row in zip(sentences, rows, strict=True):
        tokens = []
        for token, bare in zip(sentence.tokens, row, strict=True):
            if bare.word in parses and not (token.parse and token.approved):
                best, *rest = (
                    as_written(own, bare, token.word, [not own.written] * len(own.morphemes), False)
                    for own in parses[bare.word]
                )
                token = Token(token.word, best, alternatives=tuple(rest))
            tokens.append(token)
        yield replace(sentence, tokens=tuple(tokens))


def _words(learner: Learner, sentences: Sequence[Sentence]) -> list[list[Bare]]:
    bare, letters = learner.model.lexicon.taught.spelling.bare, learner.settings.letters
    return [[bare(token, letters) for token in sentence.tokens] for sentence in sentences]


def most_worth_glossing(learner: Learner, sentences: Sequence[Sentence], n: int) -> list[int]:
    """The numbers of the sentences that would spare the most mistakes for each word glossed.

    A word's worth is the number of its tokens in all the sentences that are expected to be wrong.
    Once a sentence is chosen, its words are worth nothing in the others.
    """
    doubt: Counter[str] = Counter()
    open_words: list[list[str]] = []
    for sentence, row in zip(
        glossed(learner, sentences, 0), _words(learner, sentences), strict=True
    ):
        open_words.append([])
        for token, bare in zip(sentence.tokens, row, strict=True):
            if token.parse and not token.approved:
                doubt[bare.word] += round(1000 * (1 - token.parse.probability))
                open_words[-1].append(bare.word)

    def cost(number: int) -> tuple[float, int]:
        words = open_words[number]
        return -sum(map(doubt.__getitem__, set(words))) / (len(words) + _EFFORT_OF_SENTENCE), number

    waiting, chosen = [cost(number) for number, own in enumerate(open_words) if own], list[int]()
    heapify(waiting)
    while waiting and len(chosen) < n:
        earlier = heappop(waiting)
        if (present := cost(earlier[1])) != earlier:
            heappush(waiting, present)
            continue
        chosen.append(earlier[1])
        for word in open_words[earlier[1]]:
            doubt[word] = 0
    return chosen


def checked(sentence: Sentence) -> Sentence:
    """Raises InputError unless each approved parse lies inside its word."""
    if not isinstance(sentence, Sentence):
        raise TypeError(f"expected a Sentence, not {type(sentence).__name__}")
    for token in sentence.tokens:
        morphemes = token.parse.morphemes if token.parse and token.approved else None
        spans = (span for morpheme in morphemes or () for span in morpheme.spans)
        if morphemes == () or not all(0 <= a < b <= len(token.word) for a, b in spans):
            raise InputError(f"the parse of {token.word[:100]!r} is empty, or lies outside it")
    return sentence
