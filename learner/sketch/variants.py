"""Affixes that are one morph, spelled as the letters beside it demand: `s`/`es`, `lar`/`ler`.

Two affixes are variants if they are spelled alike, and their hosts' nearest letters or nearest
vowel tell which of the two is used.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations, islice
from math import log

from learner.grammar.ends import SUFFIXES, End
from learner.sketch.affixes import Affix

_AFFIXES_COMPARED = 120
_MIN_WORDS, _ENOUGH_HOSTS = 4, 60
# The share of the doubt, as to which of two is used, that a condition must remove.
_MIN_GAIN = 0.55
# Of the words of the commonest affix. Rarer ones are mostly wrong boundaries.
_MIN_SHARE = 0.003
_PRIOR = 0.5
# What a condition on two letters must gain over one on a single letter.
_SIMPLICITY = 0.04
_MOSTLY = 0.75
_NEAR_LETTERS = 4
_VALUES_NAMED = 8

# By kind of condition: how many hosts have each value.
Contexts = dict[str, Counter[str]]
Pair = tuple[Affix, Affix]


@dataclass(frozen=True)
class Variant:
    affix: Affix
    condition: str


def variant_sets(affixes: Sequence[Affix], end: End, vowels: set[str]) -> list[list[Variant]]:
    """Among the affixes of one end. These, the sets and their members come most used first."""
    least = max(_MIN_WORDS, _MIN_SHARE * len(affixes[0].hosts)) if affixes else 0
    common = [affix for affix in affixes[:_AFFIXES_COMPARED] if len(affix.hosts) >= least]
    contexts = {affix: _contexts(affix, vowels) for affix in common}

    def kind_of(*pair: Affix) -> str | None:
        one, other = sorted(pair, key=common.index)
        allowed = _possible_kinds(one.morph, other.morph, vowels)
        return _telling_kind(contexts[one], contexts[other], allowed)

    sets = {affix: [affix] for affix in common}
    used: defaultdict[Affix, set[str]] = defaultdict(set)
    alike = (pair for pair in combinations(common, 2) if _difference(pair, vowels))
    kinds = {pair: kind for pair in alike if (kind := kind_of(*pair))}
    pairs = list(kinds)
    # A few words do not show which letters are vowels.
    if common and len(common[0].hosts) >= _ENOUGH_HOSTS:
        pairs = [pair for pair in pairs if _is_natural(pair, contexts, vowels)]
    for one, other in _by_recurrence(pairs, vowels):
        if all(a is not b and kind_of(a, b) for a in sets[one] for b in sets[other]):
            joined = sorted(sets[one] + sets[other], key=common.index)
            sets.update(dict.fromkeys(joined, joined))
            used[one].add(kinds[one, other])
    return [
        list(_described(members, set().union(*(used[a] for a in members)), contexts, vowels))
        for affix, members in sets.items()
        if len(members) > 1 and members[0] is affix
    ]


def _is_natural(pair: Sequence[Affix], contexts: dict[Affix, Contexts], vowels: set[str]) -> bool:
    """A consonant is added only after a vowel, and is exchanged only beside another consonant.

    So `-yla` is a variant of `-la` and `-ta` of `-da`, but `-ly` is none of `-y`.
    """

    def after_vowels(affix: Affix) -> float:
        letters = contexts[affix]["letter"]
        return sum(letters[vowel] for vowel in vowels) / letters.total()

    short, long = sorted(pair, key=lambda affix: len(affix.morph))
    one, other = (affix.end.facing(affix.morph)[0] for affix in (short, long))
    if other in vowels or (one == other and len(short.morph) == len(long.morph)):
        return True
    if len(short.morph) < len(long.morph):
        return after_vowels(long) > _MOSTLY and after_vowels(short) < 1 - _MOSTLY
    return max(map(after_vowels, pair)) < _MOSTLY


def _possible_kinds(one: str, other: str, vowels: set[str]) -> list[str]:
    """Vowels follow the nearest vowel, and other letters their neighbours."""
    differing = {*(Counter(one) - Counter(other)), *(Counter(other) - Counter(one))}
    if len(one) == len(other) and differing <= vowels:
        return ["vowel"]
    return ["letter", "letters", *["vowel"] * (len(differing) > 1 and bool(differing & vowels))]


def _contexts(affix: Affix, vowels: set[str]) -> Contexts:
    """Hosts with the same nearest letters count once, so that one root does not make a rule."""
    near: dict[str, str] = {}
    # The worse half of the examples holds most of the names, loans and wrong cuts.
    for host in islice(affix.hosts.values(), max(len(affix.hosts) // 2, _ENOUGH_HOSTS)):
        turned = affix.end.facing(host)
        near.setdefault(turned[-_NEAR_LETTERS:], turned)
    hosts = near.values()
    return {
        "letter": Counter(host[-1] for host in hosts),
        "vowel": Counter(next((x for x in reversed(host) if x in vowels), "") for host in hosts),
        "letters": Counter(host[-2:] for host in hosts),
    }


def _telling_kind(one: Contexts, other: Contexts, kinds: Sequence[str]) -> str | None:
    if min(one["letter"].total(), other["letter"].total()) < _MIN_WORDS:
        return None
    blind = _doubt(one, other, None) + _doubt(other, one, None)
    gains = {
        kind: 1 - (_doubt(one, other, kind) + _doubt(other, one, kind)) / blind for kind in kinds
    }
    best = max(gains, key=lambda kind: gains[kind] - _SIMPLICITY * (kind == "letters"))
    return best if gains[best] >= _MIN_GAIN else None


def _doubt(own: Contexts, rival: Contexts, kind: str | None) -> float:
    """The surprisal of an affix's uses, each judged by the other hosts with the same value."""
    uses = own["letter"].total()
    overall = uses / (uses + rival["letter"].total())
    if kind is None:
        return -uses * log(overall)

    def share(kind: str, value: str) -> float:
        prior = share("letter", value[-1]) if kind == "letters" else overall
        others = own[kind][value] - 1
        return (others + _PRIOR * prior) / (others + rival[kind][value] + _PRIOR)

    return -sum(times * log(share(kind, value)) for value, times in own[kind].items())


