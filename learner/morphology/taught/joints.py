"""What happens where two taught morphemes meet: which variant stands beside which neighbour."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from math import log

from rapidfuzz.distance import Levenshtein

from learner.morphology.taught.counts import Counts, Table
from learner.morphology.taught.entries import EDGE, Entry, Piece, folded
from learner.morphology.taught.variants import REACH, change_between

_EDGE = Piece(EDGE, "#")
_SAME = ("", "")


class Joints(Table):
    def __init__(self) -> None:
        self._seen: Counts[tuple[str, object], object] = Counts()
        # For a root's last letters before an entry: what to put in their place, for its form.
        self._endings: Counts[tuple[Entry, str], tuple[int, str]] = Counts()
        # How a root's other letters are written in its form, such as `aa` as `aː`.
        self._roots: Counts[str, str] = Counts()
        self._letters: Counts[tuple[str, ...], str] = Counts()

    def add(self, pieces: Sequence[Piece], step: int) -> None:
        for name, condition, outcome in _events(pieces):
            self._seen.add((name, condition), outcome, step)
            self._seen.add((name, None), outcome, step)
        for (entry, letters, _), after in zip(pieces, [*pieces[1:], _EDGE], strict=True):
            if entry.is_open:
                if self._roots.add(letters, form := folded(entry.form), step):
                    for contexts, written in zip(
                        _contexts(letters), _spread(letters, form), strict=False
                    ):
                        for context in contexts:
                            self._letters.add(context, written, step)
                removed, added = _change(Piece(entry, letters), "tail")
                for size in range(max(len(added), 1), min(REACH, len(letters)) + 1):
                    self._endings.add((after.entry, letters[-size:]), (len(added), removed), step)

    def fit(self, pieces: Sequence[Piece]) -> dict[str, float]:
        """For each kind of event, the log of how much its condition raises its probability."""
        fits = dict.fromkeys(("letter_before", "letter_after", "tail_change", "head_change"), 0.0)
        seen = self._seen
        for name, condition, outcome in _events(pieces):
            overall = seen.smoothed((name, None), outcome, 0.01)
            fits[name] += log(seen.smoothed((name, condition), outcome, overall, 2) / overall)
        return fits

    def restored(self, letters: str, after: Entry) -> str:
        """The likeliest form of a new root, by those that ended so before this entry."""
        shares = {(0, ""): 1.0}
        for size in range(1, min(REACH, len(letters) - 1) + 1):
            shares = self._endings.mixed((after, letters[-size:]), shares, 0.9)
        cut, ending = max(sorted(shares), key=shares.__getitem__)
        form: list[str] = []
        for contexts, letter in zip(
            _contexts(letters), letters[: len(letters) - cut], strict=False
        ):
            written = {letter: 1.0}
            for context in contexts if len(form) < len(letters) - 1 or not ending else ():
                written = self._letters.mixed(context, written)
            form.append(max(sorted(written), key=written.__getitem__))
        return "".join(form) + ending or letters


def _contexts(letters: str) -> list[list[tuple[str, ...]]]:
    """For each letter: itself, and itself with its neighbours."""
    row = f"#{letters}#"
    return [
        [(own,), (own, "", after), (before, own), (before, own, after)][:: 1 + 2 * (after == "#")]
        for before, own, after in zip(row, letters, row[2:], strict=False)
    ]


def _spread(letters: str, form: str) -> list[str]:
    """What a form has in place of each letter."""
    written = [""] * len(letters)
    for step in Levenshtein.opcodes(letters, form):
        start, stop, first, last = step.src_start, step.src_end, step.dest_start, step.dest_end
        if stop - start == last - first:
            written[start:stop] = form[first:last]
        elif start < len(letters):
            written[max(start - 1, 0)] += form[first:last] * (start > 0)
    return written


def _change(piece: Piece, side: str) -> tuple[str, str]:
    change = change_between(folded(piece.entry.form), piece.letters)
    return change[1:] if change and change.side == side else _SAME


def _events(pieces: Sequence[Piece]) -> Iterator[tuple[str, object, object]]:
    row = [_EDGE, *(piece for piece in pieces if piece.entry.kind != "infix"), _EDGE]
    for number in range(len(row) - 1):
        left, right = row[number], row[number + 1]
        if right is not _EDGE:
            yield "letter_before", (right.entry.form, right.letters), left.letters[-1:]
            condition = left.entry.form[-1:], right.entry.form[:1]
            yield "head_change", condition, _change(right, "head")
        if left is not _EDGE:
            yield "letter_after", (left.entry.form, left.letters), right.letters[:1]
            yield "tail_change", (left.entry.form[-1:], right.entry.form), _change(left, "tail")
