"""Scores the words that were found in unspaced input: tokens, boundaries and the lexicon."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence, Set
from itertools import accumulate, islice, pairwise
from pathlib import Path

from learner.arrays import State
from learner.corpus.phrases import spaced_phrases
from learner.corpus.reader import read_lines, source_name
from learner.corpus.spelling import Spelling
from learner.engine import Learner
from learner.errors import InputError
from learner.evaluation.measures import Score

Words = tuple[str, ...]

_LINES_SAMPLED = 200


class WordScores:
    """A token is right if both its edges are. The edges of a phrase do not count as boundaries."""

    def __init__(self) -> None:
        self._tokens = self._boundaries = Score()
        self._gold_types: set[str] = set()
        self._found_types: set[str] = set()
        # Each stretch between two agreed boundaries that was parted otherwise: (found, gold).
        self.errors: Counter[tuple[Words, Words]] = Counter()

    def __bool__(self) -> bool:
        return bool(self._gold_types)

    def add(self, gold: Sequence[str], found: Sequence[str]) -> None:
        """Both spell the same phrase."""
        truth, guess = ([0, *accumulate(map(len, words))] for words in (gold, found))
        self._tokens = _plus(self._tokens, set(pairwise(truth)), set(pairwise(guess)))
        self._boundaries = _plus(self._boundaries, set(truth[1:-1]), set(guess[1:-1]))
        self._gold_types.update(gold)
        self._found_types.update(found)
        in_gold, in_found = ({end: n for n, end in enumerate(ends)} for ends in (truth, guess))
        for start, end in pairwise(sorted(in_gold.keys() & in_found.keys())):
            wanted = tuple(gold[in_gold[start] : in_gold[end]])
            if (given := tuple(found[in_found[start] : in_found[end]])) != wanted:
                self.errors[given, wanted] += 1

    @property
    def scores(self) -> dict[str, Score]:
        lexicon = _plus(Score(), self._gold_types, self._found_types)
        return {"tokens": self._tokens, "boundaries": self._boundaries, "lexicon": lexicon}


def _plus(score: Score, truth: Set[object], guess: Set[object]) -> Score:
    both = len(truth & guess)
    return Score(
        score.right + both, score.wrong + len(guess) - both, score.missed + len(truth) - both
    )


def holds_utterances(path: Path, encoding: str | None) -> bool:
    """Whether a gold file has spaced utterances, and not a word and its analysis on each line."""
    lines = list(islice(filter(None, map(str.strip, read_lines(path, encoding))), _LINES_SAMPLED))
    return 2 * sum("\t" in line for line in lines) <= len(lines)


def read_spaced(path: Path, spelling: Spelling, encoding: str | None) -> Iterator[Words]:
    """The phrases of a file of utterances whose spaces are their word boundaries."""
    for number, line in enumerate(read_lines(path, encoding), 1):
        try:
            yield from spaced_phrases(line, spelling)
        except InputError as error:
            raise InputError(f"{source_name(path)}, line {number}: {error}") from None


def evaluate_words(learner: Learner, gold: Sequence[Words], errors: int) -> State:
    scores, taught = WordScores(), set(learner.model.annotations.utterances)
    for words in gold:
        scores.add(words, learner.word_finder.find("".join(words)))
    worst = sorted(scores.errors.items(), key=lambda error: (-error[1], error[0]))[:errors]
    return {
        "utterances": len(gold),
        "taught": sum(words in taught for words in gold),
        **{
            f"word_{name}": {"precision": own.precision, "recall": own.recall, "f1": own.f1}
            for name, own in scores.scores.items()
        },
        "errors": [{"count": n, "learned": found, "gold": wanted} for (found, wanted), n in worst],
    }
