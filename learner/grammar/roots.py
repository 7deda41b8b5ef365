"""A word's parts by their roles, and the root that is left without the affixes."""

from collections.abc import Container

from learner.grammar.hypothesis import PREFIX, STEM, SUFFIX, cuts_of
from learner.grammar.merges import Merges

ROLE_NAMES = {PREFIX: "prefix", STEM: "stem", SUFFIX: "suffix"}


def roles_of(marks: bytes) -> tuple[str, ...]:
    return tuple(ROLE_NAMES[role] for role in marks if role)


def around_root(
    word: str, marks: bytes, merges: Merges, words: Container[str]
) -> tuple[str, str, str]:
    """The innermost prefix, the root and the innermost suffix, with their changes undone.

    The root runs from the first stem to the last.
    """
    edges = (0, *cuts_of(marks), len(word), len(word))
    first, last = edges.index(marks.index(STEM)), edges.index(marks.rindex(STEM))
    start, stop = edges[first], edges[last + 1]
    prefix, root, suffix = (
        word[edges[first - 1] : start],
        word[start:stop],
        word[stop : edges[last + 2]],
    )
    if suffix and edges[last + 2] < len(word):
        # The suffix may itself be changed by the next: `activ iti es`.
        inner, outer = word[: edges[last + 2]], word[edges[last + 2] : edges[last + 3]]
        suffix = merges.respelling.plain(inner, outer, words)[0][stop:] or suffix
    if suffix:
        # The word that the change leads back to may have the prefixes too: `de cid ed`.
        base, listed = merges.respelling.plain(word[:stop], suffix, words)
        if start and (base, listed) == (word[:stop], suffix):
            root, suffix = merges.respelling.plain(root, suffix, words)
        else:
            root, suffix = base[start:] or root, listed
    if prefix:
        root, prefix = merges.prefixes.respelling.plain(root, prefix, words)
    return prefix, root, suffix
