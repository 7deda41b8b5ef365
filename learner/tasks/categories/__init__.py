"""Categories: transforms are split and grouped by their neighbours, then each word is placed."""

import numpy as np

from learner.arrays import Floats, Ints, State, join_words
from learner.grammar.spans import Spans, group
from learner.model import Model, TaskResult
from learner.settings import Settings
from learner.tasks.categories.elements import Elements
from learner.tasks.categories.kmeans import clusters
from learner.tasks.categories.placing import MAX_WORDS, place_words
from learner.tasks.categories.splitting import Split, impure_transforms
from learner.tasks.neighbours import adjacent_counts, has_context, without_context

_CATEGORIES = 48
_ELEMENTS_PER_CATEGORY = 3
_NEIGHBOURS = 150
_EDGE_LETTERS = 2
_MIN_WORDS_WITH_TRAIT = 5
_EXAMPLES = 5
_TYPE_POWER = 0.2


def run(model: Model, settings: Settings) -> TaskResult:
    if not has_context(model):
        return without_context("categories")
    history, words = model.store.history.entries, model.store.words
    heard = np.bincount(history + 2, minlength=len(words) + 2)[2:]
    elements = Elements(model, heard)
    splits = list(impure_transforms(history, elements.of, len(elements.common)))
    first_guess = _grouped(history, heard, elements, splits)
    placed = np.argsort(-heard, kind="stable")[: min(MAX_WORDS, np.count_nonzero(heard))]
    own_words = [words[number] for number in placed.tolist()]
    places = np.full(len(words) + 2, len(placed), np.uint16)
    places[placed], places[-1] = np.arange(len(placed)), len(placed) + 1
    count = max(int(first_guess.max()) + 1, 1)
    start = np.where(first_guess[placed] < 0, count, first_guess[placed])
    traits = _traits(elements, placed, own_words)
    category = group(place_words(places[history], start, count, traits))
    # Each is named by its commonest word.
    names = [own_words[place] for place in np.unique(category, return_index=True)[1].tolist()]
    finding: State = {
        "names": names,
        "heard": {"words": join_words(own_words), "categories": category.astype(np.uint8)},
        "words": {},
        "transforms": _usual(elements.transforms, elements.transform_of[placed], category, names),
        "affixes": _usual(elements.suffixes, elements.suffix_of[placed], category, names),
        "splits": {elements.names[s.element]: _parts(s, words, elements.names) for s in splits},
    }
    figures: dict[str, float] = {
        "elements": len(elements.names),
        "split_transforms": len(splits),
        "categories": len(names),
    }
    return TaskResult("categories", finding, figures=figures)


def _grouped(history: Ints, heard: Ints, elements: Elements, splits: list[Split]) -> Ints:
    """The cluster of each word's element, or -1. The smaller part of a split is a new element."""
    element_of, size = elements.of.copy(), len(elements.names) + len(splits)
    if not size:
        return element_of
    for element, split in enumerate(splits, len(elements.names)):
        element_of[split.words[1]] = element
    tokens = np.bincount(element_of + 1, heard, size + 1)[1:]
    types = np.bincount(element_of + 1, minlength=size + 1)[1:]
    # By tokens alone, the function words would take nearly every category.
    weights = np.sqrt(tokens + 1) * types.clip(1) ** _TYPE_POWER
    count = min(_CATEGORIES, max(2, size // _ELEMENTS_PER_CATEGORY))
    chosen = clusters(_profiles(adjacent_counts(history, element_of, size)), weights, count)
    return np.append(chosen, -1)[element_of]


def _profiles(adjacent: Ints) -> Floats:
    """The square roots of each element's shares of the commonest neighbours, left and right."""
    commonest = np.argsort(-adjacent.sum(axis=0), kind="stable")[:_NEIGHBOURS]
    sides = adjacent[:-2, commonest], adjacent.T[:-2, commonest]
    return np.hstack([np.sqrt(side / side.sum(axis=1, keepdims=True).clip(1)) for side in sides])


def _traits(elements: Elements, placed: Ints, words: list[str]) -> list[Ints]:
    """Each word's transform, its suffix and prefix, and its last letters. Rare values are one."""
    spans, everyone = Spans(words), np.arange(len(words))
    traits = [
        of[placed] + 1 for of in (elements.transform_of, elements.suffix_of, elements.prefix_of)
    ]
    traits.append(group(spans.after(everyone, (spans.lengths - _EDGE_LETTERS).clip(0))))
    common = [np.bincount(trait) >= _MIN_WORDS_WITH_TRAIT for trait in traits]
    numbers: list[Ints] = [np.where(own, np.cumsum(own, dtype=np.intp), 0) for own in common]
    return [own[trait] for own, trait in zip(numbers, traits, strict=True)]


def _usual(keys: list[str], key_of: Ints, category: Ints, names: list[str]) -> dict[str, str]:
    """For each key, the category of most of its words."""
    cells, counts = np.unique((key_of * len(names) + category)[key_of >= 0], return_counts=True)
    key, chosen = np.divmod(cells[np.argsort(counts, kind="stable")], len(names))
    return {keys[k]: names[c] for k, c in zip(key.tolist(), chosen.tolist(), strict=True)}


def _parts(split: Split, words: list[str], elements: list[str]) -> list[State]:
    return [
        {
            "words": [words[number] for number in split.words[part][:_EXAMPLES]],
            "left": [elements[number] for number in split.left[part][:_EXAMPLES]],
            "right": [elements[number] for number in split.right[part][:_EXAMPLES]],
        }
        for part in (0, 1)
    ]
