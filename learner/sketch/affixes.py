"""The affixes in use, each with the words that it is cut from."""

from dataclasses import dataclass, field
from itertools import islice, pairwise

import numpy as np

from learner.grammar.ends import ENDS, SUFFIXES, End
from learner.grammar.hypothesis import cuts_of
from learner.grammar.signatures import NULL_AFFIX
from learner.store.words import Store


@dataclass(eq=False)
class Affix:
    # As a dictionary would list it: `ed`, also where it is cut as `ped`.
    morph: str
    end: End
    # By word, the best examples first: its host, which is all of the word on the side of the stem.
    hosts: dict[str, str] = field(default_factory=dict)
    # How often each other affix stands next to it, farther from the stem.
    outside: dict["Affix", int] = field(default_factory=dict)

    @property
    def written(self) -> str:
        return self.end.written(self.morph)

    def examples(self, limit: int) -> list[str]:
        return list(islice(self.hosts, limit))


def affixes_in_use(store: Store) -> list[Affix]:
    """Those of most words first."""
    ends = {end.role: end for end in ENDS}
    found: dict[tuple[str, int], Affix] = {}
    for number in np.argsort(-store.merit, kind="stable").tolist():
        word, role_codes, previous = store.words[number], store.role_codes[number], None
        spans = pairwise((0, *cuts_of(role_codes), len(word)))
        for (start, stop), form in zip(spans, store.forms_of(number), strict=True):
            affix, key = None, (form, role_codes[start])
            if form != NULL_AFFIX and (end := ends.get(role_codes[start])):
                affix = found.get(key) or found.setdefault(key, Affix(key[0], end))
                affix.hosts.setdefault(word, word[:start] if end is SUFFIXES else word[stop:])
                if previous and previous.end is end:
                    inner, outer = (previous, affix) if end is SUFFIXES else (affix, previous)
                    inner.outside[outer] = inner.outside.get(outer, 0) + 1
            previous = affix
    return sorted(found.values(), key=lambda a: (-len(a.hosts), a.morph, a.end.role))
