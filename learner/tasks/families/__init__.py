"""Word families: weigh the evidence for each pair of like words, then cluster the words."""

import json
from collections.abc import Sequence
from functools import cache
from importlib.resources import files

import numpy as np

from learner.arrays import Floats, Ints, State, join_words, sigmoid
from learner.grammar.stems import numbered
from learner.model import Model, TaskResult
from learner.settings import Settings
from learner.tasks.families.evidence import Evidence
from learner.tasks.families.linkage import components, link
from learner.tasks.families.network import Inputs, log_odds
from learner.tasks.families.pairs import Pairs
from learner.tasks.families.parses import (
    Link,
    links_to_roots,
    links_to_stems,
    taught_apart,
    taught_lemmas,
    under_lemmas,
)
from learner.tasks.families.partings import mean

WEIGHTS_FILE = "weights.json"
# The mean probability between two groups of words at which they become one family.
THRESHOLD = 0.4
# The threshold that is used in the end, by the mean log size of a word's family at the first one.
_LOG_SIZES, _THRESHOLDS = (0.05, 0.15, 0.9, 1.6), (0.5, THRESHOLD, THRESHOLD, 0.225)
_MEANING_WEIGHT = 0.8
_MAX_RULES = 20_000
# In the choice of a name, a word e times as common counts as this many letters shorter.
_LETTERS_PER_LOG_COUNT = 0.3


def run(model: Model, settings: Settings) -> TaskResult:
    evidence = Evidence(model)
    probability = related(evidence, _shipped_weights())
    probability[taught_apart(model, evidence.words, evidence.one, evidence.other)] = 0
    family = cluster(evidence, probability)
    suffixes, prefixes = map(_trusted_rules, evidence.pairs, evidence.by_end(probability))
    links = [*links_to_roots(model), *links_to_stems(model, evidence.words, family)]
    # With no pair yet, no word is listed, so each goes by the stem of its cuts.
    listed = len(family) if len(probability) else 0
    counts = model.store.counts[evidence.numbers][:listed]
    words, names = _named(evidence.words[:listed], counts, family[:listed], links)
    if lemmas := taught_lemmas(model, settings.spelling):
        by_word = under_lemmas(dict(zip(words, map(words.__getitem__, names), strict=True)), lemmas)
        words, places = numbered(list(by_word.values()), by_word)
        names = places.astype(np.int32)
    finding = {"words": join_words(words), "names": names}
    sizes = np.bincount(names)
    figures: dict[str, float] = {
        "pairs": len(probability),
        "families": int(np.count_nonzero(sizes)),
        "largest": int(sizes.max(initial=0)),
    }
    return TaskResult("families", finding | suffixes | {"prefixes": prefixes}, figures=figures)


def related(evidence: Evidence, weights: State) -> Floats:
    """The probability that each pair is of one family.

    Its `meaning` is a log-likelihood ratio, so it is added and needs no fitting: gold is mostly of
    rare words, and a network fitted to it neglects what only common words show.
    """
    partings = evidence.of_partings()
    promises = verdicts(weights["partings"], partings)
    first = verdicts(weights["pairs"], evidence.of_pairs(partings, promises))
    del partings
    second = np.concatenate(verdicts(weights["feedback"], evidence.of_beliefs(first)))
    return sigmoid(second + _MEANING_WEIGHT * evidence.meaning)


def verdicts(network: State, by_end: Sequence[Inputs]) -> list[Floats]:
    """One network judges both ends."""
    return [log_odds(network, cues) for cues in by_end]


def cluster(evidence: Evidence, probability: Floats) -> Ints:
    """A family number for each word.

    The far forms of a root with hundreds say little of each other, so there one link is enough.
    Where most families are large, their pairs are underrated too, and the threshold is lowered.
    Where hardly any word has a relative, the few pairs are more often chance, and it is raised.
    """
    one, other = evidence.one, evidence.other
    enough = np.concatenate([pairs.share_a_rich_root() for pairs in evidence.pairs])
    enough &= probability > THRESHOLD

    def at(threshold: float) -> Ints:
        family = link(len(evidence.words), one, other, probability, evidence.at_start, threshold)
        return components(len(family), family[one[enough]], family[other[enough]])[family]

    family = at(THRESHOLD)
    log_size = mean(np.log(np.bincount(family)[family]))
    threshold = float(np.interp(log_size, _LOG_SIZES, _THRESHOLDS))
    return family if threshold == THRESHOLD else at(threshold)


@cache
def _shipped_weights() -> State:
    weights: State = json.loads((files(__name__) / WEIGHTS_FILE).read_text("utf-8"))
    return weights


def _named(
    words: list[str], counts: Ints, family: Ints, links: list[Link]
) -> tuple[list[str], Ints]:
    """The words with any roots that are no words, and for each the place of its family's name."""
    words, ends = numbered([word for pair in links for word in pair], words)
    family = np.append(family, np.arange(len(family), len(words)))
    family = components(len(words), family[ends[::2]], family[ends[1::2]])[family]
    return words, _names(words, np.append(counts, np.zeros(len(words) - len(counts), int)), family)


def _names(words: list[str], counts: Ints, family: Ints) -> Ints:
    """For each word, the place of its family's shortest member, unless that one is far rarer."""
    lengths = np.fromiter(map(len, words), np.int32, len(words))
    order = np.argsort(lengths - _LETTERS_PER_LOG_COUNT * np.log1p(counts), kind="stable")
    numbers, first = np.unique(family[order], return_index=True)
    names: Ints = order[first][np.searchsorted(numbers, family)].astype(np.int32)
    return names


def _trusted_rules(pairs: Pairs, probability: Floats) -> State:
    """The rules that usually hold, facing their end, for placing words that come later."""
    sizes = np.bincount(pairs.rule)
    # Judged as if one more pair had failed, so that a small rule ranks below a large one.
    strength = np.bincount(pairs.rule, probability) / (sizes + 1)
    example = np.zeros(len(sizes), np.intp)
    example[pairs.rule] = np.arange(len(pairs))
    trusted = np.flatnonzero((strength > THRESHOLD) & (sizes > 1))
    trusted = trusted[np.argsort(-sizes[trusted], kind="stable")[:_MAX_RULES]]
    one, other = (
        pairs.partings.spell(side[example[trusted]]) for side in (pairs.first, pairs.second)
    )
    rules = [f"{first}/{second}" for first, second in zip(one, other, strict=True)]
    return {"rules": join_words(rules), "strength": strength[trusted].astype(np.float32)}
