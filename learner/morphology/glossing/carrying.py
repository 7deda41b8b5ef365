"""Carries taught morphemes over to words that stand in no sentence, as in `analyze`.

A few lessons must not cut up every word that happens to look like them. So a root that was not
taught must be the stem that the boundary model finds, or an attested word, until so many words are
taught that the probabilities of the paths can be trusted.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cached_property
from math import exp

from learner.grammar.hypothesis import STEM, cut_word, cuts_of, whole_word_codes
from learner.morphology.glossing.candidates import Candidates
from learner.morphology.surface import surface_parse
from learner.morphology.taught.entries import Piece, folded, in_slot, pieces_of
from learner.morphology.taught.paths import Path
from learner.morphology.taught.tables import TaughtMorphemes
from learner.morphology.taught.variants import is_copy
from learner.types import Parse

_PARSES = 2
_ENOUGH_WORDS = 200
_SHORTEST_ATTESTED_ROOT = 3
# An infix or a copy that so many taught words have is trusted with any root.
_PRODUCTIVE = 2
# The share of the reward for a parse that has new morphemes too.
_IF_PARTLY_KNOWN = 0.35
# A path that is so many nats behind the best gets 1/e of its reward.
_SOFTENING = 4.0


class Carrier:
    def __init__(self, taught: TaughtMorphemes) -> None:
        self._taught = taught
        self._has_enough = len(taught.analyses.rows) >= _ENOUGH_WORDS

    @cached_property
    def _root_starts(self) -> frozenset[str]:
        """The first three letters of each spelling of a root, or all of a shorter one."""
        rows = self._taught.variants.entries.rows.items()
        return frozenset(own[:3] for own, row in rows if any(e.kind == "root" for e in row))

    def may_apply(self, word: str, role_codes: bytes) -> bool:
        """A quick test that spares most words the search, if few morphemes were taught."""
        variants, word = self._taught.variants, folded(word)
        if self._has_enough or any(
            variants.entries[morph] for morph in cut_word(word, cuts_of(role_codes))
        ):
            return True
        if any(own and own in word[1:-1] for _, own, _ in variants.infixes.rows):
            return True
        sizes = {size for row in variants.copies.rows.values() for size in row}
        return any(is_copy(word[:size], word[size:]) for size in sizes) or self._has_root(word)

    def _has_root(self, word: str) -> bool:
        parts = (word[n : n + size] for size in (3, 2, 1) for n in range(len(word) - size + 1))
        return not self._root_starts.isdisjoint(parts)

    def parses(
        self, word: str, role_codes: bytes, own: Parse | None, frequency: Callable[[str], int]
    ) -> list[Parse]:
        """`own` is the learner's parse, where it has undone a stem change."""
        lower, role_codes = folded(word), role_codes or whole_word_codes(len(word))
        if len(lower) != len(word) or not self.may_apply(word, role_codes):
            return []
        own = own or surface_parse(word, role_codes)
        stems = {m.spans[0]: m.form for m in own.morphemes if m.kind == "root" and m.spans}
        paths, candidates = self._taught.paths, Candidates(self._taught)
        found = paths.known(lower)[:_PARSES]
        if self._has_enough:
            found = sorted(found + paths.with_new_root(lower, similar=False), reverse=True)
            return [candidates.parse(lower, pieces) for _, pieces in found[:_PARSES]]
        if not found:
            new = paths.with_new_root(lower, similar=False)
            trusted = (self._trusted(path, stems, frequency) for path in new)
            found = [path for path in trusted if path][:_PARSES]
        parses = [candidates.parse(lower, pieces) for _, pieces in found]
        labelled = candidates.glossed(lower, own)[0] if STEM in role_codes else own
        return parses + [labelled] * (labelled is not own)

    def _trusted(
        self, path: Path, stems: dict[tuple[int, int], str], frequency: Callable[[str], int]
    ) -> Path | None:
        """The path with the best form of its new root, if there are grounds for that root."""
        odds, pieces = path
        order = self._taught.order
        number = next(
            n
            for n, piece in enumerate(pieces)
            if not order.is_known(piece.entry) or n + 1 == len(pieces)
        )
        (entry, letters, _), others = pieces[number], pieces[:number] + pieces[number + 1 :]
        if not any(piece.letters for piece in others):
            return None
        start = sum(len(piece.letters) for piece in pieces[:number])
        stem = stems.get((start, start + len(letters)))
        forms = [form for form in (entry.form, stem, letters) if form]
        attested = [f for f in forms if len(f) >= _SHORTEST_ATTESTED_ROOT and frequency(f)]
        if not (attested or stem or self._shows_process(others)):
            return None
        form = (attested or [stem if stem and entry.form == letters else entry.form])[0]
        root = Piece(in_slot(form, "", entry.slot), letters)
        return odds, (*pieces[:number], root, *pieces[number + 1 :])

    def _shows_process(self, pieces: Sequence[Piece]) -> bool:
        variants = self._taught.variants
        return any(
            variants.infixes.count(Piece(entry, letters), offset) >= _PRODUCTIVE
            or variants.copies.count(entry, len(letters)) >= _PRODUCTIVE
            for entry, letters, offset in pieces
        )

    def merits(self, word: str, parses: Sequence[Parse | None], reward: float) -> list[float]:
        """A share of the reward for each parse with taught morphemes: most for the likeliest."""
        order, paths = self._taught.order, self._taught.paths
        rows = [pieces_of(folded(word), parse) if parse else () for parse in parses]
        if self._has_enough:
            odds = [paths.odds(row) if row else -1e9 for row in rows]
            return [reward * exp((nats - max(odds)) / _SOFTENING) for nats in odds]
        known = [[order.is_known(piece.entry) for piece in row] for row in rows]
        odds = [paths.odds(row) if any(own) else -1e9 for row, own in zip(rows, known, strict=True)]
        return [
            reward * (1 if all(own) else _IF_PARTLY_KNOWN) * (1 + exp(nats - max(odds))) / 2
            if any(own)
            else 0.0
            for nats, own in zip(odds, known, strict=True)
        ]
