"""The semantic check of Schone and Jurafsky (2000): are two similar words related in meaning?"""

from functools import partial

import numpy as np

from learner.arrays import State, join_words
from learner.grammar.meanings import Meanings, unit_vectors
from learner.grammar.word_trie import SHORTEST_STEM
from learner.model import Model, TaskResult
from learner.settings import Settings
from learner.tasks.neighbours import has_context, without_context
from learner.tasks.semantics.lsa import chance_cosines, frequent_words, semantic_vectors
from learner.tasks.semantics.mixture import Mixture
from learner.tasks.semantics.usage import analogies
from learner.tasks.semantics.variants import Variants
from learner.threads import side_by_side

_AFFIXES = 200
# With fewer vectors than this, the cosines of random words say too little about chance.
_MIN_VECTORS = 20
_SUBRULE_LETTERS = (1, 2)


def run(model: Model, settings: Settings) -> TaskResult:
    if not has_context(model):
        return without_context("semantics")
    tokens = model.store.history.entries[model.store.history.entries >= 0]
    numbers = frequent_words(tokens)
    if len(numbers) < _MIN_VECTORS:
        return TaskResult("semantics", figures={"vectors": 0, "pairs": 0, "related_pairs": 0})
    words = [model.store.words[number] for number in numbers.tolist()]
    vectors, usage = side_by_side(
        partial(semantic_vectors, tokens, numbers),
        partial(analogies, model.store.history.entries, numbers, words),
    )
    mean, deviation = chance_cosines(unit_vectors(vectors))
    space = {"words": join_words(words), "vectors": vectors, "mean": mean, "deviation": deviation}
    meanings = Meanings(space)
    modes = {
        "suffix": _judged_pairs(words, meanings),
        "prefix": _judged_pairs([word[::-1] for word in words], meanings),
    }
    probability = np.concatenate([pairs["probability"] for pairs in modes.values()])
    figures: dict[str, float] = {
        "vectors": len(words),
        "pairs": len(probability),
        "related_pairs": int((probability >= 0.5).sum()),
    }
    return TaskResult("semantics", space | modes | {"usage": usage}, figures=figures)


def _judged_pairs(words: list[str], meanings: Meanings) -> State:
    variants = Variants(words, _AFFIXES, SHORTEST_STEM)
    first, second = variants.words
    scores = meanings.ncs(first, second)
    mixture = Mixture.prior(len(scores)).refined(scores, variants.rule)
    for letters in _SUBRULE_LETTERS:
        mixture = mixture.refined(scores, variants.subrule(letters))
    return {
        "first": first.astype(np.int32),
        "second": second.astype(np.int32),
        "shared": variants.stem_length.astype(np.uint8),
        "probability": mixture.probability(scores).astype(np.float32),
    }
