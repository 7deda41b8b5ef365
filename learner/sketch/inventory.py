"""All that is said of a grammar's affixes, gathered for `show` and the report."""

from functools import cached_property

from learner.arrays import State
from learner.grammar.ends import ENDS, SUFFIXES, End
from learner.model import Model
from learner.morphology.processes.sounds import vowels_of
from learner.sketch.affixes import affixes_in_use
from learner.sketch.order import Morph, slots
from learner.sketch.processes import ProcessInUse, processes_in_use
from learner.sketch.variants import Variant, variant_sets

_EXAMPLES = 5


class Inventory:
    """`order` has each end's slots as they stand in a word, from its start to its finish."""

    def __init__(self, model: Model) -> None:
        store = model.store
        self.affixes = affixes_in_use(store)
        self._model = model
        self.variants: list[list[Variant]] = []
        self.order: dict[End, list[list[Morph]]] = {}
        vowels = set(model.lexicon.processes.vowels or vowels_of(store.words))
        for end in ENDS:
            own = [affix for affix in self.affixes if affix.end is end]
            sets = variant_sets(own, end, vowels)
            morphs = [tuple(variant.affix for variant in each) for each in sets]
            varied = {affix for morph in morphs for affix in morph}
            outwards = slots(morphs + [(affix,) for affix in own if affix not in varied])
            self.order[end] = outwards if end is SUFFIXES else outwards[::-1]
            self.variants += sets
        self.variants.sort(key=lambda each: -sum(len(variant.affix.hosts) for variant in each))

    @cached_property
    def processes(self) -> list[ProcessInUse]:
        return processes_in_use(self._model)

    def to_json(self) -> State:
        return {
            "affixes": [
                {
                    "morph": affix.morph,
                    "role": affix.end.name,
                    "words": len(affix.hosts),
                    "examples": affix.examples(_EXAMPLES),
                }
                for affix in self.affixes
            ],
            "processes": [process.to_json() for process in self.processes],
            "affix_order": {
                end.name: [[affix.morph for morph in slot for affix in morph] for slot in slots]
                for end, slots in self.order.items()
            },
            "affix_variants": [
                [
                    {"morph": v.affix.morph, "role": v.affix.end.name, "condition": v.condition}
                    for v in each
                ]
                for each in self.variants
            ],
        }


def cited(morph: Morph) -> str:
    """`-s/-es`."""
    return "/".join(affix.written for affix in morph)
