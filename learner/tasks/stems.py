"""Every stored word as a stem and an affix, with the stem changes undone."""

from collections import Counter, defaultdict
from functools import cached_property

from learner.grammar.grammar import Grammar
from learner.grammar.hypothesis import split_last_suffix
from learner.grammar.respelling import Respelling
from learner.grammar.signatures import Affixes, Signature, ranked_signatures


class Stems:
    """`respelling` is by default made from the stem changes of the last rescoring."""

    def __init__(self, grammar: Grammar, respelling: Respelling | None = None) -> None:
        self._store = store = grammar.store
        self._as_cut = list(map(split_last_suffix, store.words, store.marks))
        changes = grammar.basis.stem_changes if grammar.basis else []
        self.respelling = respelling or Respelling.of(changes, self._as_cut, store.index)
        plain, index = self.respelling.plain, store.index
        self.splits = [plain(stem, affix, index) for stem, affix in self._as_cut]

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
