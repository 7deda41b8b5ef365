"""What the semantic check found: a vector for each frequent word, and its pairs of variants."""

from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar

import numpy as np

from learner.arrays import Floats, Ints, State, unjoin_words
from learner.grammar.signatures import NULL_AFFIX

# A word with fewer tokens on the tape gets no vector.
MIN_COUNT = 10
_PAIRS_AT_ONCE = 2000


@dataclass(frozen=True, slots=True)
class Comparison:
    """None stands for no evidence: a word is too rare, or no rule relates the two."""

    ncs: float | None = None
    probability: float | None = None
    rule: str | None = None


def unit_vectors(vectors: Ints) -> Floats:
    units = vectors.astype(np.float32)
    units /= np.sqrt(np.einsum("ij,ij->i", units, units)).clip(1)[:, None]
    return units


class Meanings:
    """Rows are places in its own list of words.

    `suffix` and `prefix` are tables of pairs: the rows `first` and `second`, the letters that
    they have `shared`, and their `probability`.
    """

    task: ClassVar[str] = "semantics"

    def __init__(self, state: State) -> None:
        self.state = state

    @cached_property
    def words(self) -> list[str]:
        return unjoin_words(self.state["words"])

    @cached_property
    def row(self) -> dict[str, int]:
        return dict(zip(self.words, range(len(self.words)), strict=True))

    def ncs(self, first: Ints, second: Ints) -> Floats:
        """The normalised cosine score: the lesser of the cosine's z-scores for the two words."""
        vectors, mean, deviation = (self.state[key] for key in ("vectors", "mean", "deviation"))
        cosines = np.empty(len(first))
        for start in range(0, len(first), _PAIRS_AT_ONCE):
            some = slice(start, start + _PAIRS_AT_ONCE)
            one, other = unit_vectors(vectors[first[some]]), unit_vectors(vectors[second[some]])
            cosines[some] = np.einsum("ij,ij->i", one, other)
        scores: Floats = np.minimum(*((cosines - mean[n]) / deviation[n] for n in (first, second)))
        return scores

    def compare(self, word: str, other: str) -> Comparison:
        if word not in self.row or other not in self.row:
            return Comparison()
        one, two = self.row[word], self.row[other]
        ncs = round(float(self.ncs(np.array([one]), np.array([two]))[0]), 4)
        found = [Comparison(ncs)]
        for mode in ("suffix", "prefix"):
            pairs = self.state[mode]
            first, second = pairs["first"], pairs["second"]
            same = ((first == one) & (second == two)) | ((first == two) & (second == one))
            for pair in np.flatnonzero(same).tolist():
                stem = int(pairs["shared"][pair])
                affixes = [w[stem:] if mode == "suffix" else w[:-stem] for w in (word, other)]
                form = "{}" if mode == "suffix" else "{}-"
                rule = "/".join(form.format(affix) if affix else NULL_AFFIX for affix in affixes)
                found.append(Comparison(ncs, round(float(pairs["probability"][pair]), 4), rule))
        return max(found, key=lambda c: -1 if c.probability is None else c.probability)

    @cached_property
    def _lengths(self) -> Ints:
        return np.fromiter(map(len, self.words), np.int32, len(self.words))

    @cached_property
    def _starts(self) -> Ints:
        return np.cumsum(self._lengths + 1) - self._lengths - 1

    @cached_property
    def _evidence(self) -> Floats:
        evidence = np.full((4, int(self._lengths.sum()) + len(self.words)), np.nan, np.float32)
        for mode in ("suffix", "prefix"):
            pairs = self.state[mode]
            shared = pairs["shared"].astype(np.int32)
            for own, other in (("first", "second"), ("second", "first")):
                rows, is_base = pairs[own], self._lengths[pairs[other]] == shared
                offsets = shared if mode == "suffix" else self._lengths[rows] - shared
                kinds = np.where(is_base, 0, 1) + (0 if mode == "suffix" else 2)
                np.fmax.at(evidence, (kinds, self._starts[rows] + offsets), pairs["probability"])
        return evidence

    def evidence(self, rows: Ints, offsets: Ints) -> Floats:
        """Pr(true) at cuts of words, NaN with no pair. Four rows: the pair is the word and its
        left side; the best with another ending of that side; and the same two for its right side.
        """
        return self._evidence[:, self._starts[rows] + offsets]

    @cached_property
    def _usage(self) -> Floats:
        scores = np.full((2, int(self._lengths.sum()) + len(self.words)), np.nan, np.float32)
        if pairs := self.state.get("usage"):
            scores[pairs["side"], self._starts[pairs["row"]] + pairs["cut"]] = pairs["score"]
        return scores

    def usage(self, rows: Ints, offsets: Ints) -> Floats:
        """For the left side as the stem, and for the right; see `tasks.semantics.usage`."""
        return self._usage[:, self._starts[rows] + offsets]
