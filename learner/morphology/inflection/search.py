"""A beam search for the likeliest edits, reading each lemma from one end."""

from collections.abc import Sequence

import numpy as np

from learner.morphology.inflection.cells import Cell
from learner.morphology.inflection.drafts import STOPS, Drafts
from learner.morphology.inflection.evidence import Evidence, Questions
from learner.morphology.inflection.language_network import LanguageNetwork
from learner.morphology.inflection.network import Network, log_probabilities

# A draft is given up when it is this many nats behind the best of its lemma.
_BEHIND = 6.0
# With so many examples, the counts and the language's own network have an equal say.
_EVEN_AT = 450

# Log-probabilities by the counts, and by the counts and the language's network together.
Scores = tuple[float, float]


class Reading:
    """The examples as they look from one end: lemmas and scripts both face that way."""

    def __init__(
        self, lemmas: Sequence[str], scripts: Sequence[str], cells: Sequence[Cell], vowels: str
    ) -> None:
        self.evidence = Evidence(lemmas, scripts, cells, vowels)
        self.network = LanguageNetwork(self.evidence, lemmas, scripts, cells)
        self._share = min(len(lemmas) / (len(lemmas) + _EVEN_AT), 0.75)

    def search(self, questions: Questions, weights: Network, width: int) -> list[dict[str, Scores]]:
        """For each lemma, whole scripts."""
        evidence, size = self.evidence, len(questions.lemmas.lengths)
        found: list[dict[str, Scores]] = [{} for _ in range(size)]
        drafts, counted, scores = Drafts.start(size), np.zeros(size), np.zeros(size)
        best_finished = np.full(size, -np.inf)
        while len(drafts):
            own = self.network.next_edits(drafts, questions.lemmas)
            draft, edit, features = questions.options(drafts, np.exp(own))
            step = log_probabilities(weights, features, draft)
            counted = counted[draft] + step
            scores = scores[draft] + step + self._share * (own[draft, edit] - step)
            lemma = drafts.lemma[draft]
            # A draft that has written far more than any example may only finish.
            is_long = drafts.edits.shape[1] - drafts.place[draft] > evidence.longest + 10
            scores[is_long & (edit > STOPS)] = -np.inf
            best = best_finished.copy()
            np.maximum.at(best, lemma, scores)
            order = np.lexsort((-scores, lemma))
            rank = np.arange(len(order)) - np.searchsorted(lemma[order], lemma[order])
            kept = order[(rank < width) & (scores > best[lemma] - _BEHIND)[order]]
            drafts, stops = drafts.take(draft[kept]).then(edit[kept]), edit[kept] == STOPS
            for option, edits in zip(kept[stops].tolist(), drafts.edits[stops, 4:], strict=True):
                script = "".join(map(evidence.alphabet.__getitem__, edits))
                found[lemma[option]][script] = float(counted[option]), float(scores[option])
            np.maximum.at(best_finished, lemma[kept[stops]], scores[kept[stops]])
            drafts = drafts.take(np.flatnonzero(~stops))
            counted, scores = counted[kept[~stops]], scores[kept[~stops]]
        return found
