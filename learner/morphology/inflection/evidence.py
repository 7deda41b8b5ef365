"""What the taught examples say for each edit that a draft could take next.

The features are counts and shares, and name no letter or cell, so one network serves all languages.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import ArrayLike
from scipy.sparse import csr_array

from learner.arrays import Floats, Ints
from learner.morphology.inflection.cells import Cell, Cells
from learner.morphology.inflection.drafts import COPIES, DROPS, FIRST_EDITS, STOPS, Drafts, Lemmas
from learner.morphology.inflection.edits import DOUBLE, HARMONIC
from learner.morphology.inflection.precedents import CellPrecedents, Precedents

# Contexts, by the views of `Lemmas` and `Drafts`. Those that propose edits come first.
_PROPOSING = (
    "edit1 zone",
    "edit1 next1 past1",
    "edit1 edit2 zone",
    "cell edit1 zone",
    "kind zone kept",
    "lemma edit1",
)
_COUNTED = (
    *_PROPOSING,
    "kind zone",
    "edit1 next1 next2 next3 next4",
    "edit1 next1 next2 past1 past2",
    "edit1 next1 past1 past2 past3",
    "edit1 next1 next2 left",
    "edit1 next1 next_shape past_shape",
    "edit1 edit2 zone kept_vowel",
    "edit1 edit2 zone next_vowel",
    "edit1 edit2 edit3 edit4",
    "changes edit1 next1 left",
    "lemma changes edit1",
    "cell kind zone",
    "cell edit1 edit2 zone",
    "cell run kind left",
    "cell run kind read",
    "cell changes edit1 zone",
    "cell run kind next1",
    "cell run kind next1 next2",
    "cell run kind next1 next2 next3",
    "cell run kind zone past1",
    "cell run kind zone past1 past2",
    "cell run kind zone past1 past2 past3",
    "cell run kind next_sort past_sort",
    "cell run kind zone last1 last2",
    "cell changes edit1 shape",
)
_BY_CELL = (
    "edit1 zone",
    "edit1 edit2 zone",
    "edit1 edit2 edit3 zone",
    "run kind zone",
    "changes edit1 zone",
    "run kind zone kept_sort next_sort",
    "run kind next1 left",
    "run kind next1 past1",
    "run kind next1 next2 next3",
    "run kind zone past1 past2",
    "edit1 next1 vowels_left vowels_read",
    "changes edit1 shape",
    "lemma run kind",
    "run kind words_left word_left",
    "run kind zone last1 last2",
)
_MOST_PROPOSED, _LEAST_PROMISE = 9, 0.012


class Evidence:
    """`scripts` are the edits that make each example's form from its lemma."""

    def __init__(
        self, lemmas: Sequence[str], scripts: Sequence[str], cells: Sequence[Cell], vowels: str
    ) -> None:
        self.vowels, self.cells, self.examples = vowels, Cells(cells), len(lemmas)
        self.alphabet = FIRST_EDITS + "".join(sorted(set().union(*scripts) - set(FIRST_EDITS)))
        self.letters = np.array(list(map(ord, self.alphabet)))
        self.is_vowel = np.array([edit in vowels + HARMONIC for edit in self.alphabet])
        self.longest = max(len(s) - len(lemma) for s, lemma in zip(scripts, lemmas, strict=True))
        taught = self.lemmas(lemmas, cells)
        steps = [(drafts.views(taught), edits) for drafts, edits in self.follow(scripts)]
        views = {name: np.concatenate([own[name] for own, _ in steps]) for name in steps[0][0]}
        edits, size = np.concatenate([own for _, own in steps]), len(self.alphabet)
        self.by_cell = {n: CellPrecedents(n, views, edits, size, self.cells) for n in _BY_CELL}
        self.counted = {n: Precedents(n, views, edits, size) for n in _COUNTED if n not in _BY_CELL}
        self.counted |= self.by_cell
        self._count_pairs(views["edit1"], edits, views["cell"], np.bincount(taught.cells))

    def lemmas(self, lemmas: Sequence[str], cells: Sequence[Cell]) -> Lemmas:
        features = self.cells.features_of(cells).T
        return Lemmas(lemmas, self.cells.numbers(cells), features, self.vowels)

    def _count_pairs(self, before: Ints, edits: Ints, cell: Ints, examples: Ints) -> None:
        """Regresses on the features how often a form has each pair of successive edits."""
        size = len(self.alphabet)
        writes = (before > STOPS) | (edits > STOPS)
        pairs, pair = np.unique((before * size + edits)[writes], return_inverse=True)
        self.pair_number = np.full((size, size), len(pairs))
        self.pair_number.flat[pairs] = np.arange(len(pairs))
        sums = np.zeros((len(examples), len(pairs) + 1))
        np.add.at(sums, (cell[writes], pair), 1)
        weights = self.cells.regress(np.arange(len(examples)), sums, examples.astype(float))
        self.pair_weights = weights.astype(np.float32)
        ones, rows = np.ones(len(pairs), np.float32), np.arange(len(pairs))
        self.pair_ends = [
            csr_array((ones, (rows, end)), (len(pairs) + 1, size)).toarray()
            for end in np.divmod(pairs, size)
        ]

    def follow(self, scripts: Sequence[str]) -> Iterator[tuple[Drafts, Ints]]:
        """The drafts on the way to these scripts, with their next edits, up to an unknown one."""
        numbers = {edit: number for number, edit in enumerate(self.alphabet)}
        drafts = Drafts.start(len(scripts))
        while len(drafts):
            step = drafts.edits.shape[1] - 4
            edits = np.array([numbers.get(scripts[n][step], -1) for n in drafts.lemma.tolist()])
            yield drafts, edits
            going = np.flatnonzero((edits != STOPS) & (edits >= 0))
            drafts = drafts.take(going).then(edits[going])


