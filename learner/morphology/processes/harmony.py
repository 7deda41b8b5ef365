"""Vowel harmony: a vowel of a suffix follows from the vowel before it, as in `-lar` and `-ler`."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations
from math import log, sqrt

_LEAST_USES, _ENOUGH_USES = 2, 1500
# A script with more has a sign for each syllable.
_MOST_VOWELS = 18
# The share of the doubt between two vowels that the vowel before must remove, and the nats.
_LEAST_GAIN, _LEAST_EVIDENCE = 0.6, 6.0
# The cosine between the consonants that stand around two vowels of one set.
_LEAST_LIKENESS = 0.45
# A vowel decides if so many of the suffixes after it agree; harmony passes through the others.
_DECISIVE = 0.85
_TRANSPARENT_AFTER = 8
_USUALLY = 0.7

# The vowels of the word so far, the suffix's vowel, and the suffix's letters on either side of it.
Use = tuple[str, str, str]


@dataclass(frozen=True, slots=True)
class Harmony:
    """One set of alternating vowels. The first of `vowels` stands for all in a listed form."""

    vowels: str
    # Each vowel of `triggers` calls for the vowel at the same place in `outcomes`.
    triggers: str
    outcomes: str
    # After a host with no trigger.
    default: str

    def vowel_after(self, host: str) -> str:
        for letter in reversed(host):
            if letter in self.triggers:
                return self.outcomes[self.triggers.index(letter)]
        return self.default

    def rule(self, side: str) -> str:
        """`a after a, o, u; e after e, i`."""
        pairs = list(zip(self.triggers, self.outcomes, strict=True))
        after = {v: [trigger for trigger, own in pairs if own == v] for v in self.vowels}
        return "; ".join(f"{v} {side} {', '.join(own)}" for v, own in after.items() if own)

    def apply(self, host: str, suffix: str) -> str:
        """The suffix as it is spelled after this host."""
        spelled = ""
        for letter in suffix:
            spelled += self.vowel_after(host + spelled) if letter in self.vowels else letter
        return spelled

    def undo(self, host: str, suffix: str) -> str:
        """The suffix as it is listed. A vowel that defies harmony stays as it is."""
        return "".join(
            self.vowels[0] if letter == self.vowel_after(host + suffix[:place]) else letter
            for place, letter in enumerate(suffix)
        )


def find_harmony(suffixed: Iterable[tuple[str, str]], vowels: str) -> list[Harmony]:
    """From pairs of a host and its suffix: the sets of vowels that stand between the same
    consonants, and never after the same vowel.
    """
    uses = list(_uses(suffixed, vowels))
    uses = uses[:: 1 + len(uses) // _ENOUGH_USES]
    after: defaultdict[str, Counter[str]] = defaultdict(Counter)
    frames: defaultdict[str, Counter[str]] = defaultdict(Counter)
    for before, vowel, frame in uses:
        after[vowel][before[-1]] += 1
        frames[vowel][frame] += 1
    common = sorted(vowel for vowel in after if after[vowel].total() >= _LEAST_USES)
    if len(common) > _MOST_VOWELS:
        return []
    likeness = {pair: _cosine(*map(frames.__getitem__, pair)) for pair in combinations(common, 2)}
    sets = {vowel: vowel for vowel in common}
    for one, other in sorted(likeness, key=lambda pair: -likeness[pair]):
        if likeness[one, other] < _LEAST_LIKENESS or sets[one] == sets[other]:
            continue
        if _are_complementary(uses, sets[one], sets[other]):
            joined = sorted(sets[one] + sets[other], key=lambda v: (-after[v].total(), v))
            sets.update(dict.fromkeys(joined, "".join(joined)))
    found = (_harmony(uses, each) for each in dict.fromkeys(sets.values()) if len(each) > 1)
    return [_without_transparent(harmony, uses) for harmony in found]


def _uses(suffixed: Iterable[tuple[str, str]], vowels: str) -> Iterator[Use]:
    for host, suffix in suffixed:
        before = "".join(letter for letter in host if letter in vowels)
        frame = "".join("V" if letter in vowels else letter for letter in f"-{suffix}-")
        for place, letter in enumerate(suffix):
            if letter in vowels:
                if before:
                    yield before, letter, frame[place : place + 3]
                before += letter


def _cosine(one: Counter[str], other: Counter[str]) -> float:
    """Of the roots of the counts, so that one common suffix does not decide."""
    return sum(sqrt(one[key] * other[key]) for key in one) / sqrt(one.total() * other.total())


def _are_complementary(uses: list[Use], one: str, other: str) -> bool:
    uses = [use for use in uses if use[1] in one + other]
    harmony = _harmony(uses, one + other)
    table = Counter((harmony.vowel_after(before) in one, vowel in one) for before, vowel, _ in uses)
    blind = _doubt(table[True, True] + table[False, True], table[True, False] + table[False, False])
    gain = blind - sum(_doubt(table[said, True], table[said, False]) for said in (True, False))
    # Each trigger's outcome was chosen to fit, which costs a bit.
    return gain >= _LEAST_GAIN * blind and gain - log(2) * len(harmony.triggers) >= _LEAST_EVIDENCE


def _doubt(*counts: int) -> float:
    return -sum(count * log(count / sum(counts)) for count in counts if count)


def _harmony(uses: list[Use], vowels: str) -> Harmony:
    own = [(before, vowel) for before, vowel, _ in uses if vowel in vowels]
    following: defaultdict[str, Counter[str]] = defaultdict(Counter)
    for before, vowel in own:
        following[before[-1]][vowel] += 1
    outcomes = {
        trigger: best
        for trigger, counts in sorted(following.items())
        for best, times in counts.most_common(1)
        if times >= _DECISIVE * counts.total() or counts.total() < _TRANSPARENT_AFTER
    }
    outcomes |= {vowel: vowel for vowel in vowels if vowel not in following}
    undecided = Counter(vowel for before, vowel in own if outcomes.keys().isdisjoint(before))
    default = undecided.most_common(1)[0][0] if undecided else vowels[0]
    return Harmony(vowels, "".join(outcomes), "".join(outcomes.values()), default)


def _without_transparent(harmony: Harmony, uses: list[Use]) -> Harmony:
    """A vowel is no trigger if the vowels before it decide better, as with Finnish `e`."""
    own = Counter((before, vowel) for before, vowel, _ in uses if vowel in harmony.vowels)

    def right(each: Harmony) -> int:
        return sum(n for (before, vowel), n in own.items() if each.vowel_after(before) == vowel)

    for trigger in harmony.triggers:
        place, outcomes = harmony.triggers.index(trigger), harmony.outcomes
        triggers = harmony.triggers.replace(trigger, "")
        rest = outcomes[:place] + outcomes[place + 1 :]
        trials = (Harmony(harmony.vowels, triggers, rest, vowel) for vowel in harmony.vowels)
        harmony = max((harmony, *trials), key=right)
    return harmony


def listed_forms(suffixed: Sequence[tuple[str, str]], harmony: Sequence[Harmony]) -> dict[str, str]:
    """For each suffix that mostly obeys harmony, its commonest variant, if that is another."""
    if not harmony:
        return {}
    uses, obeying = Counter[str](), Counter[str]()
    for host, suffix in suffixed:
        uses[suffix] += 1
        obeying[suffix] += in_harmony(host, suffix, harmony) == suffix
    first = {ord(vowel): own.vowels[0] for own in harmony for vowel in own.vowels}
    commonest: dict[str, str] = {}
    listed = {
        suffix: commonest.setdefault(suffix.translate(first), suffix)
        for suffix in sorted(uses, key=lambda suffix: (-uses[suffix], suffix))
        if obeying[suffix] >= max(_USUALLY * uses[suffix], _LEAST_USES)
    }
    return {suffix: form for suffix, form in listed.items() if form != suffix}


def in_harmony(host: str, suffix: str, harmony: Sequence[Harmony]) -> str:
    """The suffix as it is spelled after this host, under several sets of vowels at once."""
    word = host
    for letter in suffix:
        word += next((own.apply(word, letter) for own in harmony if letter in own.vowels), letter)
    return word[len(host) :]
