"""Learns what happens to a stem's last letter where an affix joins it.

A cut may fall on either side of a change: `babi es`, `bab ies`, `babie s`. So each affixed word
has up to three sites, at its cut and a letter away, wherever the rest is a free affix: one that is
cut from whole words with varied last letters. A site has a reading for each word that its stem
would be with a letter put back, replaced, or no longer doubled.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from math import log

import numpy as np

from learner.arrays import Flags, Ints
from learner.grammar.ends import DOUBLED
from learner.grammar.letters import Letters
from learner.grammar.spans import Spans, group, runs

# A shorter string is too likely to be a word by chance.
_SHORTEST_WORD = 3
_MOSTLY = 0.8
_MIN_STEMS, _MIN_STEMS_IF_FAMILIAR = 3, 2
_MIN_SHARE, _MIN_SHARE_REPLACED = 0.25, 0.4
_MIN_SHARE_OF_WORDS = 0.0003
_MIN_LIFT = 2
_MIN_WHOLE_STEMS = 0.25
# The log-likelihood ratio against chance that a change needs: about p < 0.001.
_MIN_EVIDENCE = 5.4
_LETTER_BITS = 21


@dataclass(frozen=True)
class Change:
    """Before `affix`, `plain` becomes `changed`. `readings` are all that it could explain."""

    plain: str
    changed: str
    affix: str
    stems: int
    readings: Ints


class Junctions:
    """`affixed` are the numbers of the words that have a suffix, and `cuts` where it starts."""

    def __init__(self, words: Sequence[str], affixed: Ints, cuts: Ints) -> None:
        self.words, self.spans = words, Spans(words)
        self._enough = max(_MIN_STEMS, _MIN_SHARE_OF_WORDS * len(words))
        self.letters = Letters(self.spans.text.view(np.int32))
        self._suffix_length = np.zeros(len(words), np.intp)
        self._suffix_length[affixed] = self.spans.lengths[affixed] - cuts
        self._find_sites(affixed, cuts)
        self._find_readings()

    def _find_sites(self, affixed: Ints, cuts: Ints) -> None:
        spans = self.spans
        word, shift = np.tile(affixed, 3), np.repeat([0, -1, 1], len(affixed))
        offset = np.tile(cuts, 3) + shift
        affix, stem = group(spans.after(word, offset)), spans.word(spans.before(word, offset))
        last = spans.letter(word, offset - 1)
        whole = (shift == 0) & (stem >= 0)
        self.uses = np.bincount(affix[whole], minlength=len(word))
        keys, times = np.unique(affix[whole] << _LETTER_BITS | last[whole], return_counts=True)
        most = np.zeros(len(word), np.intp)
        np.maximum.at(most, keys >> _LETTER_BITS, times)
        kept = (most <= _MOSTLY * self.uses)[affix] & (self.uses[affix] > 0) & (offset > 1)
        # A word that is a word and a free affix as it is cut needs no explaining.
        self.settled: Flags = np.zeros(len(self.words), np.bool_)
        self.settled[word[kept & whole]] = True
        kept = np.flatnonzero(kept)[np.argsort(affix[kept], kind="stable")]
        # By site, in order of affix. `stem` is the word before it, or -1.
        self.word, self.offset, self.shift = word[kept], offset[kept], shift[kept]
        self.affix, self.stem, self.last = affix[kept], stem[kept], last[kept]
        self._doubles = self.last == spans.letter(self.word, self.offset - 2)

    def _find_readings(self) -> None:
        spans = self.spans
        long = np.flatnonzero(spans.lengths >= _SHORTEST_WORD)
        stubs = spans.before(long, spans.lengths[long] - 1)
        order = np.argsort(stubs)
        stubs, long = stubs[order], long[order]
        parts = []
        for replaced in (0, 1):
            shared = spans.before(self.word, self.offset - replaced)
            # Searching in order stays in the cache.
            asked = np.argsort(shared)
            first = np.searchsorted(stubs, shared[asked])
            site, place = runs(first, np.searchsorted(stubs, shared[asked], "right") - first)
            site = asked[site]
            base = long[place]
            plain = spans.letter(base, spans.lengths[base] - 1)
            parts.append([site, base, plain, replaced * self.last[site]])
        site = np.flatnonzero(self._doubles & (self.offset > _SHORTEST_WORD))
        single = spans.word(spans.before(self.word[site], self.offset[site] - 1))
        parts.append([site, single, 0 * site, 0 * site])
        site, base, plain, changed = np.hstack(parts).astype(np.int64)
        kept = (base >= 0) & (base != self.word[site]) & (base != self.stem[site])
        # By reading. With no plain letter, the change is a doubling.
        self.site, self.base = site[kept], base[kept]
        self._letters = (plain << _LETTER_BITS | changed)[kept]

    def affix_at(self, site: int) -> str:
        return self.words[int(self.word[site])][self.offset[site] :]

    def changes(self) -> list[Change]:
        """Commonest first, each on the words still unexplained: `hav` is `have`, so not `had`.

        A change that is beyond doubt before one affix needs less evidence before the others.
        """
        candidates, explained = list(self._candidates()), self.settled.copy()
        found: list[Change] = []
        for is_second_pass in (False, True):
            familiar = {(change.plain, change.changed) for change in found}
            for plain, changed, readings in candidates:
                if is_second_pass and (plain, changed) not in familiar:
                    continue
                sites = self.site[readings]
                is_hit = ~explained[self.word[sites]] & (self.stem[sites] < 0)
                hits = sites[is_hit]
                if not (is_second_pass or self._is_in_stem(plain, changed, readings[is_hit])):
                    continue
                if self._holds(plain, changed, sites, len(hits), explained, is_second_pass):
                    explained[self.word[hits]] = True
                    affix = self.affix_at(sites[0])
                    found.append(Change(plain, changed, affix, len(hits), readings))
        return found

    def _candidates(self) -> Iterator[tuple[str, str, Ints]]:
        """The readings of each change before each affix, those with most to explain first."""
        rule = group(self._letters << _LETTER_BITS | self.affix[self.site])
        order = np.argsort(rule)
        bounds = np.append(0, np.cumsum(np.bincount(rule)))
        is_open = ~self.settled[self.word] & (self.stem < 0)
        hits = np.bincount(rule, is_open[self.site])
        example = order[bounds[:-1]]
        uses = self.uses[self.affix[self.site[example]]]
        ranked = np.lexsort((-uses, -hits))
        ranked = ranked[hits[ranked] >= _MIN_STEMS_IF_FAMILIAR]
        letters_of = self._letters[example[ranked]]
        # Only a change that is common before some affix can become familiar.
        for number in ranked[
            np.isin(letters_of, letters_of[hits[ranked] >= self._enough])
        ].tolist():
            plain, changed = divmod(int(self._letters[example[number]]), 1 << _LETTER_BITS)
            letters = (chr(plain), chr(changed).strip("\0")) if plain else ("", DOUBLED)
            yield *letters, order[bounds[number] : bounds[number + 1]]

    def _is_in_stem(self, plain: str, changed: str, readings: Ints) -> bool:
        """`ama t` and `ama bat` exchange suffixes. Only a vowel may be cut off, as in `mov e`."""
        vowel = not changed and self.letters.vowelness[self.letters.numbers(np.array(ord(plain)))]
        in_stem = self._suffix_length[self.base[readings]] <= (vowel > 0)
        return bool(in_stem.sum() >= _MIN_SHARE * len(readings))

    def _holds(
        self, plain: str, changed: str, sites: Ints, hits: int, explained: Flags, is_familiar: bool
    ) -> bool:
        if hits < (_MIN_STEMS_IF_FAMILIAR if is_familiar else self._enough):
            return False
        affix = self.affix[sites[0]]
        own = slice(*np.searchsorted(self.affix, (affix, affix + 1)))
        whole, last = self.stem[own] >= 0, self.last[own]
        fits = last == ord(changed) if plain and changed else self._doubles[own] | bool(plain)
        # A site away from the cut speaks for a change that fits it, but not against one.
        is_open = ~explained[self.word[own]] & ~whole & (self.shift[own] == 0)
        tries = max(
            hits, int(np.count_nonzero(fits & is_open) + np.count_nonzero(self.shift[sites]))
        )
        share = _MIN_SHARE_REPLACED if plain and changed and not is_familiar else _MIN_SHARE
        # An affix that seldom follows a whole word is one of a set of endings, as in Latin.
        if hits < share * tries or self.uses[affix] < _MIN_WHOLE_STEMS * (tries - hits / 2):
            return False
        # If the plain letter mostly stands before the affix, nothing changes it there.
        kept = np.count_nonzero(whole & (last == ord(plain))) if plain else 0
        if is_familiar or kept > hits:
            return is_familiar and bool(_MIN_SHARE * kept <= hits)
        # Stems that are words need no change, so how often undoing one gives a word is chance.
        lucky = np.count_nonzero(self.stem[sites] >= 0)
        chance = float(lucky + 0.5) / int(np.count_nonzero(fits & whole) + 3)
        if hits < _MIN_LIFT * chance * tries:
            return False
        misses = tries - hits
        evidence = hits * log(hits / tries / chance)
        evidence += misses and misses * log(misses / tries / (1 - chance))
        return evidence >= _MIN_EVIDENCE
