"""Word families: weigh the evidence for each pair of variants, then cluster the words."""

import json
from functools import cache
from importlib.resources import files

import numpy as np

from learner.arrays import Floats, Ints, State, join_words, sigmoid
from learner.grammar.grammar import Grammar, Outcome
from learner.grammar.store import Store
from learner.settings import Settings
from learner.tasks.families.cues import Cues, PairCues
from learner.tasks.families.linkage import link
from learner.tasks.variants import Variants

WEIGHTS_FILE = "weights.json"
# The mean probability between two groups of words at which they become one family.
THRESHOLD = 0.42
_MEANING_WEIGHT = 0.8
_NEGLIGIBLE = 0.03
_PAIRS_AT_ONCE = 8192
# In the choice of a name, a word e times as common counts as this many letters shorter.
_LETTERS_PER_LOG_COUNT = 0.3


def run(grammar: Grammar, settings: Settings) -> Outcome:
    store, pairs = grammar.store, PairCues(grammar)
    variants = pairs.variants
    probability = related(pairs.all(), _shipped_weights()) if len(variants) else np.zeros(0)
    family = cluster(variants, probability)
    # With no rule yet, no word is listed, so each goes by the stem of its cuts.
    listed = len(store) if len(variants) else 0
    finding = {"words": join_words(store.words[:listed]), "names": _names(store, family)[:listed]}
    sizes = np.bincount(family)
    figures: dict[str, float] = {
        "pairs": len(variants),
        "families": int(np.count_nonzero(sizes)),
        "largest": int(sizes.max(initial=0)),
    }
    return Outcome("families", finding | _trusted_rules(variants, probability), figures=figures)


def related(cues: Cues, weights: State) -> Floats:
    """The probability that each pair is of one family, by a network with one hidden layer.

    The pair's `meaning` is a log-likelihood ratio, so it is added and needs no fitting: gold is
    mostly of rare words, and a network fitted to it neglects what only common words show.
    """
    inputs = np.array(list(weights["cues"].values()), np.float32).T
    bias, output = (np.array(weights[key], np.float32) for key in ("bias", "output"))
    rows = [cues[name] for name in weights["cues"]]
    log_odds = np.empty(len(rows[0]))
    for start in range(0, len(log_odds), _PAIRS_AT_ONCE):
        some = slice(start, start + _PAIRS_AT_ONCE)
        hidden = inputs @ np.array([row[some] for row in rows]) + bias[:, None]
        log_odds[some] = output @ np.maximum(hidden, 0)
    return sigmoid(log_odds + weights["intercept"] + _MEANING_WEIGHT * cues["meaning"])


def cluster(variants: Variants, probability: Floats) -> Ints:
    """A family number for each word."""
    edges = probability > _NEGLIGIBLE
    one, other = (words[edges] for words in variants.words)
    return link(len(variants.layout.words), one, other, probability[edges], THRESHOLD)


@cache
def _shipped_weights() -> State:
    weights: State = json.loads((files("learner.tasks.families") / WEIGHTS_FILE).read_text("utf-8"))
    return weights


def _names(store: Store, family: Ints) -> Ints:
    """For each word, the place of its family's shortest member, unless that one is far rarer."""
    lengths = np.fromiter(map(len, store.words), np.int32, len(store))
    order = np.argsort(lengths - _LETTERS_PER_LOG_COUNT * np.log1p(store.counts), kind="stable")
    numbers, first = np.unique(family[order], return_index=True)
    names: Ints = order[first][np.searchsorted(numbers, family)].astype(np.int32)
    return names


def _trusted_rules(variants: Variants, probability: Floats) -> State:
    """The rules that usually hold, for placing words that come later."""
    sizes = np.bincount(variants.rule)
    # Judged as if one more pair had failed, so that a small rule ranks below a large one.
    strength = np.bincount(variants.rule, probability) / (sizes + 1)
    example = np.zeros(len(sizes), np.intp)
    example[variants.rule] = np.arange(len(variants))
    trusted = np.flatnonzero(strength > THRESHOLD)
    slots = zip(variants.first[example[trusted]], variants.second[example[trusted]], strict=True)
    rules = [f"{variants.spelling(one)}/{variants.spelling(other)}" for one, other in slots]
    return {"rules": join_words(rules), "strength": strength[trusted].astype(np.float32)}
