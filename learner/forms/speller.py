"""Joins an affix to a stem as the attested words with like stems do: `stop` has `stopped`."""

from collections import Counter, defaultdict
from collections.abc import Sequence

import numpy as np
from rapidfuzz.distance import Prefix

from learner.grammar.ends import DOUBLED, End
from learner.model import Model
from learner.morphology.processes.harmony import in_harmony
from learner.morphology.processes.sounds import first_runs

# The letters that a stem loses, and those that it gains. Both face the affix's end.
Way = tuple[str, str]

# How many stems' worth of trust a context has in the shorter one.
_BACKING_OFF = 1.0
_LEAST_PROBABILITY = 0.002


class Speller:
    """For the variants of one affix. The first of them is used where no word shows the way."""

    def __init__(self, model: Model, end: End, variants: Sequence[str], vowels: str) -> None:
        store, self._end, self._vowels = model.store, end, vowels
        self._harmony = model.lexicon.processes.harmony.get(end.name, ())
        self._plain: Way = "", end.facing(variants[0])
        self._counts: defaultdict[object, Counter[Way]] = defaultdict(Counter)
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
        shared = Prefix.similarity(stem, word)
        if shared and len(stem) - shared <= 2:
            added = word[shared:]
            if word == stem + stem[-1] + affix:
                added = DOUBLED + affix
            elif in_harmony(word[:shared], added, self._harmony) == added:
                added = "".join(map(self._as_class, added))
            for context in self._contexts(stem):
                self._counts[context][stem[shared:], added] += 1

    def _as_class(self, letter: str) -> str:
        """A vowel in harmony is noted by its set's number, as a control character."""
        sets = (chr(1 + n) for n, own in enumerate(self._harmony) if letter in own.vowels)
        return next(sets, letter)

    def _contexts(self, stem: str) -> list[object]:
        """From the least to the most specific."""
        shape = "".join("V" if letter in self._vowels else "C" for letter in stem[-3:])
        is_short = not first_runs(stem, self._vowels)[3]
        last = stem[-1], shape[-2:]
        wider = (last, shape, is_short)
        return [
            (),
            shape[-1],
            stem[-1],
            last,
            (last, shape),
            *((wider, stem[-n:]) for n in (1, 2, 3, 4)),
        ]

    def spell(self, stem: str) -> dict[str, float]:
        """Each spelling with its probability, the likeliest first."""
        stem, shares = self._end.facing(stem), {self._plain: 1.0}
        for context in self._contexts(stem):
            seen = self._counts.get(context, Counter())
            ways = {way: times for way, times in seen.items() if stem[1:].endswith(way[0])}
            prior = _BACKING_OFF * max(len(ways), 1)
            total = sum(ways.values()) + prior
            shares = {
                way: (ways.get(way, 0) + prior * shares.get(way, 0)) / total
                for way in shares | ways
            }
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
