"""What signature collapse found: the merged signatures, and the stems that they license."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar

from learner.arrays import State, unjoin_words
from learner.grammar.ends import PREFIXES, SUFFIXES, End
from learner.grammar.respelling import Respelling
from learner.grammar.signature_index import SignatureIndex
from learner.grammar.signatures import Affixes
from learner.grammar.store import Store

_NOTHING: State = {"respelling": [], "merged": [], "respelled": []}


@dataclass(frozen=True, slots=True)
class Merged:
    """Every stem may take every affix. `members` are the signatures that were heard."""

    affixes: Affixes
    members: tuple[Affixes, ...]
    stems: tuple[str, ...]


class Merges:
    """Those of the suffixes; `prefixes` has the same for the other end."""

    task: ClassVar[str] = "collapse"

    def __init__(self, state: State, end: End = SUFFIXES) -> None:
        self.state, self.end = state, end
        lookalikes = unjoin_words(state.get("lookalikes", ""))
        self.respelling = Respelling(state["respelling"], lookalikes, end)

    @classmethod
    def none(cls) -> "Merges":
        return cls(_NOTHING)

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
    def _licensed_affixes(self) -> tuple[str, ...]:
        return tuple(sorted({affix for merged in self.merged for affix in merged.affixes if affix}))

    def licensed_cuts(self, word: str) -> Iterator[int]:
        """The offsets that part the word into a stem and an affix that it may take."""
        for affix in filter(word.endswith, self._licensed_affixes):
            if self._licenses(word[: -len(affix)], affix):
                yield len(word) - len(affix)
        for affix in filter(word.startswith, self.prefixes._licensed_affixes):
            if self.prefixes._licenses(word[len(affix) :], affix):
                yield len(affix)

    def _licenses(self, stem: str, affix: str) -> bool:
        base, listed = self.respelling.plain(stem, affix, self.licences)
        return bool(stem) and listed in self.licences.get(base, ())

    def widen(self, stem: str, affixes: Affixes) -> Affixes:
        """The merged signature of a stem that has been heard with these affixes."""
        licensed = self.licences.get(stem, ())
        return licensed if set(affixes) <= set(licensed) else self._by_member.get(affixes, affixes)

    def signature(self, store: Store, base: str, affix: str) -> Affixes:
        """The signature of a plain stem, which has now been met with this affix."""
        plain, words = self.respelling.plain, store.index
        affixes = {affix, ""} if base in words else {affix}
        for split in SignatureIndex.of(store, self.end).splits(
            store, self.respelling.spellings(base)
        ):
            own, heard = plain(*split, words)
            if own == base:
                affixes.add(heard)
        return self.widen(base, tuple(sorted(affixes)))
