"""What each part of the design does, measured with the part on and off."""

from collections import Counter, deque
from collections.abc import Iterable
from statistics import fmean
from typing import Any

from benchmarks.tracks import TRACKS, gold, header, row, source
from learner.configuration import configure
from learner.corpus.options import ReadOptions
from learner.corpus.reader import read_batches
from learner.engine import Learner
from learner.evaluation.gold import read_gold
from learner.evaluation.measures import boundary_score
from learner.events import Merged
from learner.segment.protocol import Spread, Step, in_this_process
from learner.tasks import collapse, predictions, rescoring, semantics

PARTS = {
    "Every part": None,
    "Without stem changes": "generators.changed_stem",
    "Without description length": "voters.lexicon_length",
    "Without predicted forms": "generators.predicted_form",
}
WITH_LEMMAS = ("childes", "deu-ud", "spa-ud")
STREAMS = ("peter", "arp", "tau", "ddo", "lez", "bej")


def fed(track: str, overrides: dict[str, object], count_only: bool) -> Iterable[Any]:
    learner = Learner.of(configure(overrides=overrides))
    yield learner
    for batch in read_batches(source(track), ReadOptions(), lambda notice: None):
        yield from learner.feed(batch, count_only=count_only)


def remembering(results: list[list[Any]]) -> Spread:
    """The boundary model's stages are the same for every part, so they run once."""
    earlier = iter(list(results))

    def spread(step: Step, own: Any, calls: Iterable[tuple[Any, ...]]) -> list[Any]:
        if (found := next(earlier, None)) is None:
            results.append(found := in_this_process(step, own, calls))
        return found

    return spread


def variants(track: str) -> Iterable[Learner]:
    counted, *_ = fed(track, {}, count_only=True)
    start, stages = counted.model.merged(semantics.run(counted.model, counted.settings)), []
    for plugin in PARTS.values():
        settings = configure(overrides={f"{plugin}.enabled": False} if plugin else {})
        model = start.merged(rescoring.run(start, settings, remembering(stages)))
        model = model.merged(collapse.run(model, settings))
        if model.merges.licences or model.merges.prefixes.licences:
            model = model.merged(predictions.run(model, settings))
        yield Learner.of(settings, model)


def f1(learner: Learner, track: str) -> float:
    right = gold(track)
    return boundary_score(right, dict(zip(right, learner.boundaries(list(right)), strict=True))).f1


def parses() -> None:
    scores, roots, changed = ({name: [] for name in PARTS} for _ in range(3))
    for track in (*TRACKS, *WITH_LEMMAS):
        whole = None
        for name, learner in zip(PARTS, variants(track), strict=True):
            store = learner.model.store
            own = list(zip(store.role_codes, store.entries, strict=True))
            whole = whole or own
            if track in TRACKS:
                scores[name].append(f1(learner, track))
                changed[name].append(sum(map(tuple.__ne__, whole, own)))
            else:
                lemmas = read_gold(source(track).with_name("lemmas.tsv")).lemmas
                found = learner.analyze_many(list(lemmas))
                roots[name].append(100 * fmean(a.root in lemmas.get(a.word, ()) for a in found))
    header("", "Boundary F1", "eng", "Parses that differ", *(f"Roots, {t}" for t in WITH_LEMMAS))
    for name in PARTS:
        mean, english = f"{fmean(scores[name]):.2f}", scores[name][TRACKS.index("eng")]
        row(name, mean, english, f"{sum(changed[name]):,}", *roots[name])


def long_term() -> None:
    header("protect_long_term", "F1 in mid-stream", "Revisions", "Long-term words forgotten")
    for protects in (True, False):
        scores, revisions, lost = [], 0, Counter[bool]()
        for track in STREAMS:
            learner, *events = fed(track, {"protect_long_term": protects}, count_only=False)
            merged = (result for e in events if isinstance(e, Merged) for result in e.results)
            revisions += sum(result.figures.get("revised", 0) for result in merged)
            scores.append(f1(learner, track))
            deque(learner.finish(), maxlen=0)
            store = learner.model.store
            smaller = learner.model.forgetting(len(store) // 2, spare_long_term=protects).store
            lost[True] += int(store.long_term.sum() - smaller.long_term.sum())
            lost[False] += int(smaller.long_term.sum())
        row(protects, fmean(scores), f"{revisions:,.0f}", f"{lost[True]:,} of {lost.total():,}")


if __name__ == "__main__":
    parses()
    long_term()
