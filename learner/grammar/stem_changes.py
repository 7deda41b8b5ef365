"""How a stem's last letter changes before a suffix, as in `moving`, `stopped` and `babies`."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from learner.grammar.word_statistics import SHORTEST_STEM

# Stands for "the letter before, once more" in `StemChange.changed`.
DOUBLED = "*"
_MIN_STEMS = 3
_MIN_SHARE = 0.25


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
    last_letters: defaultdict[str, list[str]] = defaultdict(list)
    for word in known:
        last_letters[word[:-1]].append(word[-1])

    def candidates(stem: str, affix: str) -> Iterator[tuple[str, str]]:
        if stem[-1] == stem[-2] and stem[:-1] in known:
            yield "", DOUBLED
            return
        yield from ((letter, "") for letter in last_letters.get(stem, ()) if letter != affix)
        yield from ((letter, stem[-1]) for letter in last_letters.get(stem[:-1], ()))

    explained: Counter[tuple[str, str, str]] = Counter()
    chances: Counter[tuple[str, str]] = Counter()
    for stem, affix in splits:
        if affix and len(stem) >= SHORTEST_STEM and stem not in known:
            explained.update((*change, affix) for change in candidates(stem, affix))
            chances.update((end, affix) for end in ("", stem[-1]))
            chances[DOUBLED, affix] += stem[-1] == stem[-2]
    found = [
        StemChange(plain, changed, affix, stems)
        for (plain, changed, affix), stems in explained.items()
        if stems >= max(_MIN_STEMS, _MIN_SHARE * chances[changed, affix])
        # A letter that is itself a suffix of these stems is a sister form, not their base.
        and chances["", plain] < 10 * stems
    ]
    return sorted(found, key=lambda c: (-c.stems, c.plain, c.changed, c.affix))
