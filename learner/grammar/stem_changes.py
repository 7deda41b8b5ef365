"""How a stem's last letter changes before a suffix, as in `moving`, `stopped` and `babies`."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from math import log

from learner.grammar.word_statistics import SHORTEST_STEM

# Stands for "the letter before, once more" in `StemChange.changed`.
DOUBLED = "*"
_MIN_STEMS = 3
_MIN_SHARE = 0.25
_MIN_LIFT = 2
_MIN_WHOLE_STEMS = 0.25
# The log-likelihood ratio against chance that a change needs: about p < 0.001.
_MIN_EVIDENCE = 5.4
_CONTROLS = 300


@dataclass(frozen=True, slots=True)
class StemChange:
    """Before `affix`, the `plain` end of a word becomes `changed`; seen in so many `stems`."""

    plain: str
    changed: str
    affix: str
    stems: int

    def undo(self, stem: str) -> str | None:
        """The word that this change turns into `stem`, if it can have."""
        if self.changed == DOUBLED:
            return stem[:-1] if stem[-1:] == stem[-2:-1] else None
        if stem.endswith(self.changed):
            return stem[: len(stem) - len(self.changed)] + self.plain
        return None


def find_stem_changes(words: Iterable[str], splits: Iterable[tuple[str, str]]) -> list[StemChange]:
    """The changes that lead back to a word from many (stem, affix) whose stem is not one."""
    known = set(words)
    last_letters: dict[str, str] = {}
    for word in known:
        last_letters[word[:-1]] = last_letters.get(word[:-1], "") + word[-1]
    stems: defaultdict[str, list[str]] = defaultdict(list)
    for stem, affix in splits:
        if affix and len(stem) >= SHORTEST_STEM:
            stems[affix].append(stem)
    found = [
        change
        for affix, own in stems.items()
        for change in _changes_before(affix, own, known, last_letters)
    ]
    return sorted(found, key=lambda c: (-c.stems, c.plain, c.changed, c.affix))


def _changes_before(
    affix: str, stems: list[str], known: set[str], last_letters: dict[str, str]
) -> Iterator[StemChange]:
    """Commonest first, each on the stems still unexplained: `hav` is `have`, so not `had`.

    Stems that are words need no change, so how often undoing one gives a word is chance.
    """
    whole = sorted(known.intersection(stems))
    bound = set(stems).difference(known)
    # An affix that seldom follows a whole word is one of a set of endings, as in Latin.
    if len(bound) < _MIN_STEMS or len(whole) < _MIN_WHOLE_STEMS * len(bound):
        return
    controls = whole[:: 1 + len(whole) // _CONTROLS]
    dropped = Counter("".join([last_letters.get(stem, "") for stem in bound]))
    counts = Counter({(letter, ""): n for letter, n in dropped.items() if letter != affix})
    counts.update((x, stem[-1]) for stem in bound for x in last_letters.get(stem[:-1], ""))
    counts["", DOUBLED] = sum(stem[-1] == stem[-2] and stem[:-1] in known for stem in bound)
    common = sorted((-n, *change) for change, n in counts.items() if n >= _MIN_STEMS)
    ends = Counter(stem[-1] for stem in bound)
    for most, plain, changed in common:
        if -most < _MIN_SHARE * (ends[changed] if changed else len(bound)):
            continue
        change = StemChange(plain, changed, affix, 0)
        bases = {stem: base for stem in bound if (base := change.undo(stem))}
        explained = [stem for stem, base in bases.items() if base in known]
        by_chance = [base in known for base in map(change.undo, controls) if base]
        if _beats_chance(len(explained), len(bases), (sum(by_chance) + 0.5) / (len(by_chance) + 3)):
            yield StemChange(plain, changed, affix, len(explained))
            bound.difference_update(explained)
            ends.subtract(stem[-1] for stem in explained)


def _beats_chance(hits: int, tries: int, chance: float) -> bool:
    if hits < max(_MIN_STEMS, tries * max(_MIN_SHARE, _MIN_LIFT * chance)):
        return False
    share, misses = hits / tries, tries - hits
    evidence = hits * log(share / chance) + (misses and misses * log((1 - share) / (1 - chance)))
    return evidence >= _MIN_EVIDENCE
