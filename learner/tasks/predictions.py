"""After the last pass and signature collapse: a new vote on the forms that the merges predict."""

from functools import cache

from learner.grammar.ends import ENDS
from learner.model import Model, TaskResult
from learner.registry import Panel
from learner.segment.choice import segmenter_for
from learner.settings import Settings
from learner.store.analyses import Revision


def run(model: Model, settings: Settings) -> TaskResult:
    store, lexicon = model.store, model.lexicon
    predicted: set[str] = set()
    for end in ENDS if settings.rescoring.enabled and not settings.freeze_long_term else ():
        changes, facing, merges = lexicon.changes_at(end), end.facing, model.merges.at(end)
        stems = store.stems(end).table
        place = dict(zip(stems.stems, stems.signature.tolist(), strict=True))
        attested = cache(stems.affixes_of)
        for stem, affixes in merges.licences.items():
            for affix in set(affixes).difference(
                attested(place[stem]) if stem in place else (), [""]
            ):
                predicted.update(map(facing, changes.apply(facing(stem), facing(affix))))
    words = sorted(predicted & store.index.keys())
    numbers = [store.index[word] for word in words]
    analyses = store.analyses.replacing(numbers, segmenter_for(Panel(settings), model).elect(words))
    revised = sum(store.role_codes[number] != analyses.role_codes[number] for number in numbers)
    figures = {"predicted": float(len(words)), "revised": revised}
    return TaskResult("predictions", None, Revision(analyses, store.long_term), figures)
