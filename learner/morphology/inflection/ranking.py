"""What speaks for a whole form, which no single edit shows: that it has every piece that its cell
calls for and no other, that it is of the right length, and that it sounds like a word.
"""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from math import log1p
from typing import TypeVar

import numpy as np
from rapidfuzz.distance import Postfix
from scipy.linalg import solve

from learner.arrays import Floats, Ints
from learner.morphology.inflection.cells import Cell, Cells, Pair
from learner.morphology.inflection.edits import COPY, DROP, STOP
from learner.morphology.inflection.letter_model import LetterModel

K = TypeVar("K")
_RUNS = re.compile(f"([{COPY}{DROP}])\\1+")
_PIECE_LENGTHS = (1, 2, 3, 5)
# What each shared edge adds to the likeness of two lemmas.
_EDGES = (
    (slice(-1, None), 0.25),
    (slice(-2, None), 0.25),
    (slice(-3, None), 0.15),
    (slice(1), 0.1),
    (slice(None), 0.3),
)
_NOISE = 0.15


def outline(script: str) -> str:
    """The edits without the lengths of what is copied or dropped."""
    return STOP + _RUNS.sub(r"\1", script)


def _pieces(text: str, length: int) -> list[str]:
    return [text[place : place + length] for place in range(len(text) - length + 1)]


class Ranking:
    def __init__(self, pairs: Sequence[Pair], scripts: Sequence[str], vowels: str) -> None:
        self._pairs, self._outlines = pairs, list(map(outline, scripts))
        lemmas, forms, cells = zip(*pairs, strict=True)
        self._cells = Cells(cells)
        self._cell_of = self._cells.numbers(cells)
        words = list(dict.fromkeys([*lemmas, *forms]))
        self._letters = LetterModel(words)
        self._sorts = defaultdict(lambda: "C", {ord(x): "V" for x in vowels} | {ord(" "): " "})
        self._shapes = LetterModel(word.translate(self._sorts) for word in words)
        self._by_outline = _places(self._outlines)
        self._by_lemma, self._by_cell = _places(lemmas), _places(cells)
        self._edges = [_places(lemma[edge] for lemma in lemmas) for edge, _ in _EDGES]
        self._columns = [
            {
                piece: n
                for n, piece in enumerate(_places(p for o in self._outlines for p in _pieces(o, k)))
            }
            for k in _PIECE_LENGTHS
        ]
        growth = np.array([len(form) - len(lemma) for lemma, form, _ in pairs], np.float32)
        self._usual_growth = growth.mean()
        self._targets = [self._bags(self._outlines, n) for n in range(len(_PIECE_LENGTHS))]
        self._growth = growth - self._usual_growth
        kernel = self._kernel(lemmas, cells) + _NOISE * np.eye(len(pairs), dtype=np.float32)
        self._inverse = solve(kernel, np.eye(len(pairs), dtype=np.float32), assume_a="pos")

    def _bags(self, outlines: Sequence[str], number: int) -> Floats:
        """How often each has each piece of one length. The last column is for unknown pieces."""
        columns, length = self._columns[number], _PIECE_LENGTHS[number]
        bags = np.zeros((len(outlines), len(columns) + 1), np.float32)
        for row, text in zip(bags, outlines, strict=True):
            for piece in _pieces(text, length):
                row[columns.get(piece, -1)] += 1
        return bags

    def _kernel(self, lemmas: Sequence[str], cells: Sequence[Cell]) -> Floats:
        """A row for each question: how much it is like each example, in cell and in lemma."""
        likeness = np.zeros((len(lemmas), len(self._pairs)), np.float32)
        for (edge, weight), places in zip(_EDGES, self._edges, strict=True):
            for row, lemma in zip(likeness, lemmas, strict=True):
                row[places.get(lemma[edge], [])] += weight
        kernel: Floats = self._cells.covariance(cells).T[:, self._cell_of] * (0.6 + likeness)
        return (kernel + 0.2 * likeness).astype(np.float32)

    def features(
        self, asked: Sequence[tuple[str, Cell]], question: Ints, forms: Sequence[tuple[str, str]]
    ) -> Floats:
        """A column for each of the `forms`, which come with their scripts."""
        lemmas, cells = zip(*asked, strict=True)
        # A Gaussian process: what is expected of an answer is a weighted sum of the examples.
        weights = self._kernel(lemmas, cells) @ self._inverse
        outlines, rows = [outline(script) for _, script in forms], []
        for number, targets in enumerate(self._targets):
            bags = self._bags(outlines, number)
            gap = (weights @ targets)[question].clip(0) - bags
            lacking, extra = gap.clip(0), (-gap).clip(0)
            rows += [np.square(lacking).sum(1) / 2, lacking.max(1), extra.sum(1) / 4]
            rows += [np.square(extra).sum(1) / 4, bags[:, -1] / 3]
        growth = [len(form) - len(lemmas[n]) for n, (form, _) in zip(question, forms, strict=True)]
        off = growth - (weights @ self._growth)[question] - self._usual_growth
        nearness = np.exp(-self._cells.distance(cells)).T[:, self._cell_of]
        own = [
            self._of_sounds(lemmas[n], form)
            + self._of_outline(lemmas[n], cells[n], text, nearness[n])
            + self._of_lemma(lemmas[n], form, nearness[n])
            for n, (form, _), text in zip(question.tolist(), forms, outlines, strict=True)
        ]
        return np.vstack([rows, off / 3, np.abs(off) / 3, np.array(own).T])

    def _of_sounds(self, lemma: str, form: str) -> list[float]:
        shapes = lemma.translate(self._sorts), form.translate(self._sorts)
        return self._letters.describe(lemma, form) + self._shapes.describe(*shapes)

    def _of_outline(self, lemma: str, cell: Cell, text: str, nearness: Floats) -> list[float]:
        """The examples with just these changes: in this cell, in near ones, with like lemmas."""
        places = self._by_outline.get(text, [])
        same = [n for n in self._by_cell.get(cell, ()) if self._outlines[n] == text]
        return [
            log1p(len(places)) / 2,
            log1p(len(same)),
            float(nearness[places].max(initial=0)),
            *(self._shared_end(lemma, some[:30]) for some in (same, places)),
        ]

    def _shared_end(self, lemma: str, places: list[int]) -> float:
        ends = (Postfix.similarity(lemma[-5:], self._pairs[n].lemma) for n in places)
        return max(ends, default=-1) / 3

    def _of_lemma(self, lemma: str, form: str, nearness: Floats) -> list[float]:
        """The lemma's other forms show its stems."""
        places = self._by_lemma.get(lemma, [])
        if not places:
            return [0.0] * 5
        others = [self._pairs[n].form for n in places]
        same = [n for n, other in zip(places, others, strict=True) if other == form]
        known = "\n\n".join(["", lemma, *others, ""])
        return [
            float(bool(same)),
            float(nearness[same].max(initial=0)),
            *(sum(p not in known for p in _pieces(f"\n{form}\n", n)) / 3 for n in (2, 3, 4)),
        ]


def _places(keys: Iterable[K]) -> dict[K, list[int]]:
    places = defaultdict(list)
    for place, key in enumerate(keys):
        places[key].append(place)
    return dict(places)
