"""How a grammar scores against a gold file, and where it goes most wrong."""

from statistics import fmean

from learner.arrays import State
from learner.engine import Learner
from learner.evaluation.gold import Gold
from learner.evaluation.measures import (
    ONLINE_WINDOW,
    RuleScore,
    Score,
    boundary_score,
    closest,
    conflation_sets,
    family_score,
    online_penalty,
    rule_score,
    whole_word_rules,
)
from learner.grammar.hypothesis import cut_word


def evaluate(learner: Learner, gold: Gold, errors: int) -> State:
    words = list(gold.cuts or gold.lemmas)
    counts = {word: learner.model.store.frequency(word) for word in words}
    scores = _boundaries if gold.cuts else _families
    return {
        "words": len(words),
        "unseen": sum(not count for count in counts.values()),
        "unusable": len(gold.unusable),
        **scores(learner, gold, counts, errors),
    }


def _measures(score: Score) -> dict[str, float]:
    return {name: round(getattr(score, name), 2) for name in ("precision", "recall", "f1")}


def _rule_measures(score: RuleScore) -> dict[str, float]:
    return {name: round(getattr(score, name), 2) for name in ("count", "precision", "recall")}


def _boundaries(learner: Learner, gold: Gold, counts: dict[str, int], errors: int) -> State:
    guesses = dict(zip(counts, learner.boundaries(list(counts)), strict=True))
    penalty = {word: online_penalty(gold.cuts[word], guesses[word]) for word in counts}
    wrong = sorted(filter(penalty.get, counts), key=lambda w: (-penalty[w] * (counts[w] + 1), w))
    stored = learner.model.store.words
    # The recent tokens in their order; a word list has none, so its words stand in.
    heard = [
        stored[number] for number in learner.model.store.history.entries.tolist() if number >= 0
    ]
    penalties = [penalty[word] for word in heard if word in penalty] or list(penalty.values())
    return {
        "types": _measures(boundary_score(gold.cuts, guesses)),
        "tokens": _measures(boundary_score(gold.cuts, guesses, counts)),
        "rules": _rule_measures(rule_score(gold.cuts, learner.analyze_many(list(counts)))),
        "rules_if_whole": _rule_measures(whole_word_rules(gold.cuts)),
        "online": {
            "mean": round(fmean(penalties), 4),
            "last_window": round(fmean(penalties[-ONLINE_WINDOW:]), 4),
        },
        "errors": [
            {
                "word": word,
                "count": counts[word],
                "learned": cut_word(word, guesses[word]),
                "gold": cut_word(word, closest(gold.cuts[word], guesses[word])),
            }
            for word in wrong[:errors]
        ],
    }


def _families(learner: Learner, gold: Gold, counts: dict[str, int], errors: int) -> State:
    analyses = learner.analyze_many(list(counts))
    families = {word: analysis.family for word, analysis in zip(counts, analyses, strict=True)}
    sets = conflation_sets(gold.lemmas, families)
    fault = {word: len(truth ^ guess) / len(truth) for word, (truth, guess) in sets.items()}
    wrong = sorted(filter(fault.get, counts), key=lambda w: (-fault[w] * (counts[w] + 1), w))
    return {
        "families": _measures(family_score(gold.lemmas, families)),
        "errors": [
            {
                "word": word,
                "count": counts[word],
                "learned": sorted(sets[word][1]),
                "gold": sorted(sets[word][0]),
            }
            for word in wrong[:errors]
        ],
    }
