"""One way to analyse a word, and the compact form in which the store keeps the chosen one."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cache, lru_cache
from itertools import pairwise

from learner.types import Parse

Cuts = tuple[int, ...]

# Role codes hold one byte for each letter: the role of the morph that starts there, or 0.
PREFIX, STEM, SUFFIX = 1, 2, 3
ROLE_NAMES = {PREFIX: "prefix", STEM: "stem", SUFFIX: "suffix"}


@dataclass(frozen=True, slots=True)
class Hypothesis:
    word: str
    cuts: Cuts
    proposers: tuple[str, ...] = ()
    # None if only offsets were proposed.
    parse: Parse | None = None
    # True if nothing but the boundary model proposed it.
    is_boundary_path: bool = False
    morphs: tuple[str, ...] = field(init=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "morphs", cut_word(self.word, self.cuts))

    @property
    def forms(self) -> tuple[str, ...]:
        """The morphemes as a dictionary would list them; without a parse, the morphs."""
        return tuple([m.form for m in self.parse.morphemes]) if self.parse else self.morphs


def cut_word(word: str, cuts: Sequence[int]) -> tuple[str, ...]:
    if not cuts:
        return (word,)
    return tuple([word[start:end] for start, end in pairwise((0, *cuts, len(word)))])


def checked_cuts(word: str, cuts: Sequence[int]) -> Cuts:
    if list(cuts) != sorted(set(cuts)) or not all(0 < cut < len(word) for cut in cuts):
        raise ValueError(f"cuts {tuple(cuts)} are not increasing offsets inside the word")
    return tuple(cuts)


@lru_cache(maxsize=1 << 14)
def roles_of(role_codes: bytes) -> tuple[str, ...]:
    return tuple([ROLE_NAMES[role] for role in role_codes if role])


@lru_cache(maxsize=1 << 14)
def cuts_of(role_codes: bytes) -> Cuts:
    return tuple(offset for offset, role in enumerate(role_codes) if role and offset)


def codes_around(length: int, cuts: Sequence[int], stem: int) -> bytes:
    """Role codes for a word whose morph number `stem` is its only stem."""
    role_codes = bytearray(length)
    for number, start in enumerate((0, *cuts)):
        role_codes[start] = PREFIX if number < stem else STEM if number == stem else SUFFIX
    return bytes(role_codes)


@cache
def whole_word_codes(length: int) -> bytes:
    return codes_around(length, (), 0)


def split_last_suffix(word: str, role_codes: bytes) -> tuple[str, str]:
    """The stem and affix of a signature: `work er s` is `worker` and `s`; `work` has affix ``."""
    last = len(role_codes.rstrip(b"\0")) - 1
    return (word[:last], word[last:]) if role_codes[last] == SUFFIX else (word, "")
