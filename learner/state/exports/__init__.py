"""The grammar in formats for other programs, and what the formats share.

The format NAME is the function `NAME_file` of the module NAME, from a stream to pieces of text.
"""

from collections.abc import Iterable, Iterator
from dataclasses import fields
from importlib import import_module

from learner.analysis import Analysis
from learner.arrays import State
from learner.engine import analyze_words
from learner.grammar.description_length import description_length
from learner.grammar.ends import PREFIXES, SUFFIXES, End
from learner.grammar.stems import Stems
from learner.grammar.store import Store
from learner.stream import Stream

FORMATS = (
    "counts",
    "segments",
    "morfessor",
    "json",
    "csv",
    "tokenizer",
    "flextext",
    "lift",
    "html",
)


def export(stream: Stream, form: str) -> Iterable[str]:
    pieces: Iterable[str] = getattr(import_module(f"{__name__}.{form}"), f"{form}_file")(stream)
    return pieces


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
        "signatures": _signatures(store, SUFFIXES),
        "prefix_signatures": _signatures(store, PREFIXES),
    }


def _signatures(store: Store, end: End) -> list[State]:
    found = Stems.as_cut(store, end).signatures()
    return [{"affixes": list(each.affixes), "stems": list(each.stems)} for each in found]


def commonest_first(store: Store) -> list[int]:
    """Word numbers in the order of every export: by falling count, then by code point."""
    counts = store.counts.tolist()
    return sorted(range(len(store)), key=lambda number: (-counts[number], store.words[number]))


def lexicon(stream: Stream) -> Iterator[State]:
    """Each stored word's analysis, with its count and its storage."""
    store = stream.grammar.store
    numbers, counts, long_term = commonest_first(store), store.counts, store.long_term
    keys = [spec.name for spec in fields(Analysis) if spec.name != "known"]
    analyses = analyze_words(stream, [store.words[number] for number in numbers])
    for number, analysis in zip(numbers, analyses, strict=True):
        stored = {"count": int(counts[number]), "long_term": bool(long_term[number])}
        yield {key: getattr(analysis, key) for key in keys} | stored
