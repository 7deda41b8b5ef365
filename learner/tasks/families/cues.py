"""The evidence that the two words of a pair of variants are forms of one word.

The stem is the letters that they share. What is said of a rule leaves out the pair itself.
"""

from itertools import repeat

import numpy as np

from learner.arrays import Floats, Ints
from learner.grammar.grammar import Grammar
from learner.grammar.hypothesis import STEM
from learner.grammar.meanings import Meanings
from learner.tasks.variants import Variants

_AFFIXES = 1000
_SHORTEST_STEM, _LONG_STEM = 2, 5
_MIN_PAIRS, _MIN_SHARE = 3, 0.06
_FEW_WORDS = 100
# The tape is parted into 16 × 64 passages, a bit for each.
_PASSAGE_BLOCKS = 16

Cues = dict[str, Floats]


class PairCues:
    def __init__(self, grammar: Grammar) -> None:
        self._grammar = grammar
        words = grammar.store.words
        min_pairs = _MIN_PAIRS if len(words) > _FEW_WORDS else 2
        self.variants = Variants(words, _AFFIXES, _SHORTEST_STEM, min_pairs, _MIN_SHARE)
        self._slots = self.variants.first, self.variants.second
        self._others = self._sum_of_others(np.ones(len(self.variants)))

    def all(self) -> Cues:
        """By name, a value for each pair."""
        kinds = self._rule, self._stem, self._cuts, self._frequency, self._meaning, self._passages
        return {name: cue.astype(np.float32) for kind in kinds for name, cue in kind().items()}

    def _rule(self) -> Cues:
        """A true rule is common, covers its affixes, and holds for long stems too."""
        variants, others = self.variants, self._others
        affixes = [variants.affix[slots] for slots in self._slots]
        shares = [others / (variants.affix_types[affix] + 3) for affix in affixes]
        subrule = variants.subrule(1)
        alike = np.bincount(subrule)[subrule] - 1
        ends = variants.ends
        subrule_shares = [
            (alike + 2 * share) / (ends.types[ends.nodes[slots - 1]] + 1)
            for share, slots in zip(shares, self._slots, strict=True)
        ]
        long_pairs = self._sum_of_others(1.0 * (variants.stem_length >= _LONG_STEM))
        long_words = variants.words_by_affix(_LONG_STEM)
        return {
            "rule_size": np.log(others / others.max()),
            "rule_doubt": 1 / np.sqrt(others),
            **_ordered("share", *map(np.log, shares)),
            **_ordered("subrule_share", *map(np.log, subrule_shares)),
            "long_share": np.log((long_pairs + 0.2) / (np.minimum(*long_words[affixes]) + 3)),
            "rule_shortness": self._mean_of_others(3 / variants.stem_length),
        }

    def _stem(self) -> Cues:
        """A short stem that many words start with is shared by chance."""
        variants, (first, second) = self.variants, self._slots
        starts, after = variants.starts, variants.layout.after
        stem = starts.nodes[first]
        bare = (after[first] == 0) | (after[second] == 0)
        onward = [
            np.where(after[s] > 0, starts.types[starts.nodes[s + (after[s] > 0)]], 1)
            for s in self._slots
        ]
        return {
            "shortness": 3 / variants.stem_length,
            "shortest": 1.0 * (variants.stem_length == _SHORTEST_STEM),
            "stem_words": np.log(starts.types[stem]),
            "stem_surprise": np.log(starts.types[starts.nodes[first - 1]] / starts.types[stem]),
            "branches": np.log(starts.branches[stem]),
            "onward_words": np.log(np.maximum(*onward)),
            **_ordered("affix_length", np.sqrt(after[first]), np.sqrt(after[second])),
            "bare": 1.0 * bare,
            "stem_is_word": 1.0 * ((starts.word[stem] >= 0) & ~bare),
            "doubled": 1.0 * (variants.doubled[first] | variants.doubled[second]),
        }

    def _cuts(self) -> Cues:
        """Whether the stored analyses leave only suffixes after the stem."""
        layout, (first, second) = self.variants.layout, self._slots
        marks = np.frombuffer(b"\0".join([*self._grammar.store.marks, b""]), np.uint8)
        edges = (marks > 0) | (layout.after == 0)
        stems = np.flatnonzero(marks == STEM)
        last_stem = stems[np.searchsorted(stems, layout.ends) - 1]
        slots = np.flatnonzero(edges)
        root = slots[np.searchsorted(slots, last_stem) + 1] - layout.starts
        one, other = self.variants.words
        same_root = 1.0 * (root[one] == root[other])
        unshared = [(root[n] - self.variants.stem_length).clip(-1, 3) for n in (one, other)]
        return {
            "both_cut": 1.0 * (edges[first] & edges[second]),
            **_ordered("unshared_root", *unshared),
            "same_root": same_root,
            "rule_same_root": self._mean_of_others(same_root),
            "compound": 1.0 * ((last_stem[one] >= first) | (last_stem[other] >= second)),
        }

    def _frequency(self) -> Cues:
        """Forms of one word are common or rare together, in a ratio that their rule sets."""
        counts = self._grammar.store.counts
        commonness = -np.log(1 - np.searchsorted(np.sort(counts), counts) / len(counts))
        one, other = (commonness[words] for words in self.variants.words)
        x, y = one - self._mean_of_others(one), other - self._mean_of_others(other)
        spread = np.sqrt(self._mean_of_others(x * x) * self._mean_of_others(y * y))
        first, second = (self.variants.layout.after[slots] for slots in self._slots)
        return {
            **_ordered("commonness", one, other),
            "odd_ratio": np.abs(x - y),
            "rule_correlation": self._mean_of_others(x * y) / (spread + 0.1),
            "longer_commoner": np.sign(first - second) * (one - other),
        }

    def _meaning(self) -> Cues:
        """The normalised cosine, weighed by how far it sets the largest rule apart from chance."""
        scores, judged = np.zeros((2, len(self.variants)))
        if meanings := self._grammar.finding(Meanings):
            lookups = map(meanings.row.get, self._grammar.store.words, repeat(-1))
            rows = np.fromiter(lookups, np.int32)
            one, other = (rows[words] for words in self.variants.words)
            both = (one >= 0) & (other >= 0)
            scores[both], judged[both] = meanings.ncs(one[both], other[both]).clip(-1, 5), 1
        largest = self.variants.rule == 0
        typical = max(scores[largest].sum() / (judged[largest].sum() + 3), 0)
        evidence = judged * typical * (scores - typical / 2) / 3
        return {
            "meaning": evidence,
            "rule_meaning": self._sum_of_others(evidence) / (self._sum_of_others(judged) + 3),
        }

    def _passages(self) -> Cues:
        """Forms of one word turn up in the same passages, which shows even for rare words."""
        tape, size = self._grammar.tape.entries, len(self._grammar.store)
        one, other = self.variants.words
        together, heard_in = np.zeros(len(one)), np.zeros(size)
        for block in np.array_split(tape[tape >= 0], _PASSAGE_BLOCKS):
            bits = _passage_bits(block, size)
            together += np.bitwise_count(bits[one] & bits[other])
            heard_in += np.bitwise_count(bits)
        by_chance = heard_in[one] * heard_in[other] / (64 * _PASSAGE_BLOCKS)
        lift = np.log((together + 0.3) / (by_chance + 0.3))
        return {"together": lift, "rule_together": self._mean_of_others(lift) - lift.mean()}

    def _sum_of_others(self, values: Floats) -> Floats:
        rule = self.variants.rule
        total: Floats = np.bincount(rule, values)[rule] - values
        return total

    def _mean_of_others(self, values: Floats) -> Floats:
        """Drawn toward the mean of all pairs, as if three more pairs had that."""
        mean: Floats = (self._sum_of_others(values) + 3 * values.mean()) / (self._others + 3)
        return mean


def _ordered(name: str, one: Floats, other: Floats) -> Cues:
    return {f"lesser_{name}": np.minimum(one, other), f"greater_{name}": np.maximum(one, other)}


def _passage_bits(tokens: Ints, words: int) -> Ints:
    """For each word, which of the 64 equal parts of these tokens hold it."""
    heard = np.zeros((words, 64), np.bool_)
    heard[tokens, np.arange(len(tokens)) * 64 // max(len(tokens), 1)] = True
    return np.packbits(heard).view(np.uint64)
