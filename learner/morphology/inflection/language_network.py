"""A network that is trained on one language's examples to choose the next edit.

Counts serve better with a hundred examples. With more, this finds how features and sounds combine.
"""

from collections.abc import Sequence

import numpy as np
from scipy.sparse import csr_array

from learner.arrays import Floats, Ints
from learner.morphology.inflection.cells import Cell
from learner.morphology.inflection.drafts import COPIES, Drafts, Lemmas
from learner.morphology.inflection.evidence import Evidence
from learner.morphology.inflection.network import Adam
from learner.morphology.inflection.precedents import find

# The share of the training steps in which each view is hidden, so that none is leaned on.
_HIDDEN_SHARES = {
    **dict.fromkeys(("edit1", "kind", "zone", "next1"), 0.0),
    **dict.fromkeys(("edit2", "edit3", "edit4", "run", "left", "read"), 0.25),
    **dict.fromkeys(("next2", "next3", "next4", "past1", "past2", "past3", "kept"), 0.25),
    **dict.fromkeys(("next_shape", "past_shape", "kept_sort", "words_left", "word_left"), 0.25),
    **dict.fromkeys(("past_vowel", "next_vowel", "kept_vowel", "vowels_left", "vowels_read"), 0.25),
    **dict.fromkeys(("last1", "last2", "last3", "first1", "first2", "spelling", "cell"), 0.5),
}
_UNITS, _UNITS_HIDDEN = 128, 0.15
_EPOCHS, _BATCH, _RATE, _DECAY = 20, 96, 0.006, 0.05
_FEWEST_STEPS, _MOST_STEPS = 200, 2400
# Most steps copy one more letter, and teach little: they are drawn this much less often.
_COPIES_DRAWN = 0.35


class LanguageNetwork:
    def __init__(
        self,
        evidence: Evidence,
        lemmas: Sequence[str],
        scripts: Sequence[str],
        cells: Sequence[Cell],
    ) -> None:
        self._evidence = evidence
        taught, steps = evidence.lemmas(lemmas, cells), list(evidence.follow(scripts))
        each = [drafts.views(taught) for drafts, _ in steps]
        views = {name: np.concatenate([own[name] for own in each]) for name in _HIDDEN_SHARES}
        self._values = [_recurring(column) for column in views.values()]
        self._offsets = np.cumsum([0, *(len(values) + 1 for values in self._values)])
        dense = np.concatenate([self._dense(drafts, taught) for drafts, _ in steps])
        edits = np.concatenate([own for _, own in steps])
        drawn = np.where((edits == COPIES) & (views["edit1"] == COPIES), _COPIES_DRAWN, 1)
        self._train(self._rows(views), dense, edits, drawn)

    def _rows(self, views: dict[str, Ints]) -> Ints:
        """For each draft, the row of the first layer for each view."""
        columns = zip(_HIDDEN_SHARES, self._values, self._offsets, strict=False)
        rows = [find(values, views[name]) + offset for name, values, offset in columns]
        return np.stack(rows, 1, dtype=np.int32)

    def _dense(self, drafts: Drafts, lemmas: Lemmas) -> Floats:
        """The cell's features, and which edits have been made."""
        made = np.zeros((len(drafts), len(self._evidence.alphabet)), np.float32)
        made[np.arange(len(drafts))[:, None], drafts.edits] = 0.5
        return np.hstack([lemmas.features[drafts.lemma], made])

    def _inputs(self, rows: Ints, kept: Floats) -> csr_array:
        starts = np.arange(0, rows.size + 1, rows.shape[1], dtype=np.int32)
        return csr_array((kept.ravel(), rows.ravel(), starts), (len(rows), self._offsets[-1]))

    def _train(self, rows: Ints, dense: Floats, edits: Ints, drawn: Floats) -> None:
        random, size = np.random.default_rng(0), len(self._evidence.alphabet)
        steps = int(np.clip(_EPOCHS * drawn.sum() / _BATCH, _FEWEST_STEPS, _MOST_STEPS))
        shapes = [(n, _UNITS) for n in (self._offsets[-1], dense.shape[1], _UNITS)]
        adam = Adam([*shapes, (_UNITS, size), (_UNITS,), (size,)], steps, _RATE, _DECAY)
        self._weights, slopes = adam.weights, adam.slopes
        for weights, spread in zip(adam.weights, (0.05, 0.1, 0.09, 0.09), strict=False):
            weights[:] = random.normal(0, spread, weights.shape)
        views_kept, units_kept = (
            ((random.random((40 * _BATCH, len(shares))) > shares) / (1 - shares)).astype("f")
            for shares in (np.array([*_HIDDEN_SHARES.values()]), np.full(_UNITS, _UNITS_HIDDEN))
        )
        worth = (1 / drawn / _BATCH).astype(np.float32)
        for some in random.choice(len(edits), (steps, _BATCH), p=drawn / drawn.sum()):
            one, other = (slice(n, n + _BATCH) for n in random.integers(39 * _BATCH, size=2))
            inputs, own = self._inputs(rows[some], views_kept[one]), dense[some]
            first, both, log_p = self._forward(inputs, own, units_kept[other])
            error = np.exp(log_p.clip(-25))
            error[np.arange(_BATCH), edits[some]] -= 1
            error *= worth[some, None]
            back = error @ adam.weights[3].T
            second = back * (both > first)
            back += second @ adam.weights[2].T
            back *= (first > 0) * units_kept[other]
            found = inputs.T @ back, own.T @ back, first.T @ second, both.T @ error
            for slope, value in zip(slopes, (*found, second.sum(0), error.sum(0)), strict=True):
                slope[:] = value
            adam.step()

    def _forward(
        self, inputs: csr_array, dense: Floats, kept: Floats | float
    ) -> tuple[Floats, Floats, Floats]:
        by_view, by_dense, hidden, output, hidden_bias, output_bias = self._weights
        first = np.maximum(inputs @ by_view + dense @ by_dense, 0) * kept
        both = first + np.maximum(first @ hidden + hidden_bias, 0)
        scores = both @ output + output_bias
        scores -= scores.max(1, keepdims=True)
        return first, both, scores - np.log(np.exp(scores.clip(-40)).sum(1, keepdims=True))

    def next_edits(self, drafts: Drafts, lemmas: Lemmas) -> Floats:
        """For each draft, the log-probability of every edit."""
        rows = self._rows(drafts.views(lemmas))
        inputs = self._inputs(rows, np.ones(rows.shape, np.float32))
        return self._forward(inputs, self._dense(drafts, lemmas), 1.0)[2].clip(-12)

    def scores(self, lemmas: Lemmas, scripts: Sequence[str], of_lemma: Ints) -> Floats:
        """The log-probability of whole scripts."""
        totals = np.zeros(len(scripts))
        for drafts, edits in self._evidence.follow(scripts):
            log_p = self.next_edits(drafts.of(of_lemma), lemmas)
            totals[drafts.lemma] += np.where(edits < 0, -20, log_p[np.arange(len(edits)), edits])
        return totals


def _recurring(column: Ints) -> Ints:
    values, counts = np.unique(column, return_counts=True)
    recurring: Ints = values[counts >= min(2, counts.max())]
    return recurring
