"""Chooses a unigram tokenizer's pieces and scores, so that it finds the learner's boundaries.

The vocabulary is pruned as in SentencePiece (Kudo 2018), but over guided paths, which gain by
ending a piece at a boundary and lose by ending one elsewhere. A perceptron then moves the scores
until the best path is the guided one without that help.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import accumulate

import numpy as np
from numpy.typing import NDArray

from learner.arrays import Floats, Ints

Bools = NDArray[np.bool_]
# What a path gains by ending a piece at a boundary, and by ending one elsewhere.
_Guide = tuple[float, float]

_LONGEST_PIECE = 16
# The strict guide finds the morphs, and the lenient one the runs of morphs that are worth a piece.
_STRICT, _LENIENT, _STRICT_SHARE = (14.0, -2.0), (3.0, -4.0), 0.7
# A larger gain finds more of the boundaries, and takes more tokens for a word.
_FINAL = (2.0, -8.0)
# A string that is in fewer words says little about new ones.
_FEWEST_WORDS = 3
_SHARE_KEPT = 0.8
_PASSES, _STEP, _DAMPING = 30, 0.5, 3
_NEVER = -1e6


class _Lattice:
    """Every way to part some words. The words are sorted longest first."""

    def __init__(self, analyses: Sequence[Sequence[str]]) -> None:
        words = ["".join(morphs) for morphs in analyses]
        numbers: dict[str, int] = {}
        # For each end, and each word that reaches it, the pieces of length 1, 2, … that end there.
        self.ending: list[Ints] = []
        for end in range(1, len(words[0]) + 1):
            words = [word for word in words if len(word) >= end]
            starts = range(end - 1, max(0, end - _LONGEST_PIECE) - 1, -1)
            found = [numbers.setdefault(w[s:end], len(numbers)) for w in words for s in starts]
            self.ending.append(np.array(found, np.int32).reshape(len(words), -1))
        self.pieces = list(numbers)
        self.is_boundary = [np.zeros(len(pieces), bool) for pieces in self.ending]
        for row, morphs in enumerate(analyses):
            for end in accumulate(map(len, morphs)):
                self.is_boundary[end - 1][row] = True

    def occurrences(self, weights: Floats) -> Floats:
        pieces = np.concatenate([each.ravel() for each in self.ending])
        times = [weights[: len(each)].repeat(each.shape[1]) for each in self.ending]
        return np.bincount(pieces, np.concatenate(times)).astype(float)

    def as_morph(self, weights: Floats) -> Floats:
        """How often each piece runs from one boundary to the next."""
        return self.uses(np.zeros(len(self.pieces)), weights, (1, -1))

    def uses(self, scores: Floats, weights: Floats, guide: _Guide = (0, 0)) -> Floats:
        """How often each piece is on a word's best path."""
        best = np.zeros((len(weights), len(self.ending) + 1))
        choices = []
        for end, pieces in enumerate(self.ending, 1):
            rows, width = pieces.shape
            paths = best[:rows, end - width : end][:, ::-1] + scores[pieces]
            choices.append(paths.argmax(1))
            best[:rows, end] = paths[np.arange(rows), choices[-1]] + np.where(
                self.is_boundary[end - 1], *guide
            )
        used, times = [], []
        at = np.zeros(len(weights), np.int64)
        for end in range(len(self.ending), 0, -1):
            pieces, choice = self.ending[end - 1], choices[end - 1]
            at[len(self.ending[end]) if end < len(self.ending) else 0 : len(pieces)] = end
            here = np.flatnonzero(at == end)
            used.append(pieces[here, choice[here]])
            times.append(weights[here])
            at[here] -= choice[here] + 1
        uses = np.bincount(np.concatenate(used), np.concatenate(times), len(self.pieces))
        return uses.astype(float)


def fit_vocabulary(
    analyses: Sequence[Sequence[str]], weights: Sequence[float], size: int
) -> dict[str, float]:
    """All single characters and `size` longer pieces, if the words have so many, with scores."""
    order = sorted(range(len(analyses)), key=lambda row: -sum(map(len, analyses[row])))
    if not order:
        return {}
    lattice, weight = _Lattice([analyses[row] for row in order]), np.array(weights)[order]
    is_letter = np.array([len(piece) == 1 for piece in lattice.pieces])
    occurrences = lattice.occurrences(weight)
    uses, kept = occurrences, is_letter | (occurrences >= _FEWEST_WORDS)
    while True:
        scores = _log_shares(uses, kept)
        uses = _STRICT_SHARE * lattice.uses(scores, weight, _STRICT)
        uses += (1 - _STRICT_SHARE) * lattice.uses(scores, weight, _LENIENT)
        kept &= is_letter | (uses > 0)
        if (count := np.count_nonzero(kept & ~is_letter)) <= size:
            break
        kept = is_letter | _most(uses, kept & ~is_letter, max(size, int(count * _SHARE_KEPT)))
    scores = _trained(lattice, _log_shares(uses, kept), weight, _FINAL)
    if count < size:
        # The rarer morphs fill the room that is left, and after them any strings.
        as_morph = lattice.as_morph(weight)
        more = _most(as_morph + occurrences / (1 + occurrences.max()), ~kept, size - int(count))
        scores[more] = np.log((as_morph[more] + 0.01) / uses.sum())
        kept |= more
        has_every_morph = kept[as_morph > 0].all()
        scores = _trained(lattice, scores, weight, _STRICT if has_every_morph else _FINAL)
    return {lattice.pieces[n]: round(float(scores[n]), 4) for n in np.flatnonzero(kept).tolist()}


def _most(values: Floats, among: Bools, count: int) -> Bools:
    numbers, chosen = np.flatnonzero(among), np.zeros(len(values), bool)
    chosen[numbers[np.argsort(-values[numbers], kind="stable")[:count]]] = True
    return chosen


def _log_shares(uses: Floats, kept: Bools) -> Floats:
    return np.where(kept, np.log((uses + 0.1) / uses.sum()), _NEVER)


def _trained(lattice: _Lattice, scores: Floats, weights: Floats, guide: _Guide) -> Floats:
    """The mean of the later passes' scores."""
    total = np.zeros(len(scores))
    for number in range(_PASSES):
        wanted, found = lattice.uses(scores, weights, guide), lattice.uses(scores, weights)
        step = _STEP * (wanted - found) / (np.maximum(wanted, found) + _DAMPING)
        scores = np.minimum(scores + step, -0.01)
        total += scores * (number >= _PASSES // 2)
    return total / (_PASSES - _PASSES // 2)
