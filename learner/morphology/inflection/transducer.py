"""Makes forms by analogy with examples: two searches propose them, and a network ranks them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from math import log

import numpy as np

from learner.arrays import Floats, Ints
from learner.morphology.inflection.cells import Cell, Pair
from learner.morphology.inflection.edits import Notation, align, turned
from learner.morphology.inflection.evidence import Questions
from learner.morphology.inflection.network import Network, log_probabilities, shipped_networks
from learner.morphology.inflection.ranking import Ranking
from learner.morphology.inflection.search import Reading, Scores

_BEAM = 5
# The log-probabilities of a form that one search did not reach.
_UNREACHED = (-12.0, -12.0)
# These bound the memory of one search.
_LEMMAS_AT_ONCE, _CELLS_AT_ONCE = 250, 100

Question = tuple[str, Cell]


@dataclass(frozen=True)
class Candidates:
    """Forms with their scripts, the question that each answers, and a column of scores for each."""

    forms: list[tuple[str, str]]
    question: Ints
    scores: Floats


class Transducer:
    def __init__(self, pairs: Sequence[Pair], vowels: str) -> None:
        lemmas, forms, cells = zip(*pairs, strict=True)
        alignments = align([pair[:2] for pair in pairs])
        self.notation = Notation.of(forms, alignments, vowels)
        scripts = list(map(self.notation.edits, lemmas, forms, alignments))
        self.readings = [Reading(*facing(lemmas, scripts, end), cells, vowels) for end in (0, 1)]
        self.ranking = Ranking(pairs, scripts, vowels)
        self._size, self._cells = len(pairs), set(cells)

    def forms(self, asked: Sequence[Question], n: int = 1) -> list[dict[str, float]]:
        """For each lemma and cell, forms with their probabilities, the likeliest first."""
        of_edits, of_forms = shipped_networks()
        found: dict[Question, dict[str, float]] = {question: {} for question in asked}
        for batch in _batches(asked):
            candidates = self.candidates(batch, of_edits, max(n, _BEAM))
            features = self.features(batch, candidates)
            shares = np.exp(log_probabilities(of_forms, features, candidates.question))
            for place in np.argsort(-shares, kind="stable").tolist():
                question = batch[candidates.question[place]]
                found[question][candidates.forms[place][0]] = float(shares[place])
        return [found[question] for question in asked]

    def candidates(self, asked: Sequence[Question], weights: Network, width: int) -> Candidates:
        lemmas, cells = zip(*asked, strict=True)
        # By form: its script, and its scores in the reading from each end.
        found: list[dict[str, tuple[str, list[Scores]]]] = [{} for _ in asked]
        posed = []
        for end, reading in enumerate(self.readings):
            posed.append(Questions(reading.evidence, facing(lemmas, (), end)[0], cells))
            searched = reading.search(posed[-1], weights, width)
            for lemma, own, scripts in zip(lemmas, found, searched, strict=True):
                for script in sorted(scripts, key=lambda script: -scripts[script][1]):
                    forward = turned(script if end else turned(script))
                    if form := self.notation.spell(lemma, forward).strip():
                        scores = own.setdefault(form, (forward, [_UNREACHED] * 2))[1]
                        scores[end] = max(scores[end], scripts[script], key=lambda both: both[1])
        for lemma, own in zip(lemmas, found, strict=True):
            if not own:
                script = self.notation.edits(lemma, lemma, [(n, n) for n in range(len(lemma))])
                own[lemma] = script, [_UNREACHED] * 2
        question = np.repeat(np.arange(len(asked)), list(map(len, found)))
        forms = [(form, script) for own in found for form, (script, _) in own.items()]
        searched_scores = np.array([both for own in found for _, both in own.values()])
        rescored = [
            reading.network.scores(
                posed[end].lemmas, facing((), [script for _, script in forms], end)[1], question
            )
            for end, reading in enumerate(self.readings)
        ]
        return Candidates(forms, question, np.vstack([searched_scores.reshape(-1, 4).T, *rescored]))

    def features(self, asked: Sequence[Question], candidates: Candidates) -> Floats:
        """Each is measured against the other answers to the same question."""
        question, scores = candidates.question, candidates.scores.clip(-30)
        starts = np.flatnonzero(np.diff(question, prepend=-1))
        behind = scores - np.maximum.reduceat(scores, starts, axis=1)[:, question]
        own = self.ranking.features(asked, question, candidates.forms)
        own -= (np.add.reduceat(own, starts, axis=1) / np.bincount(question))[:, question]
        size = np.full(len(question), log(min(self._size, 1000) / 200) / 2)
        is_taught = np.array([cell in self._cells for _, cell in asked])[question]
        rows = behind / 5, behind * size / 5, np.exp(scores), scores[1:4:2] == _UNREACHED[1]
        return np.vstack([*rows, own.clip(-4, 4), size, is_taught], dtype=np.float32)


def facing(lemmas: Sequence[str], scripts: Sequence[str], end: int) -> tuple[list[str], list[str]]:
    """As they are read from the start, which is end 0, or from the finish."""
    if not end:
        return list(lemmas), list(scripts)
    return [lemma[::-1] for lemma in lemmas], list(map(turned, scripts))


def _batches(asked: Sequence[Question]) -> Iterator[list[Question]]:
    batch: list[Question] = []
    cells: set[Cell] = set()
    for question in sorted(dict.fromkeys(asked), key=lambda question: sorted(question[1])):
        if len(batch) == _LEMMAS_AT_ONCE or len(cells) > _CELLS_AT_ONCE:
            yield batch
            batch, cells = [], set()
        batch.append(question)
        cells.add(question[1])
    if batch:
        yield batch
