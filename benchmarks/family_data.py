"""Lexicons with lemma gold, for fitting the family weights and for scoring them."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from benchmarks.made_up import SHAPES, language
from benchmarks.structure_data import learned, track_input, track_lemmas
from learner.arrays import Flags, Floats, Ints, State
from learner.corpus.batch import Batch
from learner.evaluation.measures import conflation_sets, family_score
from learner.model import Model
from learner.tasks.families import cluster, related
from learner.tasks.families.evidence import Evidence

TREEBANKS = tuple(f"{code}-ud" for code in "spa est tur eus pol deu heb hun lit gle".split())  # noqa: SIM905
TRACKS = (*TREEBANKS, "childes", "lat")
# These two have no sister language here, and far more gold than a treebank.
TRACK_WEIGHTS = {"childes": 3.0, "lat": 2.0}
SHORT_TEXT = 3000


@dataclass
class Sample:
    """`weight` is its say in the fit. Only a whole track is scored."""

    track: str
    weight: float
    is_whole: bool
    model: Model
    lemmas: dict[str, set[str]]

    def __post_init__(self) -> None:
        self.evidence = Evidence(self.model)
        places = {word: place for place, word in enumerate(self.evidence.words)}
        self.lemmas = {w: own for w, own in self.lemmas.items() if w in places}
        sets = conflation_sets(self.lemmas, {word: word for word in self.lemmas})
        # As in the score, a word in a small family counts for more; one without gold for nothing.
        self.worth: Floats = np.array([1 / len(sets[w][0]) if w in sets else 0 for w in places])
        pairs = (places[w] * len(places) + places[v] for w in sets for v in sets[w][0])
        self._related = np.sort(np.fromiter(pairs, np.int64))

    def are_related(self, one: Ints, other: Ints) -> Flags:
        pairs = one.astype(np.int64) * len(self.worth) + other
        found: Flags = self._related.take(self._related.searchsorted(pairs), mode="clip") == pairs
        return found

    def f1(self, weights: State) -> float:
        families = map(str, cluster(self.evidence, related(self.evidence, weights)))
        return family_score(self.lemmas, dict(zip(self.evidence.words, families, strict=True))).f1


def first_words(batches: list[Batch], count: int) -> Iterator[Batch]:
    for batch in batches:
        if count > 0:
            yield batch.split(count)[0]
        count -= len(batch.words)


def as_word_list(batches: list[Batch]) -> list[Batch]:
    return [Batch(batch.words, counts=[1] * len(batch.words)) for batch in batches]


def samples() -> Iterator[Sample]:
    """Short texts and word lists too, so that the weights serve them as well."""
    for track in TRACKS:
        text, weight = track_input(track), TRACK_WEIGHTS.get(track, 1.0)
        short = list(first_words(text, SHORT_TEXT))
        for batches, share in ((text, 1.0), (as_word_list(text), 0.15), (short, 0.08)):
            yield Sample(track, weight * share, batches is text, _cut(batches), track_lemmas(track))
    for seed, shape in enumerate(SHAPES * 2):
        text, lemmas = language(shape, seed)
        batches = [Batch(list(lemmas), counts=[1] * len(lemmas))] if seed % 2 else text
        yield Sample("made up", 0.01 * len(lemmas) ** 0.3, False, _cut(batches), lemmas)


def _cut(batches: list[Batch]) -> Model:
    return learned(batches, off=("categories", "families")).model
