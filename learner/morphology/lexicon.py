"""The morpheme lexicon: what generators and voters know of a language's morphemes."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Callable, Container, Iterable, Iterator
from functools import cached_property
from math import exp, log
from typing import TYPE_CHECKING, ClassVar

from learner.arrays import State, unjoin_words
from learner.grammar.ends import ENDS, SUFFIXES, End
from learner.grammar.merges import Merges
from learner.morphology.processes.inventory import Processes
from learner.morphology.processes.taught import with_lessons
from learner.morphology.restoring import Draft, restorations
from learner.morphology.stem_changes import IsWord, StemChanges

if TYPE_CHECKING:
    from learner.morphology.glossing.carrying import Carrier
    from learner.morphology.taught.tables import TaughtMorphemes
    from learner.store.annotations import Annotations

# A new form is spelled backwards: its last letters as free stems end, and the rest at a flat rate.
_LETTERS_IN_CONTEXT = 4
_LETTER_SHARE = 1 / 16
_BACKING_OFF = 3.0
_LAST_LETTER = chr(0x10FFFF)
# How many uses all the forms that are not listed have between them.
_NEW_FORMS = 1000.0


class Morphemes:
    """What the last rescoring pass found: the stem changes, and how many words use each form."""

    task: ClassVar[str] = "morphemes"
    NONE: ClassVar[Morphemes]

    def __init__(self, state: State) -> None:
        self._state = state
        self._endings: dict[str, int] = {}
        self.changes = [StemChanges(state.get(end.name, {}), end, self._ending) for end in ENDS]

    @cached_property
    def processes(self) -> Processes:
        return Processes.from_state(self._state.get("processes"))

    @cached_property
    def uses(self) -> dict[str, int]:
        """Of the forms that several words have."""
        forms = unjoin_words(self._state.get("forms", ""))
        return dict(zip(forms, self._state["uses"].tolist(), strict=True)) if forms else {}

    @cached_property
    def _log_total(self) -> float:
        return log(sum(self.uses.values()) + _NEW_FORMS)

    @cached_property
    def _stems_backwards(self) -> list[str]:
        return sorted(unjoin_words(self._state.get("free_stems", "")[::-1]))

    def _ending(self, letters: str) -> int:
        """How many free stems end in these letters."""
        if (count := self._endings.get(letters)) is None:
            stems, start = self._stems_backwards, letters[::-1]
            count = bisect_left(stems, start + _LAST_LETTER) - bisect_left(stems, start)
            # Only the endings that some stem has are kept, so no input makes this grow further.
            if count:
                self._endings[letters] = count
        return count

    def code_length(self, form: str, frequency: int) -> float:
        """In nats: a pointer to a form that other words use or that is a word, or its letters."""
        uses = self.uses.get(form, 1) - 1 + frequency
        return self._log_total - log(uses or _NEW_FORMS * exp(-self._spelling(form)) + 1e-300)

    def _spelling(self, form: str) -> float:
        nats, shorter = -log(_LETTER_SHARE) * len(form), self._ending("")
        for length in range(1, min(len(form), _LETTERS_IN_CONTEXT) + 1):
            expected = _LETTER_SHARE * (shorter + _BACKING_OFF)
            shorter = self._ending(form[-length:])
            nats -= log((shorter + _BACKING_OFF * _LETTER_SHARE) / expected)
        return nats


Morphemes.NONE = Morphemes({})


class MorphemeLexicon:
    """`words` are the attested words that are counted so far."""

    def __init__(
        self, morphemes: Morphemes, merges: Merges, words: Container[str], annotations: Annotations
    ) -> None:
        self.morphemes = morphemes
        self.merges = merges
        self.words = words
        self.annotations = annotations

    @cached_property
    def processes(self) -> Processes:
        """Those that the text shows, and those that the lessons use."""
        found, taught = self.morphemes.processes, self.annotations.parses
        return with_lessons(found, taught) if taught else found

    @property
    def taught(self) -> TaughtMorphemes:
        """The morphemes that people have taught, with their glosses, variants and order."""
        return self.annotations.morphemes

    @cached_property
    def carrier(self) -> Carrier:
        from learner.morphology.glossing.carrying import Carrier

        return Carrier(self.taught)

    def changes_at(self, end: End) -> StemChanges:
        return self.morphemes.changes[ENDS.index(end)]

    def restorations(
        self, word: str, role_codes: bytes, is_word: IsWord, keeps_boundaries: bool = False
    ) -> list[Draft]:
        """The readings of a word, as it is cut, in which its stem changes are undone."""
        return restorations(word, role_codes, self.morphemes.changes, is_word, keeps_boundaries)

    def code_length(
        self, word: str, forms: Iterable[str], frequency: Callable[[str], int]
    ) -> float:
        """Of a word as these morphemes, in nats. The word does not vouch for itself."""
        length = self.morphemes.code_length
        return sum([length(form, form != word and frequency(form)) for form in forms])

    def predicted_boundaries(self, word: str, end: End) -> Iterator[int]:
        """The offsets that part a word into a stem and an affix of the stem's merged signature."""
        merges, changes, facing = self.merges.at(end), self.changes_at(end), end.facing
        licences, turned = merges.licences, facing(word)
        for affix in filter(turned.endswith, merges.licensed_affixes):
            if stem := turned[: -len(affix)]:
                readings = changes.undo(stem, affix, lambda text: facing(text) in licences)
                base, listed = (
                    readings[0][:2] if readings and readings[0][2] == 1 else (stem, affix)
                )
                if facing(listed) in licences.get(facing(base), ()):
                    yield len(stem if end is SUFFIXES else affix)

    def licensed_cuts(self, word: str) -> list[int]:
        return [offset for end in ENDS for offset in self.predicted_boundaries(word, end)]
