"""Which edit came next in the taught examples, counted in many kinds of context."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from itertools import pairwise

import numpy as np
from scipy.sparse import csr_array

from learner.arrays import Floats, Ints
from learner.morphology.inflection.cells import Cell, Cells
from learner.morphology.inflection.drafts import mixed

Views = Mapping[str, Ints]


class Precedents:
    """One kind of context, named by the views that must agree. An entry is a context with an edit.

    The last context and the last entry stand for all that were never met.
    """

    def __init__(self, name: str, views: Views, edits: Ints, alphabet: int) -> None:
        self._views, self._alphabet = name.split(), alphabet
        self._keys, context = np.unique(self._key(views), return_inverse=True)
        self._entries, self._entry_of_step, counts = np.unique(
            context * alphabet + edits, return_inverse=True, return_counts=True
        )
        self._context = np.append(self._entries // alphabet, len(self._keys))
        totals = np.append(np.bincount(context), 0)
        counts = np.append(counts, 0)
        self._share = (counts / (totals[self._context] + 0.5)).astype(np.float32)
        self._count, self._total = (np.log1p(n, dtype=np.float32) / 3 for n in (counts, totals))
        self._bounds = np.searchsorted(self._context, np.arange(len(totals) + 1))
        self._bounds[-1] -= 1

    def _key(self, views: Views) -> Ints:
        return mixed(*(views[name] for name in self._views))

    def contexts(self, views: Views) -> Ints:
        return find(self._keys, self._key(views))

    def entries(self, contexts: Ints, edits: Ints) -> Ints:
        found = np.full(len(edits), len(self._entries))
        met = np.flatnonzero(contexts < len(self._keys))
        found[met] = find(self._entries, contexts[met] * self._alphabet + edits[met])
        return found

    def shares(self, contexts: Ints) -> Floats:
        """For each of these contexts, the share of every edit."""
        table = csr_array(
            (self._share[:-1], self._entries % self._alphabet, self._bounds),
            shape=(len(self._total), self._alphabet),
        )
        shares: Floats = table[contexts].toarray()
        return shares

    def describe(self, contexts: Ints, entries: Ints) -> list[Floats]:
        return [self._share[entries], self._count[entries], self._total[contexts]]


class CellPrecedents(Precedents):
    """Also counts by cell, so that a cell can borrow from those that share its features."""

    def __init__(self, name: str, views: Views, edits: Ints, alphabet: int, cells: Cells) -> None:
        super().__init__(name, views, edits, alphabet)
        self._cells = cells
        ones, entry, size = np.ones(len(edits), np.float32), self._entry_of_step, len(cells.known)
        self._by_entry = csr_array((ones, (entry, views["cell"])), (len(self._share), size))
        self._by_context = csr_array(
            (ones, (self._context[entry], views["cell"])), (len(self._total), size)
        )
        self._weights = self._regression()
        with_entry = self._by_entry @ cells.has
        with_context = (self._by_context @ cells.has)[self._context]
        uses: Floats = self._by_entry.sum(1)[:, None]
        all_uses: Floats = self._by_context.sum(1)[self._context, None]
        # A feature suffices if the edit always comes with it, and is needed if it never comes
        # without. The fourth power makes a sum over features much like their maximum.
        self._suffices = np.square(np.square(with_entry / (with_context + 0.7)))
        by_chance = (with_context - with_entry) / (all_uses - uses + 1)
        self._needs = np.square(np.square((with_entry / (uses + 0.7) - by_chance / 2).clip(0)))

    def _regression(self) -> csr_array:
        """Within each context, how the cell's features move each edit from its usual share."""
        table, bounds = self._by_entry, self._bounds.tolist()
        rows, columns = [np.zeros(0, int)], [np.zeros(0, int)]
        weights: list[Floats] = [np.zeros(0)]
        entry = np.repeat(np.arange(table.shape[0]), np.diff(table.indptr))
        for first, stop in pairwise(bounds):
            if stop - first > 1:
                own = slice(table.indptr[first], table.indptr[stop])
                cells, place = np.unique(table.indices[own], return_inverse=True)
                counts = np.zeros((len(cells), stop - first))
                counts[place, entry[own] - first] = table.data[own]
                examples = counts.sum(1)
                counts -= examples[:, None] * self._share[first:stop]
                weights.append(self._cells.regress(cells, counts, examples).ravel())
                rows.append(np.arange(counts.size) % (stop - first) + first)
                columns.append(cells.repeat(stop - first))
        places = np.concatenate(rows), np.concatenate(columns)
        return csr_array((np.concatenate(weights).astype(np.float32), places), table.shape)

    def toward(self, asked: Sequence[Cell]) -> Borrowed:
        cells = self._cells
        has, nearness = cells.features_of(asked), np.exp(-1.5 * cells.distance(asked))
        nearby = self._by_context @ nearness
        by_entry = [
            self._share[:, None] + self._weights @ cells.covariance(asked),
            (self._by_entry @ nearness) / (nearby[self._context] + 1e-3),
            self._suffices @ has,
            self._needs @ (1 - has),
        ]
        return Borrowed(by_entry, nearby)


class Borrowed:
    """What the precedents of one kind say for some asked cells, which have a column each."""

    def __init__(self, by_entry: list[Floats], nearby: Floats) -> None:
        self._by_entry, self._nearby = by_entry, nearby

    def describe(self, contexts: Ints, entries: Ints, asked: Ints) -> list[Floats]:
        places = entries * self._nearby.shape[1] + asked
        predicted, share, suffices, needs = (table.take(places) for table in self._by_entry)
        nearby = self._nearby[contexts, asked]
        return [
            predicted,
            share,
            np.sqrt(np.sqrt(suffices)),
            np.sqrt(np.sqrt(needs)),
            np.log(nearby + 1e-3) / 5,
            np.log(nearby * share + 1e-3) / 5,
        ]


def find(keys: Ints, wanted: Ints) -> Ints:
    """Places among sorted keys; their number for one that is missing."""
    places = np.searchsorted(keys, wanted)
    return np.where(keys.take(places, mode="clip") == wanted, places, len(keys))
