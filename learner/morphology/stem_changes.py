"""How a stem changes where an affix joins it, as in `moving`, `stopped` and `babies`."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from learner.arrays import State, unjoin_words
from learner.grammar.ends import DOUBLED, End

IsWord = Callable[[str], object]
# A stem as it stands alone, its affix as a dictionary lists it, and the odds of that reading.
# The last says whether the changed letters belong to the stem, wherever the word was cut.
Reading = tuple[str, str, float, bool]

# The odds of a reading that only the other morphemes can confirm, against the word as it is cut.
DOUBTFUL = 0.4
_SHORTEST_GUESS = 3


@dataclass(frozen=True, slots=True)
class StemChange:
    """Before `affix`, the `plain` end of a word becomes `changed`; seen in so many `stems`."""

    plain: str
    changed: str
    affix: str
    stems: int

    def apply(self, base: str) -> str | None:
        """The stem that this change makes of a word, if it fits the word."""
        if self.changed == DOUBLED:
            return base + base[-1:]
        return base.removesuffix(self.plain) + self.changed if base.endswith(self.plain) else None

    def undo(self, stem: str) -> str | None:
        """The word that this change turns into `stem`, if it can have."""
        if self.changed == DOUBLED:
            return stem[:-1] if stem[-1:] == stem[-2:-1] else None
        if stem.endswith(self.changed):
            return stem[: len(stem) - len(self.changed)] + self.plain
        return None


class StemChanges:
    """The changes at one end of a word. Every string here faces that end; see `End.facing`.

    A boundary may fall on either side of a change, so there is a rule for each place: `stopp ed`
    and `stop ped` are both `stop` with `ed`. This is footnote 2 of Hu et al. (2005).
    """

    def __init__(self, state: State, end: End, stems_ending_in: Callable[[str], int]) -> None:
        self.end, self._stems_ending_in = end, stems_ending_in
        self.found = [StemChange(*change) for change in state.get("changes", ())]
        # Words whose stem is a word, but more likely the changed form of another: `writ ing`.
        self.lookalikes = frozenset(map(end.facing, unjoin_words(state.get("lookalikes", ""))))
        # By the affix as it is cut: each change, the affix as it is listed, and whether it moves.
        self.rules: dict[str, list[tuple[StemChange, str, bool]]] = {}
        self._by_listed: dict[str, list[StemChange]] = {}
        for plain, changed, affix, listed, *moves in state.get("respelling", ()):
            change = StemChange(plain, changed, affix, 0)
            self.rules.setdefault(affix, []).append((change, listed, any(moves)))
            self._by_listed.setdefault(listed, []).append(change)
        # The changes that leave a trace in the spelling, which a dropped letter does not.
        self._visible = [change for change in self.found if change.changed]
        self._visible_affixes = tuple({change.affix for change in self._visible})

    @property
    def changing_letters(self) -> set[str]:
        changes = (change for own in self.rules.values() for change, *_ in own)
        return {change.plain for change in changes if change.plain != change.changed}

    def apply(self, base: str, affix: str) -> Iterator[str]:
        """Each spelling that a word with this affix may have, the unchanged one first."""
        yield base + affix
        for change in self._by_listed.get(affix, ()):
            if stem := change.apply(base):
                yield stem + change.affix

    def traces(self, word: str) -> list[int]:
        """The offsets at which a word seems to have a changed stem and its affix: `wugg ed`."""
        if not word.endswith(self._visible_affixes):
            return []
        fitting = (change for change in self._visible if word.endswith(change.affix))
        stems = ((change, word[: -len(change.affix)]) for change in fitting)
        return sorted(
            {len(s) for change, s in stems if len(s) > _SHORTEST_GUESS and change.undo(s)}
        )

    def undo(self, stem: str, affix: str, is_word: IsWord, guesses: bool = False) -> list[Reading]:
        """The other readings of a stem and its affix, the sure ones first.

        With `guesses`, a stem that is no word may lead back to one that is not attested either.
        """
        sure, doubtful = [], []
        if rules := self.rules.get(affix):
            is_free = is_word(stem)
            stays = bool(is_free) and stem + affix not in self.lookalikes
            for change, listed, moves in rules:
                if not (base := change.undo(stem)):
                    continue
                if not is_word(base):
                    is_clear = moves or listed == affix
                    if guesses and is_clear and not is_free and self._may_be_a_word(base, stem):
                        doubtful.append((base, listed, DOUBTFUL, moves))
                elif (base == stem) == stays:
                    sure.append((base, listed, 1.0, moves))
                elif stays and listed != affix:
                    doubtful.append((base, listed, DOUBTFUL, moves))
        return sure + doubtful

    def _may_be_a_word(self, base: str, stem: str) -> bool:
        """A dropped letter leaves no trace, so more words must end as the base than as the stem."""
        if len(base) <= len(stem):
            return len(base) >= _SHORTEST_GUESS
        return self._stems_ending_in(base[-3:]) > 2 * self._stems_ending_in(stem[-2:])

    def may_undo(self, stem: str, affix: str, is_word: IsWord) -> bool:
        """False only where `undo` gives nothing, however many more words are attested."""
        if not (rules := self.rules.get(affix)):
            return False
        stays = is_word(stem) and stem + affix not in self.lookalikes
        for change, listed, _ in rules:
            if (not stays or listed != affix) and change.undo(stem):
                return True
        return False
