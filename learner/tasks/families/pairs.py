"""Pairs of words that part at one place, and the evidence that they are forms of one word.

The two endings are the pair's rule. What is said of a rule leaves out the pair itself.
"""

import numpy as np

from learner.arrays import Flags, Floats, Ints
from learner.grammar.spans import group, runs
from learner.tasks.families.partings import LONG_STEM, Cues, Partings, mean_of_others

# Each parting is paired with so many of the likeliest at its stem.
_PARTNERS = 12
_RICH_ROOT = 50
_PLACE = (1 << 26) - 1


def candidates(
    partings: Partings, promise: Floats, floor: float, partners: int = _PARTNERS
) -> tuple[Ints, Ints]:
    """Pairs of partings whose promises multiply to `floor` or more."""
    usable = np.flatnonzero(promise >= floor)
    ranks = ((1 - promise[usable]) * 1023).astype(np.int64)
    # Sorting numbers that hold their own place is several times faster than `argsort`.
    order = np.sort(partings.stem[usable].astype(np.int64) << 36 | ranks << 26 | usable) & _PLACE
    stems = partings.stem[order]
    starts = np.flatnonzero(np.diff(stems, prepend=-1))
    first = np.repeat(starts, np.diff(starts, append=len(stems)))
    one, other = (
        order[n] for n in runs(first, np.minimum(np.arange(len(order)) - first, partners))
    )
    kept = (partings.letter[one] != partings.letter[other]) & (
        promise[one] * promise[other] >= floor
    )
    return one[kept], other[kept]


class Pairs:
    """At one end. `first` and `second` are partings; the first has the shorter ending."""

    def __init__(self, partings: Partings, one: Ints, other: Ints) -> None:
        self.partings = partings
        order = partings.letters.astype(np.int64) << 32 | partings.ending
        swapped = order[one] > order[other]
        self.first, self.second = np.where(swapped, other, one), np.where(swapped, one, other)
        self.words = partings.word[self.first], partings.word[self.second]
        self.endings = partings.ending[self.first], partings.ending[self.second]
        self.rule = group(self.endings[0].astype(np.int64) << 32 | self.endings[1])
        self._find_alternation()
        self._find_plain_rule()

    def __len__(self) -> int:
        return len(self.first)

    def _find_alternation(self) -> None:
        """What differs once the shared tail is off too: `báid` and `bád` have `i` and nothing."""
        partings, sides = self.partings, (self.first, self.second)
        text = partings.lexicon.text
        shorter, longer = (partings.letters[side] for side in sides)
        one, other = (partings.slot[side] + partings.letters[side] for side in sides)
        self.tail = np.zeros(len(self), np.int16)
        alike = np.flatnonzero(shorter)
        while len(alike):
            back = self.tail[alike] + 1
            alike = alike[text[one[alike] - back] == text[other[alike] - back]]
            self.tail[alike] += 1
            alike = alike[self.tail[alike] < shorter[alike]]
        self.differing = shorter - self.tail, longer - self.tail
        keys = [
            np.where(n > 0, partings.letter[side], 0).astype(np.int64) << 2 | n.clip(0, 3)
            for side, n in zip(sides, self.differing, strict=True)
        ]
        self.alternation = group(keys[0] << 32 | keys[1])

    def _find_plain_rule(self) -> None:
        """With stem changes undone, `carry` and `carried` have the rule of `walk` and `walked`."""
        partings, (one, other) = self.partings, self.words
        stem, affix = partings.plain_stem[other], partings.plain_affix
        is_base = (partings.as_stem[one] == stem) & (stem >= 0)
        self.same_stem = is_base | ((partings.plain_stem[one] == stem) & (stem >= 0))
        affixes = affix[one] * ~is_base, affix[other]
        plain = np.minimum(*affixes) << 32 | np.maximum(*affixes)
        self.plain_rule = self.rule.copy()
        self.plain_rule[self.same_stem] = len(self) + group(plain[self.same_stem])

    def share_a_rich_root(self) -> Flags:
        """Whether the two words are cut to one root, which has very many forms."""
        lexicon = self.partings.lexicon
        roots = lexicon.stems.at[lexicon.root_left == 0]
        root_of = np.empty_like(roots)
        root_of[lexicon.word[lexicon.root_left == 0]] = roots
        one, other = (root_of[words] for words in self.words)
        shared: Flags = (one == other) & (np.bincount(roots)[one] >= _RICH_ROOT)
        return shared

    def cues(self, size: int) -> Cues:
        partings, rule, f = self.partings, self.rule, np.float32
        others = np.bincount(rule).astype(f)[rule] - 1
        uses = np.bincount(partings.ending).astype(f)
        shares = [(others + f(0.1)) / (uses[ending] + 2) for ending in self.endings]
        length = partings.length[self.first]
        long = (length >= LONG_STEM).astype(f)
        long_others = np.bincount(rule, long).astype(f)[rule] - long
        long_uses = np.bincount(partings.ending, partings.length >= LONG_STEM).astype(f)
        rarer = np.minimum(*(long_uses[ending] for ending in self.endings))
        root_left = [
            partings.lexicon.root_left[partings.slot[s]] for s in (self.first, self.second)
        ]
        same_root = ((root_left[0] == root_left[1]) & (root_left[0] <= 0)).astype(f)
        alike = np.bincount(self.alternation, long).astype(f)[self.alternation] - long
        return {
            "rule_size": np.log((others + 1) / f(size) + f(1e-4)),
            "rule_doubt": 1 / np.sqrt(others + 1),
            "rule_long_doubt": 1 / np.sqrt(long_others + 1),
            "share_of_first": np.log(shares[0]),
            "share_of_second": np.log(shares[1]),
            "long_share": np.log((long_others + f(0.2)) / (rarer + 3)),
            "rule_shortness": mean_of_others(rule, 1 / length),
            "same_stem": self.same_stem.astype(f),
            "plain_rule_size": np.log(
                np.bincount(self.plain_rule)[self.plain_rule] / size + 1e-4, dtype=f
            ),
            "same_root": same_root,
            "rule_same_root": mean_of_others(rule, same_root),
            "tail": np.sqrt(self.tail.astype(f)),
            "first_differs": np.sqrt(self.differing[0].astype(f)),
            "second_differs": np.sqrt(self.differing[1].astype(f)),
            "alternation_size": np.log((alike + 1) / f(size) + f(1e-4)),
        }