class Questions:
    """The evidence as it bears on some lemmas, each asked for in one cell."""

    def __init__(self, evidence: Evidence, lemmas: Sequence[str], cells: Sequence[Cell]) -> None:
        self.evidence = evidence
        self.lemmas = evidence.lemmas(lemmas, cells)
        asked = list(dict.fromkeys(cells))
        self._asked = np.array([asked.index(cell) for cell in cells])
        self._borrowed = {name: own.toward(asked) for name, own in evidence.by_cell.items()}
        self._expected = evidence.cells.covariance(asked).T @ evidence.pair_weights

    def owed(self, drafts: Drafts) -> Floats:
        """For each pair of edits, how many more of it the cell leads one to expect."""
        owed: Floats = self._expected[self._asked[drafts.lemma]]
        rows = np.arange(len(drafts))
        for pair in self.evidence.pair_number[drafts.edits[:, 3:-1], drafts.edits[:, 4:]].T:
            owed[rows, pair] -= 1
        owed[:, -1] = 0
        return owed

    def options(self, drafts: Drafts, promise: Floats) -> tuple[Ints, Ints, Floats]:
        """The edits worth weighing: each one's draft, the edit, and a column of features.

        `promise` is what speaks for each edit apart from the counts.
        """
        evidence, views = self.evidence, drafts.views(self.lemmas)
        contexts = {name: own.contexts(views) for name, own in evidence.counted.items()}
        owed = self.owed(drafts)
        pressing = np.square(owed.clip(0))
        starts, ends = (pressing @ end for end in evidence.pair_ends)
        promise = promise + sum(
            evidence.counted[name].shares(contexts[name]) for name in _PROPOSING
        )
        draft, edit = self._proposed(promise + 0.1 * starts * (views["zone"] > 0)[:, None], views)
        asked, features = self._asked[drafts.lemma[draft]], list[ArrayLike]()
        for name, precedents in evidence.counted.items():
            context = contexts[name][draft]
            entry = precedents.entries(context, edit)
            features += precedents.describe(context, entry)
            if name in self._borrowed:
                features += self._borrowed[name].describe(context, entry, asked)
        before, letter = views["edit1"][draft], evidence.letters[edit]
        features += [
            owed[draft, evidence.pair_number[before, edit]].clip(-1, 2),
            np.sqrt(starts[draft, edit]),
            np.sqrt(ends[draft, edit]),
            np.sqrt(starts[draft, before]),
            np.sqrt(pressing.sum(1))[draft] / 2,
            pressing.max(1)[draft].clip(max=2),
            *(edit == kind for kind in (COPIES, DROPS, STOPS)),
            *(before == kind for kind in (COPIES, DROPS, STOPS)),
            *(letter == views[name][draft] for name in ("next1", "past1", "kept")),
            *(views[name][draft] / 3 for name in ("left", "read", "next_sort", "kept_sort")),
            letter == ord(DOUBLE),
            evidence.is_vowel[edit],
            evidence.is_vowel[before],
            views["cell"][draft] < 0,
            np.full(len(edit), np.log(min(evidence.examples, 1000)) / 5),
        ]
        return draft, edit, np.array(features, np.float32)

    @staticmethod
    def _proposed(promise: Floats, views: dict[str, Ints]) -> tuple[Ints, Ints]:
        """Reading on, or stopping at the end, is always among them."""
        is_read = views["left"] == 0
        promise[:, COPIES] = promise[:, DROPS] = np.where(is_read, 0, np.inf)
        promise[:, STOPS] = np.where(is_read, np.inf, 0)
        least = np.sort(promise, axis=1)[:, -_MOST_PROPOSED:][:, :1].clip(_LEAST_PROMISE)
        draft, edit = np.nonzero(promise >= least)
        return draft, edit
