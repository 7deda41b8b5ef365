"""The index of stems: each stored word as a stem and its outermost affix at one end."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Mapping
from itertools import compress, islice
from operator import ne, or_
from threading import RLock
from typing import Any

import numpy as np

from learner.grammar.ends import SUFFIXES, End
from learner.grammar.hypothesis import STEM
from learner.grammar.signatures import NULL_AFFIX, Affixes
from learner.grammar.stems import Stems
from learner.store.packing import forms_in

# Indexing every stem takes as long as some eight scans for one.
_SCANS_BEFORE_INDEXING = 4
_FEW_CHANGES = 200


def split(end: End, word: str, role_codes: bytes, entry: str) -> tuple[str, str]:
    """The stem and the affix, or "" for none, in their dictionary forms: `stop` and `ed`."""
    stem, affix = end.split(word, role_codes)
    if not (entry and affix):
        return stem, affix
    forms = forms_in(word, role_codes, entry)
    # A morph that only doubles a letter, as the `p` of `hop p ing`, has no form.
    forms = ["" if form == NULL_AFFIX else form for form in forms]
    # Only the morph next to the affix is restored: the stem of `stoppers` is `stopper`.
    if end is SUFFIXES:
        stem, affix = stem[: len(role_codes[: len(stem)].rstrip(b"\0")) - 1] + forms[-2], forms[-1]
    else:
        rest = len(role_codes[len(affix) + 1 :].lstrip(b"\0"))
        stem, affix = forms[1] + stem[len(stem) - rest :], forms[0]
    # `mov e` is the word `move` itself.
    return stem, "" if stem == word else affix


def around_root(word: str, role_codes: bytes, entry: str) -> tuple[str, str, str]:
    """The innermost prefix, the root and the innermost suffix, in their dictionary forms.

    The root runs from the first stem to the last.
    """
    forms, roles = ["", *forms_in(word, role_codes, entry), ""], role_codes.replace(b"\0", b"")
    first, last = roles.index(STEM) + 1, roles.rindex(STEM) + 1
    suffix = forms[last + 1].replace(NULL_AFFIX, "")
    root = "".join(forms[first : last + 1])
    return ("", root, "") if root == word else (forms[first - 1], root, suffix)


class StemIndex:
    """It reads a store's own columns, and takes in their new words when it is asked."""

    def __init__(
        self,
        end: End,
        words: list[str],
        index: Mapping[str, int],
        role_codes: list[bytes],
        entries: list[str],
    ) -> None:
        self.end, self._index = end, index
        self._words, self._role_codes, self._entries = words, role_codes, entries
        self._numbers: list[int] = []
        self._stems: list[str] = []
        self._affixes: list[str] = []
        self._by_stem: defaultdict[str, list[str]] = defaultdict(list)
        self._words_split = self._stems_indexed = self._questions = 0
        self._table: Stems | None = None
        # Tasks that run side by side share a store.
        self._lock = RLock()

    def following(self, role_codes: list[bytes], entries: list[str]) -> StemIndex:
        """For the same words with other analyses. If few have changed, only those are split."""
        new, size = (
            StemIndex(self.end, self._words, self._index, role_codes, entries),
            self._words_split,
        )
        differs = map(or_, map(ne, self._role_codes, role_codes), map(ne, self._entries, entries))
        changed = list(islice(compress(range(size), differs), _FEW_CHANGES))
        if len(changed) == _FEW_CHANGES:
            return new
        columns: list[list[Any]] = [list(self._numbers), list(self._stems), list(self._affixes)]
        for number in changed:
            first, last = bisect_left(columns[0], number), bisect_right(columns[0], number)
            again: tuple[list[Any], ...] = new._split(number, number + 1)
            for column, own in zip(columns, again, strict=True):
                column[first:last] = own
        if columns == [self._numbers, self._stems, self._affixes]:
            new._table = self._table
        new._numbers, new._stems, new._affixes = columns
        new._words_split = size
        return new

    def splits(self) -> tuple[list[int], list[str], list[str]]:
        """The numbers, stems and affixes of the words that have an affix at this end."""
        with self._lock:
            if self._words_split < len(self._words):
                numbers, stems, affixes = self._split(self._words_split, len(self._words))
                self._numbers += numbers
                self._stems += stems
                self._affixes += affixes
                self._words_split, self._table = len(self._words), None
        return self._numbers, self._stems, self._affixes

    @property
    def table(self) -> Stems:
        with self._lock:
            splits = self.splits()
            if self._table is None:
                self._table = Stems(self.end, self._index, *splits)
            return self._table

    def affixes_of(self, stem: str) -> Affixes:
        """The stem's signature, in order; `""` is among them if the stem is a word."""
        self._questions += 1
        if self._questions <= _SCANS_BEFORE_INDEXING and not self._words_split:
            affixes = self._scan(stem)
        else:
            _, stems, listed = self.splits()
            for place in range(self._stems_indexed, len(stems)):
                self._by_stem[stems[place]].append(listed[place])
            self._stems_indexed, affixes = len(stems), self._by_stem.get(stem, [])
        if not affixes:
            return ("",) if stem in self._index else ()
        return tuple(sorted({*affixes, ""} if stem in self._index else set(affixes)))

    def _scan(self, stem: str) -> list[str]:
        joint = f"{stem[-1]}\t" if self.end is SUFFIXES else f"\t{stem[0]}"
        found = [
            split(self.end, word, role_codes, entry)
            for word, role_codes, entry in zip(
                self._words, self._role_codes, self._entries, strict=True
            )
            # A stem that its word does not spell has its letter at this end from the entry.
            if stem in word or joint in entry
        ]
        return [affix for own, affix in found if affix and own == stem]

    def _split(self, first: int, stop: int) -> tuple[list[int], list[str], list[str]]:
        role_codes, at_last = self._role_codes[first:stop], self.end is SUFFIXES
        flat = np.frombuffer(b"".join(role_codes), np.uint8)
        lengths = np.fromiter(map(len, role_codes), np.intp, len(role_codes))
        stops, morphs = np.cumsum(lengths), np.flatnonzero(flat)
        starts = stops - lengths
        outermost = np.searchsorted(morphs, stops if at_last else starts) - at_last
        places = np.flatnonzero(flat[morphs[outermost]] == self.end.role)
        cuts = (morphs[outermost[places] + (not at_last)] - starts[places]).tolist()
        numbers = (places + first).tolist()
        words = list(map(self._words.__getitem__, numbers))
        before = [word[:cut] for word, cut in zip(words, cuts, strict=True)]
        after = [word[cut:] for word, cut in zip(words, cuts, strict=True)]
        stems, affixes = (before, after) if at_last else (after, before)
        for place, entry in enumerate(map(self._entries.__getitem__, numbers)):
            if entry:
                own = self._role_codes[numbers[place]]
                stems[place], affixes[place] = split(self.end, words[place], own, entry)
        return numbers, stems, affixes
