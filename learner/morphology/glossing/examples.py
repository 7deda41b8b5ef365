"""Which of a word's candidates a person's analysis makes right, for fitting."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from learner.arrays import Floats
from learner.morphology.glossing.candidates import Reading
from learner.morphology.glossing.network import Choices
from learner.morphology.taught.entries import Piece, folded


class Example(NamedTuple):
    """One choice: a row of features for each candidate, and which candidates are right."""

    names: tuple[str, ...]
    features: Floats
    right: list[bool]


def gathered(examples: Sequence[Example]) -> Choices:
    """Those that have the features of the first."""
    alike = [own for own in examples if own.names == examples[0].names]
    features = np.concatenate([own.features for own in alike])
    right = np.concatenate([own.right for own in alike]).astype(np.float32)
    return Choices(alike[0].names, features, right, np.array([len(own.right) for own in alike]))


def rightness(readings: Sequence[Reading], gold: Sequence[Piece]) -> list[bool]:
    """The candidates that come closest, if any has the right glosses. A root without a gloss
    stands for any, unless another candidate has that too."""
    merits = [_merit(reading.pieces, gold) for reading in readings]
    best = max(merits)
    return [merit == best and merit[0] for merit in merits]


def _merit(pieces: Sequence[Piece], gold: Sequence[Piece]) -> tuple[bool, bool, bool]:
    if len(pieces) != len(gold):
        return False, False, False
    is_whole = has_forms = True
    for (own, letters, _), (wanted, wanted_letters, _) in zip(pieces, gold, strict=True):
        is_same = folded(own.form) == folded(wanted.form)
        has_forms &= is_same
        if not wanted.gloss and not is_same:
            return False, False, False
        if wanted.gloss and own.gloss != wanted.gloss:
            slack = abs(len(letters) - len(wanted_letters))
            is_new = not own.gloss and (slack < 2 if own.is_open else is_same)
            if not is_new or (own.is_open and wanted.is_open and own.slot != wanted.slot):
                return False, False, False
            is_whole = False
    return True, is_whole, has_forms
