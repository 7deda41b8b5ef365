"""What the first beliefs about all pairs say of each one, so that a language's habits count."""

import numpy as np

from learner.arrays import Floats, Ints
from learner.tasks.families.pairs import Pairs
from learner.tasks.families.partings import Cues, mean_of_others


def _sum_and_best(size: int, one: Ints, other: Ints, belief: Floats) -> tuple[Floats, Floats]:
    ends, twice = np.append(one, other), np.tile(belief, 2)
    best = np.zeros(size, np.float32)
    np.maximum.at(best, ends, twice)
    return np.bincount(ends, twice, size).astype(np.float32), best


def at_one_end(pairs: Pairs, belief: Floats, words: int, all_beliefs: float) -> Cues:
    partings, first, second = pairs.partings, pairs.first, pairs.second
    total, best = _sum_and_best(len(partings), first, second, belief)
    by_ending = np.log(mean_of_others(partings.ending, best) + 0.02)
    rule_total = np.bincount(pairs.rule, belief).astype(np.float32)[pairs.rule] - belief
    return {
        "rule_belief": np.log(mean_of_others(pairs.rule, belief) + 0.02),
        "plain_rule_belief": np.log(mean_of_others(pairs.plain_rule, belief) + 0.02),
        "rule_total": np.log((rule_total + 0.3) / words + 1e-4),
        "alternation_belief": np.log(mean_of_others(pairs.alternation, belief) + 0.02),
        "stem_belief": np.log(mean_of_others(partings.stem[first], belief, 1) + 0.02),
        "first_ending_belief": by_ending[first],
        "second_ending_belief": by_ending[second],
        "first_sisters": np.log1p(total[first] - belief),
        "second_sisters": np.log1p(total[second] - belief),
        "first_best_sister": best[first],
        "second_best_sister": best[second],
        "end_share": np.full(len(pairs), belief.sum() / all_beliefs, np.float32),
    }


def at_both_ends(one: Ints, other: Ints, belief: Floats, words: int) -> Cues:
    total, best = _sum_and_best(words, one, other, belief)
    return {
        "first_relatives": np.log1p(total[one] - belief),
        "second_relatives": np.log1p(total[other] - belief),
        "first_best_relative": best[one],
        "second_best_relative": best[other],
    }
