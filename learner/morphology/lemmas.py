"""The lemma and the features that a taught parse gives its word."""

import re
from collections.abc import Iterator, Mapping, Sequence

from learner.morphology.leipzig import is_lexical
from learner.types import Parse

_GLOSS_PARTS = re.compile(r"[.:\\\[\]]")


def glossed_forms(taught: Mapping[str, Sequence[Parse]]) -> Iterator[tuple[str, str, str]]:
    """Rows of lemma, word and features: the word's roots, and its other glosses, if it has any.

    A root whose gloss has features, as `went` has `go.PST`, belongs to the plain root `go`.
    """
    plain: dict[str, str] = {}
    rows = []
    for word, parses in taught.items():
        for parse in parses:
            if all(morpheme.gloss for morpheme in parse.morphemes):
                roots, features = _roots_and_features(parse)
                rows.append((word, roots, ";".join(dict.fromkeys(features))))
                for morpheme in parse.morphemes:
                    if morpheme.kind == "root":
                        plain.setdefault(morpheme.gloss or "", morpheme.form)
    for word, roots, cell in rows:
        if lemma := "".join(plain.get(meaning, form) for form, meaning in roots):
            yield lemma, word, cell


def _roots_and_features(parse: Parse) -> tuple[list[tuple[str, str]], list[str]]:
    """A root comes with its meaning if its gloss has features too."""
    roots, features = [], []
    for morpheme in parse.morphemes:
        parts = list(filter(None, _GLOSS_PARTS.split(morpheme.gloss or "")))
        if morpheme.kind != "root":
            features += parts
        elif (meaning := list(filter(is_lexical, parts))) in ([], parts):
            roots.append((morpheme.form, ""))
        else:
            roots.append((morpheme.form, ".".join(meaning)))
            features += [part for part in parts if part not in meaning]
    return roots, features
