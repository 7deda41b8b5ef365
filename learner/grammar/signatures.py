"""Signatures: the set of affixes that a stem takes, and the stems that share each set."""

from collections.abc import Iterable
from dataclasses import dataclass

from learner.grammar.ends import SUFFIXES, End

Affixes = tuple[str, ...]

NULL_AFFIX = "∅"


@dataclass(frozen=True, slots=True)
class Signature:
    affixes: Affixes
    stems: tuple[str, ...]

    @property
    def robustness(self) -> int:
        """Letters saved by listing stems and affixes apart (Goldsmith 2001)."""
        stem_letters, affix_letters = sum(map(len, self.stems)), sum(map(len, self.affixes))
        return (len(self.affixes) - 1) * stem_letters + (len(self.stems) - 1) * affix_letters


def label(affixes: Iterable[str], end: End = SUFFIXES) -> str:
    """`∅.ed.s` for suffixes, `∅.re-.un-` for prefixes."""
    mark = "" if end is SUFFIXES else "-"
    return ".".join([affix + mark if affix else NULL_AFFIX for affix in affixes])


def transform(affixes: Iterable[str], affix: str) -> str:
    return f"{label(affixes)}_{affix or NULL_AFFIX}"
