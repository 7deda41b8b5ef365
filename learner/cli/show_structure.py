"""The parts of `show` beyond the signatures: what was merged, morph classes and stem symbols."""

from collections.abc import Iterator, Sequence
from dataclasses import asdict

from learner.arrays import State
from learner.grammar.grammar import Grammar
from learner.grammar.merges import Merges
from learner.grammar.signatures import label
from learner.sketch.morph_classes import morph_classes

_RESPELLED_SHOWN = 5
_EXAMPLES = 12


def structure(grammar: Grammar) -> State:
    merges = grammar.finding(Merges) or Merges.none()
    shared = [s for s in grammar.store.signatures() if len(s.stems) > 1]
    return {
        "merged_signatures": [asdict(merged) for merged in merges.merged],
        "respelled_signatures": [
            {"affixes": cut, "joined": joined, "stem_count": stems}
            for cut, joined, stems in merges.respelled
        ],
        "morph_classes": asdict(morph_classes(grammar.store)),
        "stem_symbols": {f"S{n}": asdict(signature) for n, signature in enumerate(shared, 1)},
    }


def structure_lines(found: State) -> Iterator[str]:
    if found["merged_signatures"]:
        yield "\nMerged signatures"
    for merged in found["merged_signatures"]:
        members = " + ".join(map(label, merged["members"]))
        yield f"  {label(merged['affixes'])} ({len(merged['stems']):,} stems) = {members}"
    if found["respelled_signatures"]:
        yield "\nJoined through a stem change"
    for row in found["respelled_signatures"][:_RESPELLED_SHOWN]:
        yield f"  {label(row['affixes'])} → {label(row['joined'])} ({row['stem_count']:,} stems)"
    if found["morph_classes"]["closed"]:
        yield ""
        for name, morphs in found["morph_classes"].items():
            yield f"{name.capitalize() + ' class':13} {len(morphs):,} morphs: {_some(morphs)}"
    if symbols := found["stem_symbols"]:
        stems = sum(len(signature["stems"]) for signature in symbols.values())
        rules = [f"{symbol} {label(signature['affixes'])}" for symbol, signature in symbols.items()]
        yield f"Stem symbols  {len(symbols):,} for {stems:,} stems: {_some(rules, 5)}"


def _some(items: Sequence[str], limit: int = _EXAMPLES) -> str:
    return ", ".join([*items[:limit], "…"] if len(items) > limit else items)
