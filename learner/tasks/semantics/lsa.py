"""Semantic vectors: Schone and Jurafsky (2000), sections 3.3 and 3.4.1."""

import numpy as np

from learner.arrays import Floats, Ints
from learner.grammar.meanings import MIN_COUNT
from learner.kernels.numbering import count_windows
from learner.threads import in_threads

MAX_VECTORS = 20_000
WINDOW = 50
_CORE_WORDS = 1000
_DIMENSIONS = 300
_RANDOM_WORDS = 200
_ROWS_AT_ONCE = 500
# A word's row is counted from at most this many of its tokens, evenly spread.
_TOKENS_PER_ROW = 200


def frequent_words(tokens: Ints) -> Ints:
    """The words that get a vector, commonest first."""
    counts = np.bincount(tokens)
    frequent = np.flatnonzero(counts >= MIN_COUNT)
    return frequent[np.argsort(-counts[frequent], kind="stable")[:MAX_VECTORS]]


class Neighbours:
    """Rows of the N × 2N matrix: the N − 1 commonest words and a catch-all, before and after."""

    def __init__(self, tokens: Ints, words: Ints) -> None:
        self.size = min(_CORE_WORDS, len(words) + 1)
        ranks = np.full(int(tokens.max()) + 1, len(words), np.int16)
        ranks[words] = np.arange(len(words))
        ranked = ranks[tokens]
        self._places = np.argsort(ranked, kind="stable")
        self._bounds = np.append(0, np.cumsum(np.bincount(ranked)))
        columns = np.minimum(ranked, self.size - 1)
        # Never 0, so that every cell has an expected count.
        self._shares = np.tile(np.bincount(columns, minlength=self.size).clip(1) / len(tokens), 2)
        self._columns = np.pad(columns, WINDOW, constant_values=self.size - 1).astype(np.int16).data

    def counts(self, start: int, stop: int) -> Floats:
        rows = np.zeros((stop - start, 2, self.size), np.int32)
        bounds = self._bounds[start : stop + 1].data
        count_windows(self._columns, self._places.data, bounds, _TOKENS_PER_ROW, WINDOW, rows.data)
        return rows.reshape(len(rows), -1).astype(np.float32)

    def z_scores(self, start: int, stop: int) -> Floats:
        """(observed − expected) ÷ √expected."""
        rows = self.counts(start, stop)
        root = np.sqrt(rows.sum(axis=1, keepdims=True) / 2) * np.sqrt(self._shares, dtype="f")
        rows /= root
        rows -= root
        return rows


def semantic_vectors(tokens: Ints, words: Ints) -> Ints:
    """A vector for each word. Only its direction matters, so a byte a dimension is enough."""
    neighbours = Neighbours(tokens, words)
    core = neighbours.z_scores(0, neighbours.size - 1)
    directions = _directions(core)

    def folded_in(start: int) -> Ints:
        stop = min(start + _ROWS_AT_ONCE, len(words))
        return _as_bytes(neighbours.z_scores(start, stop) @ directions)

    others = in_threads(folded_in, range(len(core), len(words), _ROWS_AT_ONCE))
    return np.concatenate([_as_bytes(core @ directions), *others])


def chance_cosines(units: Floats) -> tuple[Floats, Floats]:
    """The mean and deviation of each word's cosine with 200 other words, chosen at random."""
    size = min(_RANDOM_WORDS, len(units))
    sample = np.random.default_rng(0).choice(len(units), size, replace=False)
    cosines = units @ units[sample].T
    cosines[sample, np.arange(size)] = 0
    others = np.full(len(units), size, np.float32)
    others[sample] -= 1
    mean = cosines.sum(axis=1) / others
    variance = np.einsum("ij,ij->i", cosines, cosines) / others - mean**2
    return mean, np.sqrt(variance.clip(1e-6))


def _directions(matrix: Floats) -> Floats:
    """The leading right singular vectors, by a randomised SVD (Halko et al. 2011)."""
    gram = matrix @ matrix.T
    reference = np.random.default_rng(0).standard_normal((len(gram), _DIMENSIONS + 20), np.float32)
    for _ in range(2):
        reference = np.linalg.qr(gram @ reference)[0]
    squares, rotation = np.linalg.eigh(reference.T @ gram @ reference)
    kept = np.flatnonzero(squares > 1e-6 * squares[-1])[::-1][:_DIMENSIONS]
    directions: Floats = matrix.T @ (reference @ rotation[:, kept] / np.sqrt(squares[kept]))
    return directions


def _as_bytes(vectors: Floats) -> Ints:
    largest = np.abs(vectors).max(axis=1, keepdims=True, initial=1e-9)
    scaled: Ints = np.rint(vectors * (127 / largest)).astype(np.int8)
    return scaled
