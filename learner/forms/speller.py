"""Joins an affix to a stem as the attested words with like stems do: `stop` has `stopped`."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import chain

import numpy as np
from rapidfuzz.distance import Prefix

from learner.grammar.ends import DOUBLED, End
from learner.model import Model
from learner.morphology.processes.harmony import in_harmony
from learner.morphology.processes.sounds import first_runs

# The letters that a stem loses, and those that it gains. Both face the affix's end.
Way = tuple[str, str]
Shares = dict[Way, float]

# How many stems' worth of trust a context has in the shorter one.
_BACKING_OFF = 1.0
_COMMONEST = 5
_OWN_FORMS_ODDS = 30.0
_LEAST_PROBABILITY = 0.002


class Speller:
    """For the variants of one affix. The first of them is used where no word shows the way."""

    def __init__(self, model: Model, end: End, variants: Sequence[str], vowels: str) -> None:
        store, self._end, self._vowels = model.store, end, vowels
        self._harmony = model.lexicon.processes.harmony.get(end.name, ())
        self._plain: Way = "", end.facing(variants[0])
        self._counts: defaultdict[object, Counter[Way]] = defaultdict(Counter)
        self._words, self._variants = store.index, list(map(end.facing, variants))
        rules = model.lexicon.changes_at(end).rules.values()
        listed = {own for each in rules for change, own, *_ in each if change.changed == DOUBLED}
        common = map(end.facing, model.lexicon.processes.affixes.get(end.name, ())[:_COMMONEST])
        self._doubling_affixes = listed | {a for a in common if a[0] in vowels and len(a) > 1}
        table = store.stems(end).table
        own = [number for number, affix in enumerate(table.affixes) if affix in variants]
        rows = np.flatnonzero(np.isin(table.affix, own))
        # A stem that is no word is often cut wrongly, so it counts only where few are words.
        free = [row for row in rows.tolist() if table.stems[table.stem[row]] in store.index]
        for row in free if 3 * len(free) > len(rows) else rows.tolist():
            stem, word = table.stems[table.stem[row]], store.words[table.word[row]]
            self._learn(stem, word, table.affixes[table.affix[row]])
        # In a small corpus, `hugged` may be left whole or cut as `hug ged`.
        counted = set(table.word[free].tolist())
        affix = self._plain[1]
        for number, word in enumerate(map(end.facing, store.words)):
            stem = word.removesuffix(affix)
            if len(word) > len(stem) > 3 and stem[-1] == stem[-2] and number not in counted:
                doubled, single = end.facing(stem), end.facing(stem[:-1])
                if single in store.index and doubled not in store.index:
                    self._learn(single, end.facing(word), variants[0])

    def _learn(self, stem: str, word: str, affix: str) -> None:
        stem, word, affix = map(self._end.facing, (stem, word, affix))
        # `moved` drops an `e` before `ed`. It does not add a `d`, as `go` then would.
        ending = max((len(own) for own in self._variants if word.endswith(own)), default=0)
        shared = min(Prefix.similarity(stem, word), len(word) - ending)
        if shared > 0 and len(stem) - shared <= 2:
            added = word[shared:]
            if word == stem + stem[-1] + affix:
                added = DOUBLED + affix
            elif in_harmony(word[:shared], added, self._harmony) == added:
                added = "".join(map(self._as_class, added))
            for context in dict.fromkeys(chain(*self._contexts(stem))):
                self._counts[context][stem[shared:], added] += 1

    def _as_class(self, letter: str) -> str:
        """A vowel in harmony is noted by its set's number, as a control character."""
        sets = (chr(1 + n) for n, own in enumerate(self._harmony) if letter in own.vowels)
        return next(sets, letter)

    def _contexts(self, stem: str) -> tuple[list[object], ...]:
        """By the stem's last letters, by its shape, and by both; each from general to specific."""
        shape = "".join("V" if letter in self._vowels else "C" for letter in stem[-3:])
        outline = shape, not first_runs(stem, self._vowels)[3]
        both: list[object] = [(outline, stem[-n:]) for n in (1, 2, 3, 4)]
        return [()], [(stem[-1],), (stem[-2:], 2)], [shape[-1], shape[-2:] + " ", outline], both

    def _narrowed(self, shares: Shares, stem: str, contexts: list[object]) -> Shares:
        for context in contexts:
            seen = self._counts.get(context, Counter())
            ways = {way: times for way, times in seen.items() if stem[1:].endswith(way[0])}
            prior = _BACKING_OFF * max(len(ways), 1)
            total = sum(ways.values()) + prior
            shares = {w: (ways.get(w, 0) + prior * shares.get(w, 0)) / total for w in shares | ways}
        return shares

    def _doubling_odds(self, stem: str) -> float:
        """A stem that doubles its last letter before one affix does so before the others."""
        words, facing = self._words, self._end.facing
        doubles, stays = (
            any(facing(host + affix) in words for affix in self._doubling_affixes)
            for host in (stem + stem[-1], stem)
        )
        return _OWN_FORMS_ODDS if doubles else 1 / _OWN_FORMS_ODDS if stays else 1

    def spell(self, stem: str) -> dict[str, float]:
        """Each spelling with its probability, the likeliest first."""
        stem = self._end.facing(stem)
        anywhere, *apart, both = self._contexts(stem)
        usual = self._narrowed({self._plain: 1.0}, stem, anywhere)
        by_letters, by_shape = (self._narrowed(usual, stem, contexts) for contexts in apart)
        # With few words, no stem may have both these letters and this shape.
        shares = _normal({way: by_letters[way] * by_shape[way] / usual[way] for way in usual})
        shares, odds = self._narrowed(shares, stem, both), self._doubling_odds(stem)
        shares = _normal({w: p * (odds if DOUBLED in w[1] else 1) for w, p in shares.items()})
        found: defaultdict[str, float] = defaultdict(float)
        for (lost, added), share in shares.items():
            word = stem.removesuffix(lost)
            for letter in added:
                if 0 < ord(letter) <= len(self._harmony):
                    letter = self._harmony[ord(letter) - 1].vowel_after(word)
                word += word[-1] if letter == DOUBLED else letter
            found[self._end.facing(word)] += share
        likely = sorted(found, key=lambda word: (-found[word], word))
        return {word: found[word] for word in likely if found[word] >= _LEAST_PROBABILITY}


def _normal(odds: Shares) -> Shares:
    total = sum(odds.values())
    return {way: own / total for way, own in odds.items()}
