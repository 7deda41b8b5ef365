"""More lexicons from one with gold: parts of it, and the same words in another kind of script."""

from __future__ import annotations

from collections.abc import Mapping
from itertools import accumulate

import numpy as np

from learner.grammar.hypothesis import Cuts, cut_word
from learner.grammar.layout import letter_codes
from learner.grammar.letters import Letters

Counts = Mapping[str, int]
Gold = Mapping[str, list[Cuts]]

_FIRST_SIGN = 0x4E00


def part(counts: Counts, gold: Gold, size: int, seed: int) -> tuple[Counts, Gold]:
    """The words of a shorter text, with enough gold among them to learn from."""
    random = np.random.default_rng(seed)
    words = list(counts)
    frequency = np.array([counts[word] for word in words], float)
    # When a text of the same kind would first have each word.
    first_heard = random.exponential(1 / frequency)
    is_gold = np.array([word in gold for word in words])
    labelled = np.flatnonzero(is_gold)[np.argsort(first_heard[is_gold])[: 1 + size // 6]]
    heard = np.argsort(first_heard)[:size]
    again = random.poisson(frequency * np.maximum(first_heard[heard[-1]] - first_heard, 0))
    some = {words[number]: 1 + int(again[number]) for number in np.union1d(heard, labelled)}
    return some, {word: gold[word] for word in some if word in gold}


def in_syllables(counts: Counts, gold: Gold) -> tuple[Counts, Gold]:
    """One sign for each consonant with its vowel. A cut inside a sign moves to its end."""
    text = letter_codes("\n".join([*counts, ""]))
    text[text == ord("\n")] = 0
    letters, codes = Letters(text), np.unique(text[text > 0])
    vowels = set(map(chr, codes[letters.vowelness[letters.numbers(codes)] > 0].tolist()))
    signs: dict[str, str] = {}
    new_counts, new_gold = {}, {}
    for word, count in counts.items():
        starts = [n for n in range(1, len(word)) if word[n] not in vowels or word[n - 1] in vowels]
        syllables = cut_word(word, starts)
        spelled = "".join(signs.setdefault(s, chr(_FIRST_SIGN + len(signs))) for s in syllables)
        new_counts[spelled] = count
        if word in gold:
            ends = list(accumulate(map(len, syllables)))
            moved = ({1 + sum(end < cut for end in ends) for cut in cuts} for cuts in gold[word])
            new_gold[spelled] = [tuple(sorted(cuts - {len(spelled)})) for cuts in moved]
    return new_counts, new_gold
