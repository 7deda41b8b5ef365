"""The two ends of a word. Whatever holds for suffixes holds for prefixes, read backwards."""

from collections.abc import Callable
from dataclasses import dataclass

from learner.grammar.hypothesis import PREFIX, SUFFIX, split_last_suffix

# Stands for "the letter before, once more" in the changed letters of a stem.
DOUBLED = "*"


@dataclass(frozen=True)
class End:
    role: int
    name: str
    # A word and its role codes give the stem and the outermost affix at this end, or "" for none.
    split: Callable[[str, bytes], tuple[str, str]]

    def join(self, stem: str, affix: str) -> str:
        return stem + affix if self.role == SUFFIX else affix + stem

    def facing(self, text: str) -> str:
        """The text turned so that this end comes last. Turning it again gives it back."""
        return text if self.role == SUFFIX else text[::-1]

    def written(self, affix: str) -> str:
        """As a linguist cites it: `un-`, `-ing`."""
        return self.join("-", affix)


def _split_first_prefix(word: str, role_codes: bytes) -> tuple[str, str]:
    if role_codes[0] != PREFIX:
        return word, ""
    second = len(role_codes) - len(role_codes[1:].lstrip(b"\0"))
    return word[second:], word[:second]


SUFFIXES = End(SUFFIX, "suffix", split_last_suffix)
PREFIXES = End(PREFIX, "prefix", _split_first_prefix)
ENDS = (SUFFIXES, PREFIXES)
