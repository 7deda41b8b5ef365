"""A grammar beyond its affixes and signatures, as plain data: rules, merges, classes, cue words."""

from dataclasses import asdict

from learner.arrays import State
from learner.grammar.categories import Categories
from learner.model import Model
from learner.sketch.kernel import direction, kernel_cues
from learner.sketch.morph_classes import morph_classes
from learner.sketch.rules import rules


def structure(model: Model, signatures: list[State]) -> State:
    merges, categories = model.merges, model.read(Categories)
    shared = [signature for signature in signatures if len(signature["stems"]) > 1]
    splits, cues = categories.splits if categories else {}, kernel_cues(model)
    return {
        "rules": list(map(vars, rules(model))),
        "merged_signatures": list(map(asdict, merges.merged)),
        "merged_prefix_signatures": list(map(asdict, merges.prefixes.merged)),
        "respelled_signatures": [
            {"affixes": cut, "joined": joined, "stem_count": stems}
            for cut, joined, stems in merges.respelled
        ],
        "split_transforms": {name: list(map(asdict, parts)) for name, parts in splits.items()},
        "morph_classes": asdict(morph_classes(model.store)),
        "stem_symbols": {f"S{number}": each for number, each in enumerate(shared, 1)},
        "kernel_cues": [vars(cue) | {"selects": cue.selects} for cue in cues],
        "selection": dict(zip(("left", "right"), direction(cues), strict=True)) if cues else None,
    }
