"""Reads a word as a known root under affixes and processes: `nag-s<um>u~sulat`."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from itertools import groupby
from math import log
from typing import NamedTuple

from learner.grammar.signatures import NULL_AFFIX
from learner.morphology.processes.fusion import Fusion
from learner.morphology.processes.infixes import Infix
from learner.morphology.processes.inventory import Process, Processes
from learner.morphology.processes.vowel_changes import VowelChange
from learner.types import Kind, Morpheme, Parse, Span

_SHORTEST_ROOT, _SHORTEST_BOUND_ROOT = 3, 4
_MOST_PIECES, _MOST_SUFFIXES = 5, 2
# In nats. A root's letters cost too, so that a word is read down to its simplest known root.
_PER_LETTER, _PER_AFFIX, _FREQUENCY_WEIGHT = 0.8, 1.0, 0.3
# For a very short root, for one that is no word, and for a prefix that a process has changed.
_SHORT_ROOT, _BOUND_ROOT, _INNER_PREFIX = 2.0, 2.5, 0.5

# For each letter of a stem, its offset in the word; -1 for one that a process has put back.
Places = tuple[int, ...]


class Piece(NamedTuple):
    form: str
    kind: Kind
    places: Places


class Reading(NamedTuple):
    root: Piece
    # The other morphemes and the processes, both from the outside inward.
    pieces: tuple[Piece, ...] = ()
    processes: tuple[Process, ...] = ()

    @property
    def has_inner_prefix(self) -> bool:
        kinds = [piece.kind for piece in self.pieces]
        return kinds[-1:] == ["prefix"] and not {"infix", "reduplicant"}.isdisjoint(kinds)

    @property
    def is_far_fetched(self) -> bool:
        """One letter is too weak a sign of an infix, if affixes must be supposed as well."""
        kinds = [piece.kind for piece in self.pieces]
        is_faint = any(piece.kind == "infix" and len(piece.form) == 1 for piece in self.pieces)
        return is_faint and ("prefix" in kinds or "suffix" in kinds)

    def parse(self) -> Parse:
        everything = (self.root, *self.pieces)
        hosts = sorted((p for p in everything if p.kind != "infix"), key=_start)
        ordered = list(hosts)
        for infix in (piece for piece in everything if piece.kind == "infix"):
            host = max(
                (p for p in hosts if _start(p) < _start(infix)), key=_start, default=hosts[0]
            )
            if max(host.places) < _start(infix) and host is not hosts[-1] and host.kind == "prefix":
                host = hosts[hosts.index(host) + 1]
            ordered.insert(ordered.index(host) + 1, infix)
        return Parse(tuple(Morpheme(p.form, p.kind, None, _spans(p.places)) for p in ordered))


def _start(piece: Piece) -> float:
    return min((place for place in piece.places if place >= 0), default=float("inf"))


def _spans(places: Places) -> tuple[Span, ...]:
    kept = enumerate(place for place in places if place >= 0)
    runs = ([place for _, place in run] for _, run in groupby(kept, lambda x: x[1] - x[0]))
    return tuple((run[0], run[-1] + 1) for run in runs)


def readings(word: str, processes: Processes) -> Iterator[Reading]:
    """Every way to take affixes and processes off a word, whether or not a known root is left."""
    whole = Reading(Piece(word, "root", tuple(range(len(word)))))
    for unsuffixed in _without_suffixes(whole, processes.affixes.get("suffix", ())):
        suffix = unsuffixed.pieces[-1].form if unsuffixed.pieces else ""
        for reading in _inward(unsuffixed, processes):
            yield reading
            for change in processes.all:
                if isinstance(change, VowelChange) and change.suffix == suffix:
                    yield from _with_plain_vowel(reading, change)


def best_reading(
    word: str, processes: Processes, frequency: Callable[[str], int]
) -> Reading | None:
    """The cheapest one that has a process and a known root."""

    def cost(reading: Reading) -> float:
        root = reading.root.form
        affixes = sum(piece.kind in ("prefix", "suffix") for piece in reading.pieces)
        nats = _PER_LETTER * len(root) + _PER_AFFIX * affixes
        nats += _SHORT_ROOT * (len(root) == _SHORTEST_ROOT)
        nats += _INNER_PREFIX * reading.has_inner_prefix
        times = frequency(root)
        return nats - _FREQUENCY_WEIGHT * log(times) if times else nats + _BOUND_ROOT

    known = [
        reading
        for reading in readings(word, processes)
        if reading.processes and not reading.is_far_fetched
        if reading.root.form in processes.bound_roots or frequency(reading.root.form)
    ]
    return min(known, key=cost, default=None)


def bound_roots(words: Iterable[str], processes: Processes) -> frozenset[str]:
    """Those that a process leads to, and that words with other beginnings lead to as well."""
    beginnings: defaultdict[str, set[str]] = defaultdict(set)
    undone = set()
    bare = replace(processes, affixes={"prefix": processes.affixes.get("prefix", ())})
    for word in words if processes.all else ():
        for reading in readings(word, bare):
            root, _, own = reading
            if len(root.form) >= _SHORTEST_BOUND_ROOT:
                beginnings[root.form].add(word)
                if own and not reading.has_inner_prefix:
                    undone.add(root.form)
    return frozenset(root for root in undone if len(beginnings[root]) > 1)


def _without_suffixes(reading: Reading, suffixes: tuple[str, ...]) -> Iterator[Reading]:
    yield reading
    (text, _, places), pieces, _ = reading
    if len(pieces) < _MOST_SUFFIXES and text.endswith(suffixes):
        for suffix in filter(text.endswith, suffixes):
            if (size := len(text) - len(suffix)) >= _SHORTEST_ROOT:
                root = Piece(text[:size], "root", places[:size])
                own = Piece(suffix, "suffix", places[size:])
                yield from _without_suffixes(Reading(root, (*pieces, own)), suffixes)


def _inward(reading: Reading, processes: Processes) -> Iterator[Reading]:
    yield reading
    (text, _, places), pieces, used = reading
    if len(pieces) >= _MOST_PIECES or places[0] < 0:
        return
    for prefix in filter(text.startswith, processes.by_first_letter.get(text[0], ())):
        if len(text) - (size := len(prefix)) >= _SHORTEST_ROOT:
            root, own = (
                Piece(text[size:], "root", places[size:]),
                Piece(prefix, "prefix", places[:size]),
            )
            yield from _inward(Reading(root, (*pieces, own), used), processes)
    for process in processes.all:
        if isinstance(process, VowelChange) or any(type(p) is type(process) for p in used):
            continue
        if (undone := process.undo(text)) and len(undone[0]) >= _SHORTEST_ROOT:
            base, (start, stop) = undone
            form, kept = text[start:stop], places[:start] + places[stop:]
            if isinstance(process, Fusion):
                own, kept = Piece(form, "prefix", places[:stop]), (-1,) * len(process.lost) + kept
            elif isinstance(process, Infix):
                own = Piece(form, "infix", places[start:stop])
            else:
                own = Piece(form.strip("-"), "reduplicant", places[start:stop])
            inner = Reading(Piece(base, "root", kept), (*pieces, own), (*used, process))
            yield from _inward(inner, processes)


def _with_plain_vowel(reading: Reading, change: VowelChange) -> Iterator[Reading]:
    if base := change.undo(reading.root.form):
        zero = () if change.suffix else (Piece(NULL_AFFIX, "suffix", ()),)
        root = reading.root._replace(form=base)
        yield Reading(root, reading.pieces + zero, (*reading.processes, change))
