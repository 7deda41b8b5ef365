"""The stem changes that the stored words show, each with its affixes and examples."""

from collections import Counter, defaultdict
from collections.abc import Container
from dataclasses import dataclass

import numpy as np

from learner.grammar.ends import DOUBLED, End
from learner.store.words import Store

_MIN_WORDS = 3
_EXAMPLES, _AFFIXES = 3, 6


@dataclass(frozen=True)
class ChangeInUse:
    """`plain` becomes `changed`; with no `plain`, the letter at that end is doubled.

    An example is a word and its changed form.
    """

    end: End
    plain: str
    changed: str
    affixes: list[str]
    words: int
    examples: list[tuple[str, str]]


def changes_in_use(store: Store, end: End, taught: Container[str] = ()) -> list[ChangeInUse]:
    numbers, stems, listed = store.stems(end).splits()
    cases: defaultdict[tuple[str, str], list[tuple[str, str, str]]] = defaultdict(list)
    for place in np.argsort(-store.merit[numbers], kind="stable").tolist():
        word = store.words[numbers[place]]
        base, affix = stems[place], listed[place]
        if end.join(base, affix) != word and word not in taught:
            before, after = end.facing(base), end.facing(word)[: len(word) - len(affix)]
            doubled = after == before + before[-1]
            letters = ("", DOUBLED) if doubled else (before[-1], after[len(before) - 1 :])
            cases[letters].append((base, word, affix))
    return [
        ChangeInUse(
            end,
            plain,
            end.facing(changed),
            list(map(end.written, affixes)),
            len(own),
            [next(c[:2] for c in own if c[2] == affix) for affix in affixes[:_EXAMPLES]],
        )
        for (plain, changed), own in cases.items()
        if len(own) >= _MIN_WORDS
        for affixes in [[affix for affix, _ in Counter(c[2] for c in own).most_common(_AFFIXES)]]
    ]
