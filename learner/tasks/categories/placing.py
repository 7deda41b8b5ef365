"""Gives each word the category that its own contexts support.

score(word, c) = Σ over its neighbours' categories n of ln P(n | c), on the left and the right
               + ln P(c) + Σ over its traits t of ln(P(c | t) ÷ P(c)), each with a weight.
A trait is a thing such as its suffix. Traits decide for a rare word, neighbours for a common one.
"""

from collections.abc import Sequence

import numpy as np

from learner.arrays import Floats, Ints

# With the two marks of the tape, a word's place fits in 16 bits.
MAX_WORDS = 65_000
_PASSES = 3
_TRAIT_WEIGHT = 0.35
# In estimating a category's neighbours, a word counts as its tokens to this power.
_TOKEN_POWER = 0.6
_SMOOTHING = 3.0
_TOKENS_PER_WORD = 100
_WORDS_AT_ONCE = 1024


def place_words(history: Ints, category: Ints, count: int, traits: Sequence[Ints]) -> Ints:
    """`tape` names words by their place in `category`; the next two numbers are other words and
    the ends of utterances. A word's first category may be `count`, for none.
    """
    size, width = len(category), count + 2
    word, neighbours, weight = _contexts(history, size)
    bounds = np.searchsorted(word, np.arange(0, size + _WORDS_AT_ONCE, _WORDS_AT_ONCE))
    rows = word % _WORDS_AT_ONCE * width
    for _ in range(_PASSES):
        of_place = np.append(category, (count, count + 1))
        own, sides = category[word] * width, [of_place[side] for side in neighbours]
        pooled = [np.bincount(own + side, weight, width**2).reshape(width, -1) for side in sides]
        by_neighbour = [_logs_of_shares(each[:count] + 0.1).T for each in pooled]
        prior, by_trait = _by_traits(category, count, traits)
        category = np.empty(size, np.intp)
        for number, start in enumerate(range(0, size, _WORDS_AT_ONCE)):
            some, tokens = slice(start, start + _WORDS_AT_ONCE), slice(*bounds[number : number + 2])
            scores = prior + sum(t[trait[some]] for t, trait in zip(by_trait, traits, strict=True))
            for side, logs in zip(sides, by_neighbour, strict=True):
                counts = np.bincount(rows[tokens] + side[tokens], minlength=len(scores) * width)
                scores += counts.reshape(-1, width).astype(np.float32) @ logs
            category[some] = scores.argmax(axis=1)
    return category


def _contexts(history: Ints, size: int) -> tuple[Ints, tuple[Ints, Ints], Floats]:
    """A sample of each word's tokens, by word: the word, its two neighbours, and a weight."""
    heard = np.bincount(history, minlength=size + 2)[:size]
    chances = np.append(_TOKENS_PER_WORD / heard, (0, 0)).astype(np.float32)
    draws = np.random.default_rng(0).random(len(history), np.float32)
    places = np.flatnonzero(draws < chances[history])
    # A stable sort of 16-bit numbers is a radix sort.
    places = places[np.argsort(history[places], kind="stable")]
    word, padded = history[places].astype(np.intp), np.pad(history, 1, constant_values=size + 1)
    weights = heard**_TOKEN_POWER / heard.clip(max=_TOKENS_PER_WORD)
    return word, (padded[places], padded[places + 2]), weights[word]


def _logs_of_shares(counts: Floats) -> Floats:
    logs: Floats = np.log(counts / counts.sum(axis=-1, keepdims=True)).astype(np.float32)
    return logs


def _by_traits(category: Ints, count: int, traits: Sequence[Ints]) -> tuple[Floats, list[Floats]]:
    sizes = np.bincount(category, minlength=count + 1)[:count] + 0.01
    prior = _logs_of_shares(sizes)
    tables: list[Floats] = []
    for trait in traits:
        cells = (trait.max() + 1) * (count + 1)
        counts = np.bincount(trait * (count + 1) + category, minlength=cells).reshape(-1, count + 1)
        shares = _logs_of_shares(counts[:, :count] + _SMOOTHING * sizes / sizes.sum())
        tables.append(_TRAIT_WEIGHT * (shares - prior))
    return prior, tables
