"""What the counts and the tape say of two words."""

from itertools import repeat

import numpy as np

from learner.arrays import Floats, Ints
from learner.grammar.meanings import Meanings
from learner.model import Model
from learner.tasks.families.partings import Cues, mean, mean_of_others

# The tape is parted into 8 × 64 passages, a bit for each.
_PASSAGE_BLOCKS = 8


class Usage:
    """Words are named by their place in `numbers`."""

    def __init__(self, model: Model, numbers: Ints, words: list[str]) -> None:
        counts = model.store.counts[numbers]
        # −ln of the share of words that are at least as frequent, which no corpus size changes.
        rarer = np.searchsorted(np.sort(counts), counts)
        self.commonness: Floats = -np.log(1 - rarer / len(counts)).astype(np.float32)
        places = np.full(len(model.store) + 2, len(numbers), np.int32)
        places[numbers] = np.arange(len(numbers))
        blocks = np.array_split(model.store.history.entries, _PASSAGE_BLOCKS)
        self._passages = [_passage_bits(places[block], len(numbers)) for block in blocks]
        self._heard_in = np.bitwise_count(self._passages).sum(0).astype(np.float32)
        self._meanings = model.read(Meanings)
        if self._meanings:
            self._rows = np.fromiter(map(self._meanings.row.get, words, repeat(-1)), np.int32)

    def cues(self, one: Ints, other: Ints, rule: Ints) -> Cues:
        return self._frequency(one, other, rule) | self._together(one, other, rule)

    def _frequency(self, one: Ints, other: Ints, rule: Ints) -> Cues:
        """Forms of one word are common or rare together, in a ratio that their rule sets."""
        x, y = self.commonness[one], self.commonness[other]
        usual = mean_of_others(rule, x - y)
        return {
            "rule_ratio": usual,
            "odd_ratio": np.abs(x - y - usual),
            "rule_commonness": mean_of_others(rule, np.minimum(x, y)),
        }

    def _together(self, one: Ints, other: Ints, rule: Ints) -> Cues:
        """Forms of one word turn up in the same passages, which shows even for rare words."""
        together = np.zeros(len(one), np.float32)
        for bits in self._passages:
            together += np.bitwise_count(bits[one] & bits[other])
        by_chance = self._heard_in[one] * self._heard_in[other] / (64 * _PASSAGE_BLOCKS)
        lift = np.log((together + 0.3) / (by_chance + 0.3))
        return {"together": lift, "rule_together": mean_of_others(rule, lift) - mean(lift)}

    def meaning(self, one: Ints, other: Ints, belief: Floats) -> Floats:
        """The normalised cosine as a log-likelihood ratio, by how far it sets the likely pairs
        apart from chance; 0 for a word with no vector.
        """
        evidence = np.zeros(len(one), np.float32)
        if self._meanings:
            first, second = self._rows[one], self._rows[other]
            both = np.flatnonzero((first >= 0) & (second >= 0))
            scores = self._meanings.ncs(first[both], second[both]).clip(-1, 5)
            typical = max(scores @ belief[both] / (belief[both].sum() + 3), 0)
            evidence[both] = typical * (scores - typical / 2) / 3
        return evidence


def _passage_bits(tokens: Ints, words: int) -> Ints:
    """For each word, which of the 64 equal parts of these tokens hold it."""
    bits = np.zeros(words + 1, np.uint64)
    for number, passage in enumerate(np.array_split(tokens, 64)):
        bits[passage] |= np.uint64(1 << number)
    return bits[:words]
