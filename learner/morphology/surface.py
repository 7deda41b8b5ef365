"""A parse's surface: the morphs that spell its word, each a prefix, a stem or a suffix."""

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import pairwise
from typing import Any

from learner.grammar.hypothesis import PREFIX, STEM, SUFFIX, Cuts, codes_around, cut_word, cuts_of
from learner.types import Kind, Morpheme, Parse, Span

KINDS: dict[int, Kind] = {PREFIX: "prefix", STEM: "root", SUFFIX: "suffix"}


def role_codes_of(word: str, parse: Parse) -> bytes:
    """An infix is part of its host's morph, so that what is left is still prefixes, stems and
    suffixes. A copy or a clitic is a prefix or a suffix by its side of the root.
    """
    starts: dict[int, bool] = {}
    end = 0
    for morpheme in parse.morphemes:
        if morpheme.kind != "infix" and morpheme.spans:
            # Letters that only an infix covers, at a host's edge, go with the host.
            starts[min(end, morpheme.spans[0][0])] = morpheme.kind == "root"
        end = max([end, *(stop for _, stop in morpheme.spans)])
    if not any(starts.values()):
        edges = pairwise([*starts, len(word)] if starts else [0, len(word)])
        starts[max(edges, key=lambda span: span[1] - span[0])[0]] = True
    codes, role = bytearray(len(word)), PREFIX
    for start, is_root in starts.items():
        codes[start] = STEM if is_root else role
        role = SUFFIX if is_root else role
    return bytes(codes)


def surface_parse(
    word: str, role_codes: bytes, probability: float = 1.0, forms: Sequence[str] | None = None
) -> Parse:
    """The parse with one morpheme for each morph: the morph itself, or its form among `forms`."""
    kinds, spans = _kinds_and_spans(role_codes)
    forms = forms or [word[start:stop] for ((start, stop),) in spans]
    return Parse(tuple(map(_plain_morpheme, forms, kinds, spans)), probability)


@lru_cache(maxsize=1 << 14)
def _kinds_and_spans(role_codes: bytes) -> tuple[list[Kind], list[tuple[Span]]]:
    spans = list(pairwise((0, *cuts_of(role_codes), len(role_codes))))
    return [KINDS[role_codes[start]] for start, _ in spans], [(span,) for span in spans]


@lru_cache(maxsize=1 << 12)
def _plain_morpheme(form: str, kind: Kind, spans: tuple[Span]) -> Morpheme:
    return Morpheme(form, kind, None, spans)


def boundaries_alone(word: str, cuts: Cuts) -> Parse:
    """The parse of a lesson that says where a word breaks, and nothing else."""
    lengths = list(map(len, cut_word(word, cuts)))
    return surface_parse(word, codes_around(len(word), cuts, lengths.index(max(lengths))))


def gives_kinds(parse: Parse) -> bool:
    """Whether a taught parse shows which morpheme is the root, by its signs or its glosses."""
    return any(
        m.gloss or not m.kind_is_guess or m.kind not in KINDS.values() for m in parse.morphemes
    )


def gives_boundaries_alone(word: str, parse: Parse) -> bool:
    """Whether the learner is left to find the roles of the morphs and their dictionary forms."""
    spelled = all([m.form] == [word[slice(*span)] for span in m.spans] for m in parse.morphemes)
    return spelled and not (parse.gloss or (len(parse.morphemes) > 1 and gives_kinds(parse)))


def with_roles(parse: Parse, role_codes: bytes) -> Parse:
    """A taught parse that leaves its kinds open, with those that the learner chose."""
    if gives_kinds(parse):
        return parse
    morphemes, kind = [], "prefix"
    for morpheme in parse.morphemes:
        own: Any = KINDS[role_codes[morpheme.spans[0][0]]] if morpheme.spans else kind
        morphemes.append(replace(morpheme, kind=own))
        kind = "suffix" if own == "root" else kind
    return replace(parse, morphemes=tuple(morphemes))
