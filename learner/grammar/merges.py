"""What signature collapse found: the merged signatures, and the stems that they license."""

from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar

from learner.arrays import State, unjoin_words
from learner.grammar.ends import PREFIXES, SUFFIXES, End
from learner.grammar.signatures import Affixes

_NOTHING: State = {"merged": [], "respelled": []}


@dataclass(frozen=True, slots=True)
class Merged:
    """Every stem may take every affix. `members` are the signatures that were heard."""

    affixes: Affixes
    members: tuple[Affixes, ...]
    stems: tuple[str, ...]


class Merges:
    """Those of the suffixes; `prefixes` has the same for the other end."""

    task: ClassVar[str] = "collapse"
    NONE: ClassVar["Merges"]

    def __init__(self, state: State, end: End = SUFFIXES) -> None:
        self.state, self.end = state, end

    @cached_property
    def prefixes(self) -> "Merges":
        return Merges(self.state.get("prefixes", _NOTHING), PREFIXES)

    def at(self, end: End) -> "Merges":
        return self if end is self.end else self.prefixes

    @cached_property
    def merged(self) -> list[Merged]:
        return [
            Merged(tuple(affixes), tuple(map(tuple, members)), tuple(unjoin_words(stems)))
            for affixes, members, stems in self.state["merged"]
        ]

    @property
    def respelled(self) -> list[tuple[Affixes, Affixes, int]]:
        """The commonest cases of footnote 2: a signature as cut, the one that it joins, stems."""
        return [(tuple(cut), tuple(joined), n) for cut, joined, n in self.state["respelled"]]

    @cached_property
    def _by_member(self) -> dict[Affixes, Affixes]:
        return {member: merged.affixes for merged in self.merged for member in merged.members}

    @cached_property
    def licences(self) -> dict[str, Affixes]:
        """The affixes that each stem of a merged signature may take."""
        return {stem: merged.affixes for merged in self.merged for stem in merged.stems}

    @cached_property
    def licensed_affixes(self) -> tuple[str, ...]:
        """Each facing its end."""
        affixes = {affix for merged in self.merged for affix in merged.affixes if affix}
        return tuple(map(self.end.facing, sorted(affixes)))

    def widen(self, stem: str, affixes: Affixes) -> Affixes:
        """The merged signature of a stem that has been heard with these affixes."""
        licensed = self.licences.get(stem, ())
        return licensed if set(affixes) <= set(licensed) else self._by_member.get(affixes, affixes)


Merges.NONE = Merges(_NOTHING)
