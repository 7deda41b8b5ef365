"""Generators that undo a process, with any affixes and further processes around it."""

from collections.abc import Iterator, Sequence
from typing import ClassVar

from learner.morphology.lexicon import MorphemeLexicon
from learner.morphology.processes.inventory import KINDS
from learner.morphology.processes.readings import best_reading, readings
from learner.protocols import Context, Parse


class _Undoing:
    """Proposes a word's best reading, if the outermost process in it is of this kind."""

    name: ClassVar[str]

    def concerns(
        self, words: Sequence[str], role_codes: Sequence[bytes], lexicon: MorphemeLexicon
    ) -> Iterator[int]:
        if (own := lexicon.processes.by_kind[self.name]).all:
            for place, word in enumerate(words):
                if own.may_be_in(word) and any(each.processes for each in readings(word, own)):
                    yield place

    def propose(self, context: Context) -> Iterator[Parse]:
        if context.sentence and context.lexicon.annotations.texts:
            # Glossed texts show their own infixes and copies, which `known_morphemes` proposes.
            return
        processes = context.lexicon.processes
        reading = processes.all and best_reading(context.word, processes, context.frequency)
        if reading and isinstance(reading.processes[0], KINDS[self.name]):
            yield reading.parse()


class Infixes(_Undoing):
    """Takes an infix out: `sumulat` is `s<um>ulat`."""

    name = "infix"


class Copies(_Undoing):
    """Takes off a copy of a stem or of its edge: `ta~takbo`, `orang~orang`."""

    name = "reduplication"


class FusedPrefixes(_Undoing):
    """Puts back the sound that a prefix has replaced: `menulis` is `men-tulis`."""

    name = "fused_prefix"


class VowelChanges(_Undoing):
    """Puts back a stem's plain vowel: `bäume` is `baum-e`."""

    name = "vowel_change"
