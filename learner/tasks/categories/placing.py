"""Gives each word the category that its own contexts support.

score(word, c) = Σ over its neighbours' categories n of ln P(n | c), on the left and the right
               + ln P(c) + Σ over its traits t of ln(P(c | t) ÷ P(c)), each with a weight.
A trait is a thing such as its suffix. Traits decide for a rare word, neighbours for a common one.
"""

from collections.abc import Sequence

import numpy as np

from learner.arrays import Floats, Ints

_PASSES = 3
_TRAIT_WEIGHT = 0.35
# In estimating a category's neighbours, a word counts as its tokens to this power.
_TOKEN_POWER = 0.6
_SMOOTHING = 3.0


def place_words(tape: Ints, category: Ints, count: int, traits: Sequence[Ints]) -> Ints:
    """`tape` names words by their place in `category`; the next two numbers are other words and
    the ends of utterances. A word's first category may be `count`, for none.
    """
    size, width = len(category), count + 2
    cells = tape.astype(np.int32) * np.int32(width)
    weight = np.bincount(tape, minlength=size)[:size].astype(np.float32) ** (_TOKEN_POWER - 1)
    for _ in range(_PASSES):
        on_tape = np.append(category, (count, count + 1)).astype(np.int8)[tape]
        scores = _by_traits(category, count, traits)
        members = np.zeros((size, width), np.float32)
        members[np.arange(size), category] = weight
        for own, other in ((cells[1:], on_tape[:-1]), (cells[:-1], on_tape[1:])):
            counts = np.bincount(own + other, minlength=(size + 2) * width)
            neighbours = counts.reshape(-1, width)[:size].astype(np.float32)
            pooled = (members.T @ neighbours)[:count] + np.float32(0.1)
            scores += neighbours @ np.log(pooled / pooled.sum(axis=1, keepdims=True)).T
        category = scores.argmax(axis=1)
    return category


def _by_traits(category: Ints, count: int, traits: Sequence[Ints]) -> Floats:
    sizes = np.bincount(category, minlength=count + 1)[:count] + 0.01
    prior = sizes / sizes.sum()
    scores = np.tile(np.log(prior).astype(np.float32), (len(category), 1))
    for trait in traits:
        cells = np.bincount(
            trait * (count + 1) + category, minlength=(trait.max() + 1) * (count + 1)
        )
        counts = cells.reshape(-1, count + 1)[:, :count]
        shares = (counts + _SMOOTHING * prior) / (counts.sum(axis=1, keepdims=True) + _SMOOTHING)
        scores += (_TRAIT_WEIGHT * np.log(shares / prior)).astype(np.float32)[trait]
    return scores
