"""Repetition (Ćavar et al. 2004, section 1.2.1): the patterns A-B-A, A-B-A-B and A-B-A-C."""

from collections.abc import Iterator
from typing import Annotated

from learner.protocols import Context, Cuts
from learner.settings import Within


class Repetition:
    """Cuts a word whose start comes again later in it, longest repeat first."""

    def __init__(self, min_length: Annotated[int, Within(ge=1)] = 2) -> None:
        """`min_length` is the fewest letters that count as a repetition."""
        self.min_length = min_length

    def propose(self, context: Context) -> Iterator[Cuts]:
        word = context.word
        for length in range((len(word) - 1) // 2, self.min_length - 1, -1):
            again = word.find(word[:length], length + 1)
            while again >= 0:
                # What follows the second A is nothing, B or C; the cuts are alike for the last two.
                yield tuple(cut for cut in (length, again, again + length) if cut < len(word))
                again = word.find(word[:length], again + 1)
