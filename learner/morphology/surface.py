"""A parse's surface: the morphs that spell its word, each a prefix, a stem or a suffix."""

from itertools import pairwise

from learner.grammar.hypothesis import PREFIX, STEM, SUFFIX, cuts_of
from learner.types import Kind, Morpheme, Parse

_KINDS: dict[int, Kind] = {PREFIX: "prefix", STEM: "root", SUFFIX: "suffix"}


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


def surface_parse(word: str, role_codes: bytes, probability: float = 1.0) -> Parse:
    """The parse whose morphemes are just the morphs."""
    morphemes = [
        Morpheme(word[start:stop], _KINDS[role_codes[start]], None, ((start, stop),))
        for start, stop in pairwise((0, *cuts_of(role_codes), len(word)))
    ]
    return Parse(tuple(morphemes), probability)
