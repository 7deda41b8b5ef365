"""Every stored word as a stem and an affix, with the stem changes undone."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from functools import cached_property

from learner.grammar.grammar import Grammar
from learner.grammar.hypothesis import split_last_suffix
from learner.grammar.respelling import Respelling
from learner.grammar.signatures import Affixes, Signature, ranked_signatures
from learner.grammar.stem_changes import StemChange


class Stems:
    def __init__(self, grammar: Grammar, changes: Sequence[StemChange]) -> None:
        self._store = store = grammar.store
        self._made_at = store.version, len(store)
        self._as_cut = list(map(split_last_suffix, store.words, store.marks))
        self.respelling = Respelling.of(changes, self._as_cut, store.index)
        plain, index = self.respelling.plain, store.index
        self.splits = [plain(stem, affix, index) for stem, affix in self._as_cut]

    @classmethod
    def of(cls, grammar: Grammar) -> "Stems":
        """With the changes that the last rescoring found; built once for the tasks of a job."""
        basis = grammar.basis
        kept = basis.derived if basis else {}
        stems, store = kept.get("stems"), grammar.store
        if not isinstance(stems, cls) or stems._made_at != (store.version, len(store)):
            stems = kept["stems"] = cls(grammar, basis.stem_changes if basis else ())
        return stems

    @cached_property
    def forms(self) -> dict[str, dict[str, int]]:
        """For each stem that takes a suffix, the number of its word with each affix."""
        forms: defaultdict[str, dict[str, int]] = defaultdict(dict)
        for number, (stem, affix) in enumerate(self.splits):
            if affix:
                forms[stem][affix] = number
        index = self._store.index
        for stem in forms.keys() & index.keys():
            forms[stem][""] = index[stem]
        return dict(forms)

    @cached_property
    def affixes(self) -> dict[str, Affixes]:
        return {stem: tuple(sorted(forms)) for stem, forms in self.forms.items()}

    def signatures(self) -> list[Signature]:
        return ranked_signatures(self.affixes.items())

    def respelled(self) -> Counter[tuple[Affixes, Affixes]]:
        """How many stems of each signature, as it was cut, have joined each other signature."""
        moved = defaultdict(list)
        for (stem, affix), (base, _) in zip(self._as_cut, self.splits, strict=True):
            if stem != base and base in self.forms:
                moved[stem, base].append(affix)
        return Counter((tuple(sorted(cut)), self.affixes[base]) for (_, base), cut in moved.items())
