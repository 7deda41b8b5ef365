"""Forms in the making, many at once: how far each has read its lemma, and what it has written."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from zlib import crc32

import numpy as np

from learner.arrays import Floats, Ints
from learner.morphology.inflection.edits import COPY, DROP, STOP

# The numbers of these edits in every alphabet of edits.
FIRST_EDITS = COPY + DROP + STOP
COPIES, DROPS, STOPS = range(3)
_MARGIN = 4
_MIXER = np.int64(0x2545F4914F6CDD1D)


def mixed(*columns: Ints) -> Ints:
    """One 64-bit key for several."""
    key: Ints = columns[0].astype(np.int64)
    for column in columns[1:]:
        key = (key ^ key >> 29) * _MIXER + column + 1
    return key


class Lemmas:
    """What can be seen from each place in each lemma. `views` are indexed by lemma and place."""

    def __init__(self, lemmas: Sequence[str], cells: Ints, features: Floats, vowels: str) -> None:
        self.cells, self.features = cells, features
        self.lengths = np.array([len(lemma) for lemma in lemmas])
        width = int(self.lengths.max()) + 1
        padded = "".join(
            ("\0" * _MARGIN + lemma).ljust(width + 2 * _MARGIN, "\0") for lemma in lemmas
        )
        text = np.frombuffer(padded.encode("utf-32-le", "surrogatepass"), "<i4")
        text = text.reshape(len(lemmas), -1)
        is_vowel = np.isin(text, list(map(ord, vowels)))
        sort: Ints = (text > ord(" ")).astype(np.int8) + is_vowel
        places, rows = np.arange(text.shape[1]), np.arange(len(lemmas))[:, None]
        behind = np.maximum.accumulate(np.where(is_vowel, places, 0), axis=1)
        ahead = np.minimum.accumulate(np.where(is_vowel, places, places[-1])[:, ::-1], axis=1)

        def at(values: Ints, offset: int) -> Ints:
            return values[:, _MARGIN + offset : _MARGIN + offset + width]

        def whole(values: Ints) -> Ints:
            return np.broadcast_to(values.reshape(-1, 1), (len(lemmas), width))

        left = self.lengths[:, None] - np.arange(width)
        vowels_left: Ints = np.cumsum(is_vowel[:, ::-1], axis=1, dtype=int)[:, ::-1]
        gaps = np.where(text <= ord(" "), places, places[-1])
        to_gap = np.minimum.accumulate(gaps[:, ::-1], axis=1)[:, ::-1] - places
        spaces_left = np.cumsum((text == ord(" "))[:, ::-1], axis=1)[:, ::-1]
        spelling = whole(np.array(list(map(_checksum, lemmas))))
        last = [text[rows, _MARGIN + self.lengths[:, None] - n] for n in (1, 2, 3)]
        self.views: dict[str, Ints] = {
            **{f"next{n + 1}": at(text, n) for n in range(4)},
            **{f"past{n}": at(text, -n) for n in range(1, 5)},
            **{f"last{n + 1}": whole(last[n]) for n in range(3)},
            **{f"first{n + 1}": whole(text[:, _MARGIN + n]) for n in range(3)},
            "next_sort": at(sort, 0),
            "past_sort": at(sort, -1),
            "next_shape": at(sort, 0) + 3 * at(sort, 1) + 9 * at(sort, 2),
            "past_shape": at(sort, -1) + 3 * at(sort, -2) + 9 * at(sort, -3),
            "past_vowel": at(text[rows, behind], -1),
            "next_vowel": at(text[rows, ahead[:, ::-1]], 0),
            "vowels_left": at(vowels_left, 0).clip(max=3),
            "vowels_read": (vowels_left[:, :1] - at(vowels_left, 0)).clip(max=3),
            "left": left.clip(0, 6),
            "read": np.broadcast_to(np.arange(width).clip(max=5), left.shape),
            "zone": (left <= 0) + 2 * (np.arange(width) == 0),
            "word_left": at(to_gap, 0).clip(max=6),
            "words_left": at(spaces_left, 0).clip(max=2) + 3 * (spaces_left[:, :1] > 0),
            "spelling": spelling,
            "lemma": mixed(spelling, left),
            "shape": mixed(
                whole(np.array([crc32(row.tobytes().strip(b"\0")) for row in sort])), left
            ),
        }


def _checksum(text: str) -> int:
    return crc32(text.encode("utf-8", "surrogatepass"))


@dataclass(frozen=True)
class Drafts:
    """`edits` has a column for each edit so far, after four of STOP."""

    lemma: Ints
    place: Ints
    edits: Ints
    # The place after the last letter that was copied.
    kept: Ints
    # Keys for what was written since the last copy, and for all edits but the copies.
    run: Ints
    changes: Ints

    @classmethod
    def start(cls, size: int) -> Drafts:
        zeros = np.zeros(size, np.int64)
        return cls(np.arange(size), zeros, np.full((size, 4), STOPS), zeros, zeros, zeros)

    def __len__(self) -> int:
        return len(self.lemma)

    def take(self, some: Ints) -> Drafts:
        return Drafts(*(column[some] for column in vars(self).values()))

    def of(self, lemmas: Ints) -> Drafts:
        """With their lemmas numbered anew."""
        return replace(self, lemma=lemmas[self.lemma])

    def then(self, edit: Ints) -> Drafts:
        copies, place = edit == COPIES, self.place + (edit <= DROPS)
        return replace(
            self,
            place=place,
            edits=np.column_stack([self.edits, edit]),
            kept=np.where(copies, place, self.kept),
            run=np.where(edit <= DROPS, 0, mixed(self.run, edit)),
            changes=np.where(copies, self.changes, mixed(self.changes, edit)),
        )

    def views(self, lemmas: Lemmas) -> dict[str, Ints]:
        found = {name: view[self.lemma, self.place] for name, view in lemmas.views.items()}
        return found | {
            **{f"edit{n}": self.edits[:, -n] for n in range(1, 5)},
            "kind": self.edits[:, -1].clip(max=len(FIRST_EDITS)),
            "kept": lemmas.views["past1"][self.lemma, self.kept],
            "kept_sort": lemmas.views["past_sort"][self.lemma, self.kept],
            "kept_vowel": lemmas.views["past_vowel"][self.lemma, self.kept],
            "run": self.run,
            "changes": self.changes,
            "cell": lemmas.cells[self.lemma],
        }
