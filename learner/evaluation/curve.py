"""A learning curve: what the learner knows after each transcript, and how right it is."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace

from learner.corpus.speech import Transcript
from learner.engine import Learner
from learner.evaluation.acquisition import MIN_STEMS, AffixHistory
from learner.evaluation.measures import RuleScore, Score, boundary_score, online_penalty
from learner.events import Learned, Merged
from learner.grammar.hypothesis import Cuts, cuts_of, split_last_suffix

# Measures a learner at the end of a transcript, and gives more columns for the curve.
Probe = Callable[[Learner, Transcript], Mapping[str, object]]


@dataclass(frozen=True)
class Point:
    """The totals are those since the start; `months` is the child's age.

    The scores are None without gold. Those of cuts and rules are over the gold words heard so
    far, and `online_score` is the mean penalty of this transcript's tokens as they were heard.
    """

    transcript: str
    months: float | None
    utterances: int
    tokens: int
    words: int
    affixes: int
    precision: float | None = None
    recall: float | None = None
    f1: float | None = None
    online_score: float | None = None
    rules: int | None = None
    rule_precision: float | None = None
    rule_recall: float | None = None
    child: str = ""
    probed: Mapping[str, object] = field(default_factory=dict)


class LearningCurve:
    """Call it with each event of the stream, and `add_point` at the end of each transcript."""

    def __init__(
        self,
        learner: Learner,
        gold: Mapping[str, Sequence[Cuts]] | None,
        criterion: int = MIN_STEMS,
        probes: Sequence[Probe] = (),
        child: str = "",
    ) -> None:
        self.criterion = criterion
        self._probes, self._child, self._transcript = probes, child, Transcript("")
        self.points: list[Point] = []
        self.affixes = AffixHistory()
        # Whether anything has been learned since the last point.
        self.has_news = False
        self.learner = learner
        self._gold = gold or {}
        self._penalty = self._scored_tokens = 0
        self._score, self._rules = Score(), RuleScore()
        self._scored_words, self._version = 0, learner.model.store.version

    def __call__(self, event: Learned | Merged) -> None:
        batch = event.batch if isinstance(event, Learned) else None
        self.affixes.update(self.learner.model.store, len(self.points), batch)
        if not isinstance(event, Learned):
            return
        self.has_news = True
        store = self.learner.model.store
        for word, times in Counter(filter(self._gold.__contains__, event.batch.words)).items():
            guess = cuts_of(store.role_codes[store.index[word]])
            self._penalty += times * online_penalty(self._gold[word], guess)
            self._scored_tokens += times

    def score(self) -> Score | None:
        """The boundary score now, over the gold words heard so far; None if there are none."""
        store = self.learner.model.store
        if store.version != self._version:
            self._score, self._scored_words, self._version = Score(), 0, store.version
            self._rules = RuleScore()
        new = zip(
            store.words[self._scored_words :], store.role_codes[self._scored_words :], strict=True
        )
        guesses = {}
        for word, role_codes in new:
            if word in self._gold:
                guesses[word] = cuts_of(role_codes)
                self._rules.add(
                    split_last_suffix(word, role_codes)[0], self._gold[word], guesses[word]
                )
        old, more = self._score, boundary_score(self._gold, guesses)
        self._score = Score(
            old.right + more.right, old.wrong + more.wrong, old.missed + more.missed
        )
        self._scored_words = len(store)
        return self._score if any(word in store.index for word in self._gold) else None

    def add_point(self, transcript: Transcript) -> Point:
        online_score = self._penalty / self._scored_tokens if self._scored_tokens else None
        self._penalty = self._scored_tokens = 0
        self.has_news = False
        self._transcript = transcript
        return self._measure(online_score)

    def revise_last_point(self) -> Point:
        """Measure again, as after the last full round. What was heard stays as it was heard."""
        return self._measure(self.points.pop().online_score)

    def _measure(self, online_score: float | None) -> Point:
        totals, words = self.learner.model.store.totals, len(self.learner.model.store)
        transcript, affixes = self._transcript, self.affixes.count(self.criterion)
        point = Point(
            *(transcript.name, transcript.age, totals.utterances, totals.tokens, words, affixes),
            child=self._child,
            probed={
                column: value
                for probe in self._probes
                for column, value in probe(self.learner, transcript).items()
            },
        )
        if score := self.score():
            point = replace(
                point,
                precision=score.precision,
                recall=score.recall,
                f1=score.f1,
                online_score=online_score,
                rules=self._rules.count,
                rule_precision=self._rules.precision,
                rule_recall=self._rules.recall,
            )
        self.points.append(point)
        return point
