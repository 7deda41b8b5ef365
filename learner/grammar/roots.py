"""A word's parts by their roles, and the root that is left without the affixes."""

from collections.abc import Container

from learner.grammar.hypothesis import PREFIX, STEM, SUFFIX, cuts_of
from learner.grammar.merges import Merges

ROLE_NAMES = {PREFIX: "prefix", STEM: "stem", SUFFIX: "suffix"}


def roles_of(marks: bytes) -> tuple[str, ...]:
    return tuple(ROLE_NAMES[role] for role in marks if role)


def root_of(word: str, marks: bytes, merges: Merges, words: Container[str]) -> str:
    """From the first stem to the last, as it is spelled where no affix changes it."""
    edges = [cut for cut in cuts_of(marks) if cut > marks.rindex(STEM)] + [len(word)] * 2
    root, suffix = word[marks.index(STEM) : edges[0]], word[edges[0] : edges[1]]
    return merges.respelling.plain(root, suffix, words)[0]
