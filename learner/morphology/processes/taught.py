"""The processes that taught parses use. One lesson is enough, unless more speak against it."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise, product

from learner.morphology.processes.fusion import Fusion
from learner.morphology.processes.infixes import ANCHORS, Infix
from learner.morphology.processes.inventory import Process, Processes
from learner.morphology.processes.reduplication import SHAPES, Reduplication
from learner.morphology.processes.sounds import vowels_of
from learner.morphology.processes.vowel_changes import VowelChange, around_last_vowel
from learner.types import Morpheme, Parse

_MOST_PROCESSES, _MOST_AFFIXES = 24, 30
# A process must be in this share of the taught words that have its shape.
_LEAST_SHARE = 0.3
_WORDS_PER_DOUBT, _MOST_DOUBT = 100, 10


def with_lessons(found: Processes, taught: Mapping[str, Sequence[Parse]]) -> Processes:
    vowels = found.vowels or vowels_of(taught)
    options = [own for word, parses in taught.items() for own in _options(word, parses[0], vowels)]
    support = Counter(process for own in options for process in own)
    # Of the descriptions that fit a lesson, one that the text shows, or that fits most lessons.
    chosen = Counter(max(own, key=lambda p: (p in found.all, support[p])) for own in options if own)
    new = [
        process
        for process, uses in chosen.most_common(_MOST_PROCESSES)
        if process not in found.all and uses >= _LEAST_SHARE * _could_have(process, taught)
    ]
    if not (new or found.all):
        return found
    used = Counter((m.kind, m.form) for own in taught.values() for m in own[0].morphemes if m.spans)
    affixes = {}
    for kind in ("prefix", "suffix"):
        own = [form for (its, form), _ in used.most_common() if its == kind][:_MOST_AFFIXES]
        affixes[kind] = tuple(dict.fromkeys((*found.affixes.get(kind, ()), *own)))
    return replace(found, vowels=vowels, all=(*found.all, *new), affixes=affixes)


def processes_in(word: str, parse: Parse, processes: Processes) -> list[Process]:
    """Those of a language that one of its parses uses."""
    fitting = (own for own in _options(word, parse, processes.vowels))
    return [p for own in fitting for p in [next((p for p in own if p in processes.all), None)] if p]


def _could_have(process: Process, taught: Mapping[str, Sequence[Parse]]) -> int:
    """A person who writes an infix or a copy means it. The other two are inferred from spelling."""
    # Among very many lessons, one or two are slips or irregular words.
    least = min(len(taught) // _WORDS_PER_DOUBT, _MOST_DOUBT)
    if isinstance(process, Fusion):
        return max(least, sum(word.startswith(process.prefix) for word in taught))
    if isinstance(process, VowelChange):
        stems = (w.removesuffix(process.suffix) for w in taught if w.endswith(process.suffix))
        return max(least, sum(bool(process.undo(stem)) for stem in stems))
    return 0


def _options(word: str, parse: Parse, vowels: str) -> Iterator[list[Process]]:
    """For each sign of a process in a parse, the processes that would give it."""

    def spelled(morpheme: Morpheme) -> str:
        return "".join(word[start:stop] for start, stop in morpheme.spans)

    morphemes = parse.morphemes
    hosts = [m for m in morphemes if m.kind != "infix"]
    for number, morpheme in enumerate(morphemes):
        if morpheme.kind == "infix" and morpheme.spans and number:
            yield _infixes(word, morphemes[number - 1], morpheme, vowels)
    for first, second in pairwise(hosts):
        if first.kind == "reduplicant" and first.spans:
            rest = word[first.spans[-1][1] :]
            yield _reduplications(spelled(first), spelled(second), rest, False, vowels)
        elif second.kind == "reduplicant" and second.spans:
            rest = word[: second.spans[0][0]]
            yield _reduplications(spelled(second), spelled(first), rest, True, vowels)
        elif first.kind == "prefix" and second.kind == "root" and first.spans and second.spans:
            both, kept = spelled(first) + spelled(second), second.form[1:]
            if len(kept) > 1 and both.endswith(kept) and not both.endswith(second.form):
                yield [Fusion(both.removesuffix(kept), second.form[0])] if both != kept else []
    for root, following in zip(hosts, [*map(spelled, hosts[1:]), ""], strict=False):
        if root.kind == "root" and root.form != spelled(root):
            before, plain, coda = around_last_vowel(root.form, vowels)
            same, changed, own_coda = around_last_vowel(spelled(root), vowels)
            if plain and changed and (before, coda) == (same, own_coda):
                yield [VowelChange(plain, changed, following, "" if following else coda, vowels)]


def _infixes(word: str, host: Morpheme, infix: Morpheme, vowels: str) -> list[Process]:
    start, stop = infix.spans[0]
    first = min([start, *(span[0] for span in host.spans)])
    last = max([stop, *(span[1] for span in host.spans)])
    stem, base = word[first:last], word[first:start] + word[stop:last]
    ends = (False, True) if start - first <= last - stop + 1 else (True, False)
    trials = (Infix(word[start:stop], a, at_end, vowels) for at_end, a in product(ends, ANCHORS))
    return [trial for trial in trials if trial.apply(base) == stem]


def _reduplications(copy: str, base: str, rest: str, at_end: bool, vowels: str) -> list[Process]:
    """A copy may reach past the next morpheme, into the `rest` of the word."""
    found: list[Process] = []
    if copy.strip("-") == base.strip("-"):
        return [Reduplication(SHAPES[0], "-" * ("-" in copy + base), False, vowels)]
    for size, shape, stem in product(range(3), SHAPES[1:], (base, rest)):
        filler = copy[:size] if at_end else copy[len(copy) - size :]
        trial = Reduplication(shape, filler, at_end, vowels)
        if trial.apply(stem) == (stem + copy if at_end else copy + stem) and trial not in found:
            found.append(trial)
    return found
