"""Forms from lessons: a cell is a set of features, from UniMorph rows or from glosses."""

import re
from collections import defaultdict
from collections.abc import Sequence
from functools import cached_property
from typing import TYPE_CHECKING
from zlib import crc32

from learner.morphology.inflection.cells import Cell, Pair
from learner.morphology.lemmas import glossed_forms
from learner.morphology.processes.sounds import vowels_of
from learner.one_thread import one_thread
from learner.store.annotations import MOST_LETTERS, Annotations

if TYPE_CHECKING:
    from learner.morphology.inflection.transducer import Transducer

# The examples that forms are predicted from, and their cells. These bound the time and the memory.
_MOST_EXAMPLES, _MOST_CELLS = 2500, 1000


class Examples:
    def __init__(self, annotations: Annotations) -> None:
        self.annotations = annotations
        # By lemma and cell. Of several forms, the one that was taught last comes first.
        self.forms: dict[str, dict[Cell, list[str]]] = defaultdict(dict)
        self.labels: dict[Cell, str] = {}
        rows = glossed_forms(annotations.parses)
        glossed = (row for row in rows if row[2] and max(map(len, row[:2])) <= MOST_LETTERS)
        for lemma, form, features in (*glossed, *annotations.inflections):
            cell = frozenset(filter(None, features.split(";")))
            self.labels.setdefault(cell, features)
            own = self.forms[lemma].setdefault(cell, [])
            own[:] = form, *(other for other in own if other != form)
        self.forms = dict(self.forms)
        self.features = set[str]().union(*self.labels)
        self._by_capitals = {feature.upper(): feature for feature in sorted(self.features)}

    def cell_of(self, text: str) -> Cell:
        """`V;PST`, or `PST.3SG` as in a gloss. Neither order nor case matters."""
        cell: set[str] = set()
        for part in filter(None, map(str.strip, text.split(";"))):
            is_known = part in self.features or part.upper() in self._by_capitals
            pieces = [part] if is_known else filter(None, re.split(r"[-.=:\s]", part))
            cell.update(
                own if own in self.features else self._by_capitals.get(own.upper(), own)
                for own in pieces
            )
        return frozenset(cell)

    @cached_property
    def readings(self) -> dict[str, list[tuple[str, Cell]]]:
        """For each taught form, the lemmas and cells that it was given."""
        found = defaultdict(list)
        for lemma, form, cell in self.pairs:
            found[form].append((lemma, cell))
        return dict(found)

    @cached_property
    def pairs(self) -> list[Pair]:
        return [
            Pair(lemma, form, cell)
            for lemma, cells in self.forms.items()
            for cell, forms in cells.items()
            for form in forms
        ]

    def predict(self, asked: Sequence[tuple[str, Cell]], n: int) -> list[dict[str, float]]:
        with one_thread():
            return self._transducer.forms(asked, n) if asked else []

    @cached_property
    def _transducer(self) -> "Transducer":
        from learner.morphology.inflection.transducer import Transducer

        # In an order that does not depend on the order of the lessons.
        def rank(pair: Pair) -> tuple[int, str]:
            text = "\t".join([*pair[:2], *sorted(pair.cell)])
            return crc32(text.encode("utf-8", "replace")), text

        chosen, cells = list[Pair](), set[Cell]()
        for pair in sorted(self.pairs, key=rank):
            if len(chosen) < _MOST_EXAMPLES and (len(cells) < _MOST_CELLS or pair.cell in cells):
                chosen.append(pair)
                cells.add(pair.cell)
        return Transducer(chosen, vowels_of(word for pair in chosen for word in pair[:2]))
