"""Boundary scores, the rule measure and online score of Ćavar et al., and the conflation score."""

from collections import defaultdict, deque
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import accumulate

from learner.analysis import Analysis
from learner.grammar.hypothesis import Cuts

ONLINE_WINDOW = 40
_UNMATCHED = 2


@dataclass(frozen=True)
class Score:
    """Right, wrong and missed items; the measures are percentages."""

    right: float = 0.0
    wrong: float = 0.0
    missed: float = 0.0

    @property
    def precision(self) -> float:
        return 100 * self.right / (self.right + self.wrong) if self.right else 0.0

    @property
    def recall(self) -> float:
        return 100 * self.right / (self.right + self.missed) if self.right else 0.0

    @property
    def f1(self) -> float:
        return 200 * self.right / (2 * self.right + self.wrong + self.missed) if self.right else 0.0


def closest(analyses: Sequence[Cuts], guess: Cuts) -> Cuts:
    """The gold analysis that differs least from the guess; among equals, the one with most cuts."""
    return min(analyses, key=lambda truth: (len(set(truth) ^ set(guess)), -len(truth)))


def boundary_score(
    gold: Mapping[str, Sequence[Cuts]],
    guesses: Mapping[str, Cuts],
    counts: Mapping[str, int] | None = None,
) -> Score:
    """Over the guessed words: by type or, with their counts, by token."""
    right = wrong = missed = 0
    for word, guess in guesses.items():
        truth = closest(gold[word], guess)
        times = 1 if counts is None else counts[word]
        both = len(set(truth) & set(guess))
        right += times * both
        wrong += times * (len(guess) - both)
        missed += times * (len(truth) - both)
    return Score(right, wrong, missed)


class RuleScore:
    """A rule is a stem with the gold words that were given that stem. It is precise if none of
    them has a wrong cut, and complete if none lacks a cut.
    """

    def __init__(self) -> None:
        self._stems: set[str] = set()
        self._with_wrong_cut: set[str] = set()
        self._with_missed_cut: set[str] = set()

    def add(self, stem: str, analyses: Sequence[Cuts], guess: Cuts) -> None:
        truth = set(closest(analyses, guess))
        self._stems.add(stem)
        if not truth.issuperset(guess):
            self._with_wrong_cut.add(stem)
        if not truth.issubset(guess):
            self._with_missed_cut.add(stem)

    @property
    def count(self) -> int:
        return len(self._stems)

    @property
    def precision(self) -> float:
        return self._share_without(self._with_wrong_cut)

    @property
    def recall(self) -> float:
        return self._share_without(self._with_missed_cut)

    def _share_without(self, faulty: set[str]) -> float:
        return 100 * (1 - len(faulty) / self.count) if self.count else 0.0


def rule_score(gold: Mapping[str, Sequence[Cuts]], found: Iterable[Analysis]) -> RuleScore:
    score = RuleScore()
    for analysis in found:
        cuts = tuple(accumulate(map(len, analysis.morphs[:-1])))
        score.add(analysis.stem, gold[analysis.word], cuts)
    return score


def whole_word_rules(gold: Mapping[str, Sequence[Cuts]]) -> RuleScore:
    """What a learner gets for cutting nothing."""
    score = RuleScore()
    for word, analyses in gold.items():
        score.add(word, analyses, ())
    return score


@lru_cache(maxsize=4096)
def boundary_distance(truth: Cuts, guess: Cuts) -> int:
    """A point for each letter between paired cuts, two for each cut left over; the least total."""
    row = [_UNMATCHED * number for number in range(len(guess) + 1)]
    for cut in truth:
        above, row = row, [row[0] + _UNMATCHED]
        for number, other in enumerate(guess):
            paired = above[number] + abs(cut - other)
            row.append(min(paired, above[number + 1] + _UNMATCHED, row[number] + _UNMATCHED))
    return row[-1]


def online_penalty(analyses: Sequence[Cuts], guess: Cuts) -> int:
    return min(boundary_distance(truth, guess) for truth in analyses)


class OnlineScore:
    """The mean penalty of the last 40 words. Lower is better."""

    def __init__(self) -> None:
        self._window: deque[int] = deque(maxlen=ONLINE_WINDOW)

    def add(self, analyses: Sequence[Cuts], guess: Cuts) -> None:
        self._window.append(online_penalty(analyses, guess))

    @property
    def value(self) -> float | None:
        return sum(self._window) / len(self._window) if self._window else None


def conflation_sets(
    lemmas: Mapping[str, set[str]], families: Mapping[str, str]
) -> dict[str, tuple[set[str], set[str]]]:
    """For each word, the words that share a lemma with it and those that share its family."""
    by_lemma, by_family = defaultdict(set), defaultdict(set)
    for word, own in lemmas.items():
        by_family[families[word]].add(word)
        for lemma in own:
            by_lemma[lemma].add(word)
    return {
        word: ({other for lemma in own for other in by_lemma[lemma]}, by_family[families[word]])
        for word, own in lemmas.items()
    }


def family_score(lemmas: Mapping[str, set[str]], families: Mapping[str, str]) -> Score:
    """Conflation sets as Schone and Jurafsky (2000) score them."""
    right = wrong = missed = 0.0
    for truth, guess in conflation_sets(lemmas, families).values():
        both = len(guess & truth)
        right += both / len(truth)
        wrong += (len(guess) - both) / len(truth)
        missed += (len(truth) - both) / len(truth)
    return Score(right, wrong, missed)
