"""How a stem's last letter changes before a suffix, as in `moving`, `stopped` and `babies`."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from learner.grammar.junctions import DOUBLED, Junctions

__all__ = ["DOUBLED", "StemChange", "find_stem_changes"]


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
    cuts = {stem + affix: len(stem) for stem, affix in splits if affix}
    if not cuts:
        return []
    everything = list(dict.fromkeys([*cuts, *words]))
    junctions = Junctions(everything, np.arange(len(cuts)), np.array(list(cuts.values())))
    found = [StemChange(c.plain, c.changed, c.affix, c.stems) for c in junctions.changes()]
    return sorted(found, key=lambda c: (-c.stems, c.plain, c.changed, c.affix))
