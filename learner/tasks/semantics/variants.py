"""Pairs of potential variants: Schone and Jurafsky (2000), sections 3.1 and 3.2.

Candidate affixes are the commonest endings at the places where a trie of the words branches.
Two words that part at such a place are a pair, and their two endings are its rule.
"""

from collections.abc import Iterator, Sequence
from functools import cached_property

import numpy as np

from learner.arrays import Flags, Ints
from learner.grammar.ends import DOUBLED
from learner.grammar.layout import Layout
from learner.grammar.word_trie import Trie

# These bound the time and the memory, whatever the words.
_ENDINGS_PER_STEM = 64
_PAIRS_PER_WORD, _MAX_PAIRS = 12, 700_000
_SLOTS_AT_ONCE = 20_000


class Variants:
    """Pair n parts at the slots `first[n]` and `second[n]`. For prefixes, reverse the words.

    An ending that repeats the letter before it is one affix for all letters: `stop ped` and
    `rub bed` both have `*ed`. A rule is kept if it has `min_pairs` pairs, and if these hold
    `min_share` of the words with its rarer affix. Rules are numbered from the largest.
    """

    def __init__(
        self,
        words: Sequence[str],
        affixes: int,
        shortest_stem: int,
        min_pairs: int = 1,
        min_share: float = 0.0,
    ) -> None:
        self.layout = layout = Layout(words)
        self.starts, self.ends = Trie(layout, backward=False), Trie(layout, backward=True)
        slots = np.flatnonzero(
            (layout.before >= shortest_stem) & (self.starts.branches[self.starts.nodes] > 1)
        )
        nodes, size = self.ends.nodes, len(self.ends.types)
        repeats, rest = (
            (layout.text == np.roll(layout.text, 1)) & (layout.after > 1),
            np.roll(nodes, -1),
        )
        # A repeat that few words have is an accident, as in `fili is`.
        regular = np.bincount(rest[slots[repeats[slots]]], minlength=size) >= min_pairs
        self.doubled: Flags = repeats & regular[rest]
        endings = np.where(self.doubled, rest + size, nodes)
        votes = np.bincount(endings[slots], minlength=2 * size)
        common = np.flatnonzero(votes >= min_pairs)
        common = common[np.argsort(-votes[common], kind="stable")[:affixes]]
        numbers = np.full(len(votes), -1, np.int32)
        numbers[common] = np.arange(len(common))
        # By slot: the rank of the ending there among the candidate affixes, or -1.
        self.affix = numbers[endings]
        self.affixes = len(common)
        self.affix_types = self.words_by_affix(shortest_stem)
        self._slots = slots[self.affix[slots] >= 0]
        self.first, self.second, self.rule = self._pairs_of_rules(min_pairs, min_share)

    def __len__(self) -> int:
        return len(self.first)

    @cached_property
    def words(self) -> tuple[Ints, Ints]:
        return self.layout.word_at[self.first], self.layout.word_at[self.second]

    @cached_property
    def stem_length(self) -> Ints:
        length: Ints = self.layout.before[self.first]
        return length

    def words_by_affix(self, shortest_stem: int) -> Ints:
        """For each candidate affix, how many words end in it after so many letters or more."""
        listed = self.affix[self.layout.before >= shortest_stem]
        return np.bincount(listed[listed >= 0], minlength=self.affixes)

    def spelling(self, slot: int) -> str:
        """The affix that starts at a slot."""
        layout = self.layout
        ending: str = layout.words[layout.word_at[slot]][layout.before[slot] :]
        return DOUBLED + ending[1:] if self.doubled[slot] else ending

    def subrule(self, letters: int) -> Ints:
        """Numbers for each pair's rule with the stem's last letters: `ches`/`ch` of `es`/`∅`."""
        longer = self.ends.nodes[self.first - np.minimum(letters, self.stem_length)]
        keys = self.rule.astype(np.int64) * len(self.ends.types) + longer
        return np.unique(keys, return_inverse=True)[1]

    def _pairs_of_rules(self, min_pairs: int, min_share: float) -> tuple[Ints, Ints, Ints]:
        sizes = np.zeros(self.affixes**2, np.int32)
        for _, _, rules in self._all_pairs():
            np.add.at(sizes, rules, np.int32(1))
        rules = np.flatnonzero(sizes >= min_pairs)
        rarer = np.minimum(*(self.affix_types[affix] for affix in np.divmod(rules, self.affixes)))
        rules = rules[sizes[rules] >= min_share * rarer]
        rules = rules[np.argsort(-sizes[rules], kind="stable")]
        room = min(_PAIRS_PER_WORD * len(self.layout.words), _MAX_PAIRS)
        rules = rules[np.cumsum(sizes[rules]) <= room]
        numbers = np.full(len(sizes), -1, np.int32)
        numbers[rules] = np.arange(len(rules))
        parts = [np.zeros((3, 0), np.int32)]
        for first, second, keys in self._all_pairs():
            kept = np.flatnonzero(numbers[keys] >= 0)
            parts.append(np.array([first[kept], second[kept], numbers[keys[kept]]], np.int32))
        first, second, rule = np.concatenate(parts, axis=1)
        return first, second, rule

    @cached_property
    def _by_stem(self) -> tuple[Ints, Ints]:
        """The slots in order of stem, then of affix; and how many before each share its stem."""
        stems = self.starts.nodes[self._slots].astype(np.int64)
        order = np.argsort(stems * self.affixes + self.affix[self._slots])
        stems = stems[order]
        earlier = np.arange(len(stems)) - np.searchsorted(stems, stems)
        kept = earlier < _ENDINGS_PER_STEM
        return self._slots[order][kept], earlier[kept]

    def _all_pairs(self) -> Iterator[tuple[Ints, Ints, Ints]]:
        slots, earlier = self._by_stem
        letters, affix = self.layout.text[slots], self.affix[slots]
        for start in range(0, len(slots), _SLOTS_AT_ONCE):
            times = earlier[start : start + _SLOTS_AT_ONCE]
            second = np.repeat(np.arange(start, start + len(times)), times)
            first = second - np.repeat(np.cumsum(times), times) + np.arange(len(second))
            parting = letters[first] != letters[second]
            first, second = first[parting], second[parting]
            yield slots[first], slots[second], affix[first] * self.affixes + affix[second]
