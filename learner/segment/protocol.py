"""What the rest of the learner may ask of a segmenter. `choice` picks one of the three."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Protocol

import numpy as np

from learner.arrays import Floats, Ints, State
from learner.grammar.hypothesis import Cuts
from learner.model import Model
from learner.protocols import Context
from learner.registry import Panel
from learner.segment.arrival import Arrival
from learner.segment.ballot import Tally
from learner.store.analyses import Analyses
from learner.threads import in_threads

# Analyses of one word, each with its probability.
Weighed = list[tuple[Cuts, float]]
Step = Callable[..., Any]
# Calls `step(rescoring_pass, *arguments)` for each tuple of arguments; gives the results in order.
Spread = Callable[[Step, Any, Iterable[tuple[Any, ...]]], list[Any]]


def in_this_process(step: Step, rescoring_pass: Any, calls: Iterable[tuple[Any, ...]]) -> list[Any]:
    return in_threads(lambda arguments: step(rescoring_pass, *arguments), list(calls))


@dataclass(frozen=True)
class Paths:
    """The best path through each word's boundaries, before any parse is proposed."""

    words: Sequence[str]
    analyses: Analyses
    # The vote for a boundary at each slot, or -inf; and each word's first slot.
    log_odds: Floats
    starts: Ints

    @classmethod
    def joined(cls, parts: Sequence[Paths]) -> Paths:
        if len(parts) == 1:
            return parts[0]
        firsts = np.cumsum([0, *(len(part.log_odds) for part in parts)])
        starts = [part.starts + first for part, first in zip(parts, firsts, strict=False)]
        return cls(
            [word for part in parts for word in part.words],
            Analyses.joined([part.analyses for part in parts]),
            np.concatenate([[], *(part.log_odds for part in parts)]),
            np.concatenate([np.zeros(0, np.intp), *starts]),
        )

    def of(self, places: Ints) -> Paths:
        listed = places.tolist()
        words = list(map(self.words.__getitem__, listed))
        return Paths(words, self.analyses.of(listed), self.log_odds, self.starts[places])

    def log_odds_of(self, place: int) -> list[float]:
        start = self.starts[place]
        found: list[float] = self.log_odds[start : start + len(self.words[place]) + 1].tolist()
        return found


class Segmenter(Protocol):
    """It is made for one model, and changes nothing. Words are normalised."""

    panel: Panel
    model: Model
    # Whether a lesson bears on the boundaries of other words than its own.
    carries_lessons_over: bool

    def elect(self, words: Sequence[str], arrival: Arrival | None = None) -> Analyses:
        """Words that arrive together each know only of those that came before them."""

    def head_start(self) -> Any:
        """What `read_again` can use of the work that needs only the words and their counts."""

    def read_again(
        self, spread: Spread = in_this_process, head_start: Any = None
    ) -> tuple[Model, Paths]:
        """A rescoring pass: the model with a new reference lexicon, and its words' best paths."""

    def choose_parses(self, paths: Paths) -> Analyses:
        """What `elect` would give for words whose best paths are known."""

    def contexts(self, words: Sequence[str]) -> Iterator[Context]:
        """What the generators and voters are told of each word."""

    def tally(self, word: str, among: Sequence[Cuts] | None = None) -> Tally:
        """Each voter's vote on one word: on what the generators propose, or `among` these."""

    def likeliest(self, chosen: Mapping[str, Cuts], n: int) -> dict[str, Weighed]:
        """Up to n ways to cut each word, the chosen one first."""

    def boundary_probabilities(self, chosen: Mapping[str, Cuts]) -> dict[str, list[float]]:
        """By offset, from 0 to the word's length."""

    def most_doubtful(self, words: Sequence[str], n: int) -> list[str]:
        """The words that are most worth teaching."""

    def reasons(self, word: str, role_codes: bytes) -> list[str]:
        """Why the word has this analysis, in sentences."""

    def correction(self) -> State | None:
        """What the model's lessons change in other words, for `Model.correction`."""
