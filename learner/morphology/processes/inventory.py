"""The processes of one language: those that its text shows, and those that its lessons use."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Mapping
from dataclasses import astuple, dataclass, field, replace
from functools import cached_property
from itertools import pairwise

from learner.arrays import State, join_words, unjoin_words
from learner.grammar.ends import ENDS, SUFFIXES, End
from learner.grammar.hypothesis import cuts_of
from learner.morphology.processes.evidence import Corpus
from learner.morphology.processes.fusion import Fusion, find_fusions
from learner.morphology.processes.harmony import Harmony, find_harmony, listed_forms
from learner.morphology.processes.infixes import Infix, find_infixes
from learner.morphology.processes.reduplication import Reduplication, find_reduplication
from learner.morphology.processes.vowel_changes import VowelChange, find_vowel_changes
from learner.types import Parse

Process = Infix | Reduplication | Fusion | VowelChange
# A state names each kind so, as does the generator that undoes it.
KINDS: dict[str, type[Process]] = {
    "infix": Infix,
    "reduplication": Reduplication,
    "fused_prefix": Fusion,
    "vowel_change": VowelChange,
}
NAMES = {kind: name for name, kind in KINDS.items()}

_AFFIXES_KEPT, _SUFFIXES_TRIED = 40, 12
_LEAST_USES = 3


@dataclass(frozen=True)
class Processes:
    """Each mapping is by the name of an end. Harmony faces its end; see `End.facing`."""

    vowels: str = ""
    all: tuple[Process, ...] = ()
    # The common affixes, which may stand outside a process.
    affixes: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    harmony: Mapping[str, tuple[Harmony, ...]] = field(default_factory=dict)
    # For an affix that harmony respells, the variant under which all are listed.
    listed: Mapping[str, Mapping[str, str]] = field(default_factory=dict)
    # Roots that are no words, but that several words lead back to.
    bound_roots: frozenset[str] = frozenset()

    @classmethod
    def found_in(cls, corpus: Corpus) -> Processes:
        affixes, harmony, listed = {}, {}, {}
        for end in ENDS:
            uses = list(_uses(corpus, end))
            common = Counter(affix for _, affix in uses).most_common(_AFFIXES_KEPT)
            affixes[end.name] = tuple(end.facing(a) for a, times in common if times >= _LEAST_USES)
            harmony[end.name] = own = tuple(find_harmony(uses, corpus.vowels))
            pairs = listed_forms(uses, own).items()
            listed[end.name] = {end.facing(one): end.facing(other) for one, other in pairs}
        found: tuple[Process, ...] = (
            *find_infixes(corpus),
            *find_reduplication(corpus),
            *find_fusions(corpus),
            *find_vowel_changes(corpus, affixes[SUFFIXES.name][:_SUFFIXES_TRIED]),
        )
        return cls(corpus.vowels, found, affixes, harmony, listed)

    @cached_property
    def by_first_letter(self) -> dict[str, list[str]]:
        """The prefixes."""
        found = defaultdict(list)
        for prefix in self.affixes.get("prefix", ()):
            found[prefix[0]].append(prefix)
        return dict(found)

    @property
    def adding_letters(self) -> tuple[Process, ...]:
        return tuple(own for own in self.all if not isinstance(own, VowelChange))

    @cached_property
    def by_kind(self) -> dict[str, Processes]:
        return {
            name: replace(self, all=tuple(own for own in self.all if isinstance(own, kind)))
            for name, kind in KINDS.items()
        }

    @cached_property
    def may_be_in(self) -> Callable[[str], object]:
        """A quick test of a word, which never misses one that shows a process."""
        return re.compile("|".join(process.sign for process in self.all)).search

    def as_listed(self, parse: Parse) -> Parse:
        """With one form for all the variants that harmony makes of an affix: `ev-lar`."""
        if not any(self.listed.values()):
            return parse
        morphemes = [
            replace(m, form=form) if (form := self.listed.get(m.kind, {}).get(m.form)) else m
            for m in parse.morphemes
        ]
        return replace(parse, morphemes=tuple(morphemes))

    def to_state(self) -> State:
        return {
            "vowels": self.vowels,
            "all": [[NAMES[type(process)], *astuple(process)] for process in self.all],
            "affixes": {end: list(own) for end, own in self.affixes.items()},
            "harmony": {end: [list(astuple(h)) for h in own] for end, own in self.harmony.items()},
            "listed": {end: dict(own) for end, own in self.listed.items()},
            "bound_roots": join_words(sorted(self.bound_roots)),
        }

    @classmethod
    def from_state(cls, state: State | None) -> Processes:
        if not state:
            return cls()
        return cls(
            state["vowels"],
            tuple(KINDS[name](*fields) for name, *fields in state["all"]),
            {end: tuple(own) for end, own in state["affixes"].items()},
            {end: tuple(Harmony(*h) for h in own) for end, own in state["harmony"].items()},
            state["listed"],
            frozenset(unjoin_words(state["bound_roots"])),
        )


def _uses(corpus: Corpus, end: End) -> Iterator[tuple[str, str]]:
    """Each affix at this end with all that is on its stem's side, both facing the end."""
    for word in corpus.sample:
        if end.role in (codes := corpus.role_codes_of(word)):
            for start, stop in pairwise((0, *cuts_of(codes), len(word))):
                if codes[start] == end.role:
                    host = word[:start] if end is SUFFIXES else word[stop:]
                    yield end.facing(host), end.facing(word[start:stop])
