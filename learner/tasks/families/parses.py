"""What the parses and the lessons say of families, beyond the evidence of pairs of words."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

import numpy as np

from learner.arrays import Flags, Ints
from learner.corpus.spelling import Spelling
from learner.corpus.words import normalise
from learner.grammar.ends import SUFFIXES
from learner.model import Model
from learner.morphology.lemmas import glossed_forms
from learner.morphology.processes.taught import processes_in
from learner.store.stem_index import around_root

# So many of the families with the same two endings must hold their bare stem.
_USUALLY = 0.75
_LARGEST_FAMILY = 12

Link = tuple[str, str]


def links_to_roots(model: Model) -> Iterator[Link]:
    """A word with an infix, a copy or the like, and its root. No pair of words shows these."""
    store, processes = model.store, model.lexicon.processes
    for number, entry in enumerate(store.entries if processes.all else ()):
        word = store.words[number]
        if entry and processes_in(word, store.parse_of(number), processes):
            yield word, around_root(word, store.role_codes[number], entry)[1]


def links_to_stems(model: Model, words: Sequence[str], family: Ints) -> Iterator[Link]:
    """A family joins its stem's, if most families with the same two endings hold their stem. So
    does a word whose stem is changed, as in `bigger`, if most words with its affix are with theirs.
    """
    store, labels = model.store, dict(zip(words, family.tolist(), strict=True))
    members = defaultdict(list)
    for word, label in labels.items():
        members[label].append(word)
    tries, hits, orphans = Counter[Link](), Counter[Link](), []
    for number, stem, affix in zip(*store.stems(SUFFIXES).splits(), strict=True):
        word = store.words[number]
        if stem not in labels or word not in labels:
            continue
        own, start = members[labels[word]], word.removesuffix(affix)
        endings = [(affix, "")]
        if 1 < len(own) < _LARGEST_FAMILY:
            sisters = (w for w in own if w.startswith(start) and not w.startswith(word))
            endings += [(affix, sister[len(start) :]) for sister in sisters if sister != stem]
        is_joined = labels[stem] == labels[word]
        for pair in endings:
            tries[pair] += 1
            hits[pair] += is_joined
        if not is_joined and len(word) == min(map(len, own)):
            orphans.append((word, stem, endings[start == stem :]))
    for word, stem, endings in orphans:
        if any(hits[pair] > _USUALLY * (tries[pair] + 2) for pair in endings):
            yield word, stem


def taught_apart(model: Model, words: Sequence[str], one: Ints, other: Ints) -> Flags:
    """The pairs that a lesson denies: once `corner` is taught whole, `corn` is no form of it."""
    whole = {word for word, own in model.annotations.parses.items() if len(own[0].morphemes) == 1}
    apart = np.zeros(len(one), np.bool_)
    if whole:
        is_whole = np.fromiter(map(whole.__contains__, words), np.bool_, len(words))
        for first, second in ((one, other), (other, one)):
            for pair in np.flatnonzero(is_whole[first]).tolist():
                apart[pair] |= words[first[pair]][:-1] not in words[second[pair]]
    return apart


def taught_lemmas(model: Model, spelling: Spelling) -> dict[str, str]:
    """From rows of forms, from glosses, and from a root that its word does not spell: `go-ed`."""
    taught, lemmas = model.annotations.parses, {}
    for word, own in taught.items():
        roots = [morpheme.form for morpheme in own[0].morphemes if morpheme.kind == "root"]
        if len(roots) == 1 and roots[0][:-1] not in word:
            lemmas[word] = roots[0]
    rows = [*glossed_forms(taught), *model.annotations.inflections]
    for lemma, form, _ in rows[::-1]:
        if " " not in form + lemma:
            lemmas[normalise(form, spelling)] = normalise(lemma, spelling) or lemma
    lemmas.pop("", None)
    # A form of one lemma may be the name of another, as `saw` is.
    return lemmas | {lemma: lemma for lemma in lemmas.values()}


def under_lemmas(names: dict[str, str], lemmas: dict[str, str]) -> dict[str, str]:
    """A taught word has its lemma's family, and takes the rest of its own family along."""
    votes: defaultdict[str, Counter[str]] = defaultdict(Counter)
    for word, lemma in lemmas.items():
        if word in names:
            votes[names[word]][lemma] += 1
    renamed = {name: max(own, key=lambda x: (own[x], x == name, x)) for name, own in votes.items()}
    return {word: renamed.get(name, name) for word, name in names.items()} | lemmas
