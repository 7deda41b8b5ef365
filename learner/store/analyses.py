"""The chosen analyses of some words, as columns."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from learner.arrays import Flags, Floats, Ints, State
from learner.grammar.hypothesis import STEM, SUFFIX, whole_word_codes

_NO_ROLE = 255


@dataclass(frozen=True)
class Analyses:
    role_codes: list[bytes]
    # What each word's parse adds to its role codes, if anything; see `packing.to_entry`.
    entries: list[str]
    confidence: Floats

    def __len__(self) -> int:
        return len(self.role_codes)

    @classmethod
    def of_surfaces(cls, role_codes: list[bytes], confidence: Floats) -> Analyses:
        return cls(role_codes, [""] * len(role_codes), confidence.astype(np.float32))

    @classmethod
    def whole(cls, words: Sequence[str]) -> Analyses:
        """Of words that are not analysed yet."""
        return cls.of_surfaces(
            [whole_word_codes(len(word)) for word in words], np.zeros(len(words))
        )

    @classmethod
    def joined(cls, parts: Sequence[Analyses]) -> Analyses:
        if len(parts) == 1:
            return parts[0]
        return cls(
            [codes for part in parts for codes in part.role_codes],
            [entry for part in parts for entry in part.entries],
            np.concatenate([[], *(part.confidence for part in parts)], dtype=np.float32),
        )

    def of(self, numbers: Sequence[int]) -> Analyses:
        return Analyses(
            [self.role_codes[number] for number in numbers],
            [self.entries[number] for number in numbers],
            self.confidence[np.array(numbers, np.intp)],
        )

    def replacing(self, numbers: Sequence[int], others: Analyses) -> Analyses:
        """A copy with the others at these places."""
        role_codes, entries = list(self.role_codes), list(self.entries)
        confidence = self.confidence.copy()
        for number, codes, entry in zip(numbers, others.role_codes, others.entries, strict=True):
            role_codes[number], entries[number] = codes, entry
        confidence[np.array(numbers, np.intp)] = others.confidence
        return Analyses(role_codes, entries, confidence)

    def to_state(self) -> State:
        return {
            "marks": b"".join(self.role_codes),
            "parses": "\n".join(self.entries),
            "confidence": self.confidence.copy(),
        }

    @classmethod
    def from_state(cls, state: State, words: list[str]) -> Analyses:
        """Of the first words, as many as the state has. Formats 1 and 2 have no parses."""
        confidence = state["confidence"]
        entries = state["parses"].split("\n") if state.get("parses") else [""] * len(confidence)
        role_codes = _checked_codes(state["marks"], words[: len(confidence)])
        if not len(role_codes) == len(entries) == len(confidence):
            raise ValueError("the store's columns differ in length")
        return cls(role_codes, entries, confidence)


@dataclass(frozen=True)
class Revision:
    """New analyses for the first words of the store: those that a frozen view held."""

    analyses: Analyses
    long_term: Flags


def _checked_codes(flat: bytes, words: list[str]) -> list[bytes]:
    ends: Ints = np.cumsum(np.fromiter(map(len, words), np.intp, len(words)))
    starts, roles = np.append(0, ends)[:-1], np.frombuffer(flat, np.uint8)
    if len(flat) != ends[-1:].sum():
        raise ValueError("the store's columns differ in length")
    if words and (
        roles.max() > SUFFIX
        or (starts == ends).any()
        or not np.logical_or.reduceat(roles == STEM, starts).all()
    ):
        raise ValueError("a stored analysis is malformed")
    # Most words have the same role codes as some other, so they share one object.
    shared: dict[bytes, bytes] = {}
    pieces = np.insert(roles, ends, _NO_ROLE).tobytes().split(bytes([_NO_ROLE]))[:-1]
    return list(map(shared.setdefault, pieces, pieces))
