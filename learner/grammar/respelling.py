"""Footnote 2 of Hu et al. (2005): `mov` with `e.ed.es.ing` is `move` with `∅.ed.ing.s`."""

from collections import Counter, defaultdict
from collections.abc import Container, Iterable, Sequence

from learner.grammar.stem_changes import DOUBLED, StemChange

# (plain, changed, the affix as it is cut, the affix as it is listed)
Rule = Sequence[str]

_MOSTLY = 0.8
_MIN_USES = 3


class Respelling:
    """Undoes the stem changes, so that all forms of a word are filed under one stem."""

    def __init__(self, rules: Sequence[Rule] = ()) -> None:
        self.rules = rules
        self._by_affix: dict[str, list[tuple[StemChange, str]]] = defaultdict(list)
        for plain, changed, affix, listed in rules:
            self._by_affix[affix].append((StemChange(plain, changed, affix, 0), listed))
        self._changes = sorted(
            {(plain, changed) for plain, changed, _, _ in rules if plain != changed}
        )

    @classmethod
    def of(
        cls, changes: Sequence[StemChange], splits: Iterable[tuple[str, str]], words: Container[str]
    ) -> "Respelling":
        """A change may be cut to either side: `mov es` has `s`; `move d`, `stop ped` have `ed`."""
        ends = Counter((stem[-1], affix) for stem, affix in splits if stem in words)
        uses: Counter[str] = Counter()
        for (_, affix), times in ends.items():
            uses[affix] += times
        rules = {(c.plain, c.changed, c.affix): c.affix for c in changes}
        for plain in dict.fromkeys(change.plain for change in changes if not change.changed):
            for affix in sorted(uses):
                only_there = affix and ends[plain, affix] > _MOSTLY * uses[affix]
                if only_there and uses[plain + affix] >= _MIN_USES:
                    rules[plain, plain, affix] = plain + affix
                elif ends[plain, affix] >= _MIN_USES and uses[affix] > uses[plain + affix]:
                    rules.setdefault((plain, "", plain + affix), affix)
        for (letter, affix), times in sorted(ends.items()):
            doubles = affix[:1] == letter and times > _MOSTLY * uses[affix]
            if doubles and affix[1:] and uses[affix[1:]] > max(times, _MIN_USES):
                rules.setdefault((letter, letter, affix), affix[1:])
        return cls([[*key, listed] for key, listed in rules.items()])

    def plain(self, stem: str, affix: str, words: Container[str]) -> tuple[str, str]:
        """The stem as it stands alone, and the affix that it then takes."""
        for change, listed in self._by_affix.get(affix, ()):
            base = change.undo(stem)
            if base and base in words and (base == stem or stem not in words):
                return base, listed
        return stem, affix

    def spellings(self, base: str) -> list[str]:
        """The stem, and each changed form that it may have before some affix."""
        return [base] + [
            base[: len(base) - len(plain)] + (base[-1] if changed == DOUBLED else changed)
            for plain, changed in self._changes
            if base.endswith(plain)
        ]
