"""The order of acquisition of one learner, with intervals, beside the order that Brown found."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass, field
from math import inf, isfinite
from statistics import median_low

import numpy as np

from learner.evaluation.acquisition import AffixHistory, Course, examples
from learner.evaluation.curve import LearningCurve
from learner.study.irregulars import Tolerance
from learner.study.naming import MorphemeNames

# Brown (1973): the mean rank, among his fourteen morphemes, of those that are suffixes or clitics.
BROWN = {"PRESP": 1, "PL": 4, "POSS": 6, "PAST": 9, "3S": 10, "cop.be": 13, "aux.be": 14}
# With no %mor tier, these spellings are taken for their commonest morpheme.
_BROWN_SPELLINGS = {"-ing": "PRESP", "-s": "PL", "-ed": "PAST"}
_LEAST_RANKED = 3

Interval = tuple[float, float]


@dataclass
class Morpheme:
    """`others` holds its course in each resampled run, or None where it was never cut off."""

    course: Course
    gloss: str
    examples: list[str]
    brown_rank: int | None = None
    others: list[Course | None] = field(default_factory=list)
    # After each transcript.
    tolerance: list[Tolerance | None] = field(default_factory=list)

    def times(self, unit: str) -> list[float]:
        """In `tokens`, `words` or `sample`: in the real run, then in each other; or infinity."""
        moments = (course and course.since for course in (self.course, *self.others))
        return [getattr(moment, unit) if moment else inf for moment in moments]

    def interval(self, unit: str) -> Interval | None:
        """A resample lacks rare words and is slow, so the times are centred on the real one."""
        real, *others = self.times(unit)
        middle = median_low(others or [inf])
        scale = real / middle if isfinite(middle) else 1.0
        return interval([real, *(round(t * scale) if isfinite(t) else t for t in others)])

    def stem_interval(self, sample: int) -> Interval | None:
        """Centred on the real count, like the times."""
        real, others = self.course.stems[sample], [c.stems[sample] if c else 0 for c in self.others]
        shift = real - median_low(others or [real])
        return interval([real, *(max(stems + shift, 0) for stems in others)])


@dataclass
class Order:
    """`morphemes` holds the acquired ones, earliest first."""

    child: str
    speaker: str
    curve: LearningCurve
    morphemes: list[Morpheme]
    # Those of Brown's morphemes that the learner cuts off too few stems.
    unacquired: list[Morpheme]

    @classmethod
    def of(
        cls,
        child: str,
        speaker: str,
        curve: LearningCurve,
        names: MorphemeNames,
        others: Sequence[AffixHistory] = (),
        *,
        is_english: bool,
    ) -> Order:
        counting = len(curve.points), curve.criterion, names
        by_name = [{each.affix: each for each in other.courses(*counting)} for other in others]
        order, ranked = cls(child, speaker, curve, [], []), set()
        for course in curve.affixes.courses(*counting):
            gloss = names.sense(course.affix)[1]
            morpheme = Morpheme(course, gloss, examples(course, curve.learner.model.store))
            morpheme.others = [other.get(course.affix) for other in by_name]
            known = gloss if names.has_tier else _BROWN_SPELLINGS.get(course.affix, "")
            if is_english and known in BROWN and known not in ranked:
                morpheme.brown_rank = BROWN[known]
                ranked.add(known)
            if course.since:
                order.morphemes.append(morpheme)
            elif morpheme.brown_rank:
                order.unacquired.append(morpheme)
        return order

    def months(self, sample: float) -> float | None:
        """The child's age during a transcript. The last full pass counts as the last one."""
        points = self.curve.points
        return points[min(int(sample), len(points) - 1)].months if isfinite(sample) else inf

    def months_after(self, tokens: float) -> float | None:
        """The child's age when so many tokens had been heard."""
        sample = bisect_left([point.tokens for point in self.curve.points], tokens)
        return self.months(sample if isfinite(tokens) else inf)

    def brown_correlation(self) -> tuple[float, int, Interval | None] | None:
        """Spearman's rho, the number of morphemes and the interval. The unacquired tie last."""
        from scipy.stats import spearmanr

        if sum(bool(each.brown_rank) for each in self.morphemes) < _LEAST_RANKED:
            return None
        ranked = [each for each in self.morphemes + self.unacquired if each.brown_rank]
        ranks = np.array([each.brown_rank for each in ranked])
        runs = np.array([each.times("tokens") for each in ranked]).T
        rhos = [float(spearmanr(ranks, run)[0]) if len(set(run)) > 1 else 0.0 for run in runs]
        return rhos[0], len(ranked), interval(rhos)


def interval(values: Sequence[float]) -> Interval | None:
    """The middle 95% of the resampled runs, widened to hold the real run, which comes first."""
    if len(values) < 2:
        return None
    others = sorted(values[1:])
    beyond = int(0.025 * len(others))
    return min(others[beyond], values[0]), max(others[-1 - beyond], values[0])
