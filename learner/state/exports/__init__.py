"""The grammar in formats for other programs. Each is a function from a stream to pieces of text."""

import json
from collections.abc import Callable, Iterable, Iterator
from dataclasses import fields

from learner.analysis import Analysis
from learner.arrays import State
from learner.engine import analyze_words
from learner.grammar.description_length import description_length
from learner.grammar.store import Store
from learner.state.exports.csv import spreadsheet
from learner.state.exports.tokenizer import tokenizer_file
from learner.stream import Stream


def overview(stream: Stream) -> State:
    """The grammar without its words: what `show --json` prints."""
    store, totals = stream.grammar.store, stream.grammar.totals
    long_term = int(store.long_term.sum())
    return {
        "profile": stream.settings.profile,
        "language": stream.settings.language,
        "utterances": totals.utterances,
        "tokens": totals.tokens,
        "words": len(store),
        "short_term": len(store) - long_term,
        "long_term": long_term,
        "forgotten_words": totals.forgotten_words,
        "description_length": round(description_length(store.words, store.marks), 1),
        "signatures": [
            {"affixes": list(signature.affixes), "stems": list(signature.stems)}
            for signature in store.signatures()
        ],
    }


def commonest_first(store: Store) -> list[int]:
    """Word numbers in the order of every export: by falling count, then by code point."""
    counts = store.counts.tolist()
    return sorted(range(len(store)), key=lambda number: (-counts[number], store.words[number]))


def _counts(stream: Stream) -> Iterator[str]:
    store = stream.grammar.store
    counts = store.counts.tolist()
    return (f"{counts[number]} {store.words[number]}\n" for number in commonest_first(store))


def _segments(stream: Stream) -> Iterator[str]:
    store = stream.grammar.store
    for number in commonest_first(store):
        yield f"{store.words[number]}\t{' '.join(store.morphs_of(number))}\n"


def _morfessor(stream: Stream) -> Iterator[str]:
    store = stream.grammar.store
    counts = store.counts.tolist()
    for number in commonest_first(store):
        yield f"{counts[number]} {' + '.join(store.morphs_of(number))}\n"


def lexicon(stream: Stream) -> Iterator[State]:
    """Each stored word's analysis, with its count and its storage."""
    store = stream.grammar.store
    numbers, counts, long_term = commonest_first(store), store.counts, store.long_term
    keys = [spec.name for spec in fields(Analysis) if spec.name != "known"]
    analyses = analyze_words(stream, [store.words[number] for number in numbers])
    for number, analysis in zip(numbers, analyses, strict=True):
        stored = {"count": int(counts[number]), "long_term": bool(long_term[number])}
        yield {key: getattr(analysis, key) for key in keys} | stored


def _json(stream: Stream) -> Iterator[str]:
    yield json.dumps(overview(stream) | {"lexicon": list(lexicon(stream))}, ensure_ascii=False)
    yield "\n"


def _csv(stream: Stream) -> Iterator[str]:
    details = [spec.name for spec in fields(Analysis) if spec.name not in ("word", "known")]
    return spreadsheet(["word", "count", *details, "long_term"], lexicon(stream))


EXPORTS: dict[str, Callable[[Stream], Iterable[str]]] = {
    "counts": _counts,
    "segments": _segments,
    "morfessor": _morfessor,
    "json": _json,
    "csv": _csv,
    "tokenizer": tokenizer_file,
}
