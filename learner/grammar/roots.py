"""A word's parts by their roles, and the root that is left without the affixes."""

from collections.abc import Container

from learner.grammar.hypothesis import PREFIX, STEM, SUFFIX, cuts_of
from learner.grammar.merges import Merges

ROLE_NAMES = {PREFIX: "prefix", STEM: "stem", SUFFIX: "suffix"}


def roles_of(marks: bytes) -> tuple[str, ...]:
    return tuple(ROLE_NAMES[role] for role in marks if role)


def root_of(word: str, marks: bytes, merges: Merges, words: Container[str]) -> str:
    """From the first stem to the last, as it is spelled where no affix changes it."""
    edges = (0, *cuts_of(marks), len(word), len(word))
    first, last = edges.index(marks.index(STEM)), edges.index(marks.rindex(STEM))
    start, stop = edges[first], edges[last + 1]
    root = word[start:stop]
    if suffix := word[stop : edges[last + 2]]:
        # The word that the change leads back to may have the prefixes too: `de cid ed`.
        with_prefixes = merges.respelling.plain(word[:stop], suffix, words)[0][start:]
        if start and with_prefixes == root:
            with_prefixes = merges.respelling.plain(root, suffix, words)[0]
        root = with_prefixes or root
    if start:
        root = merges.prefixes.respelling.plain(root, word[edges[first - 1] : start], words)[0]
    return root
