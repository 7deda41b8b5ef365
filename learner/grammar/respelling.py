"""Footnote 2 of Hu et al. (2005): `mov` with `e.ed.es.ing` is `move` with `∅.ed.ing.s`."""

from collections import defaultdict
from collections.abc import Collection, Container, Sequence

from learner.grammar.ends import SUFFIXES, End
from learner.grammar.stem_changes import DOUBLED, StemChange

# (plain, changed, the affix as it is cut, the affix as it is listed), each facing its end.
Rule = Sequence[str]


class Respelling:
    """Undoes the stem changes at one end, so that all forms of a word are filed under one stem.

    A stem that is a word is left as it is, except in the `lookalikes`: `writ ing` is of `write`.
    """

    def __init__(
        self, rules: Sequence[Rule] = (), lookalikes: Collection[str] = (), end: End = SUFFIXES
    ) -> None:
        self.rules, self.lookalikes, self.end = rules, frozenset(lookalikes), end
        self.by_affix: dict[str, list[tuple[StemChange, str]]] = defaultdict(list)
        for plain, changed, affix, listed in rules:
            change = StemChange(plain, changed, affix, 0)
            self.by_affix[end.facing(affix)].append((change, end.facing(listed)))
        self._by_plain: dict[str, list[str]] = defaultdict(list)
        for plain, changed in sorted({(rule[0], rule[1]) for rule in rules if rule[0] != rule[1]}):
            self._by_plain[plain].append(changed)

    def plain(self, stem: str, affix: str, words: Container[str]) -> tuple[str, str]:
        """The stem as it stands alone, and the affix that it then takes."""
        if rules := self.by_affix.get(affix):
            facing = self.end.facing
            stays = stem in words and self.end.join(stem, affix) not in self.lookalikes
            for change, listed in rules:
                if (change.plain == change.changed) == stays:
                    undone = change.undo(facing(stem))
                    if undone and (base := facing(undone)) in words:
                        return base, listed
        return stem, affix

    def may_change(self, stems: list[str], affixes: list[str], words: Container[str]) -> list[int]:
        """The places at which `plain` is worth asking: most stems are words, and stay."""
        relisted = {self.end.facing(rule[2]) for rule in self.rules if rule[0] == rule[1]}
        join, ruled = self.end.join, self.by_affix
        return [
            place
            for place, (stem, affix) in enumerate(zip(stems, affixes, strict=True))
            if affix in ruled
            and (stem not in words or affix in relisted or join(stem, affix) in self.lookalikes)
        ]

    def spellings(self, base: str) -> list[str]:
        """The stem, and each changed form that it may have before some affix."""
        turned = self.end.facing(base)
        forms = [turned[:-1] + changed for changed in self._by_plain.get(turned[-1], ())]
        if DOUBLED in self._by_plain.get("", ()):
            forms.append(turned + turned[-1])
        return [base, *map(self.end.facing, filter(None, forms))]