def _by_recurrence(pairs: list[Pair], vowels: set[str]) -> list[Pair]:
    """Those whose difference recurs most come first, so that Turkish `ı` goes with `i`, not `e`."""
    differences = {pair: _difference(pair, vowels) for pair in pairs}
    times = Counter(each for own in differences.values() for each in own)
    return sorted(pairs, key=lambda pair: -min(times[each] for each in differences[pair]))


def _difference(pair: Pair, vowels: set[str]) -> set[frozenset[str]]:
    """The letters that are exchanged; none unless these are vowels, or the one next to the host."""
    one, other = (affix.end.facing(affix.morph) for affix in pair)
    short, long = sorted((one, other), key=len)
    if len(short) < len(long):
        return {frozenset(long[0])} if long[1:] == short else set()
    exchanged = [(n, frozenset(xy)) for n, xy in enumerate(zip(one, other, strict=True))]
    exchanged = [(place, letters) for place, letters in exchanged if len(letters) > 1]
    if all(letters <= vowels for _, letters in exchanged):
        return {letters for _, letters in exchanged}
    place, letters = exchanged[0]
    only_first = len(exchanged) == 1 < len(one) and place == 0 and letters.isdisjoint(vowels)
    return {letters} if only_first else set()


def _described(
    members: list[Affix], kinds: set[str], contexts: dict[Affix, Contexts], vowels: set[str]
) -> Iterator[Variant]:
    end = members[0].end
    side = "after" if end is SUFFIXES else "before"
    kinds = kinds - {"letters"} if "letter" in kinds else kinds
    for affix in members:
        parts = []
        for kind in sorted(kinds):
            everyone = sum((contexts[member][kind] for member in members), Counter[str]())
            values = [end.facing(value) for value in _typical(contexts[affix][kind], everyone)]
            named = ", ".join(values[:_VALUES_NAMED]) + ", …" * (len(values) > _VALUES_NAMED)
            if kind == "vowel":
                parts.append(f"where the nearest vowel is {named}")
            elif len(values) <= _VALUES_NAMED:
                parts.append(f"{side} {named}")
            elif kind == "letter" and vowels.isdisjoint(values) and len(members) > 2:
                parts.append(f"{side} other consonants")
            elif len(kinds) > 1:
                parts.append(f"{side} other letters")
            elif affix is not members[0]:
                parts.append(f"{side} {named}")
        yield Variant(affix, "; ".join(parts) or "elsewhere")


def _typical(own: Counter[str], everyone: Counter[str]) -> list[str]:
    """The values, commonest first, at which a variant has about the share that it usually has."""
    usual = sum(times * times / everyone[value] for value, times in own.items()) / own.total()
    return [
        value
        for value, times in own.most_common()
        if value and times >= 0.01 * own.total() and times / everyone[value] >= 0.4 * usual
    ]
