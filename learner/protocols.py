"""What a plugin looks like. Built-in plugins and anyone else's follow the same protocols."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Protocol, runtime_checkable

from numpy.typing import NDArray

from learner.grammar.hypothesis import Cuts, Hypothesis
from learner.view.cut_view import CutView, Value
from learner.view.slots import WHOLE

if TYPE_CHECKING:
    from learner.grammar.grammar import Grammar
    from learner.grammar.morph_counts import MorphCounts
    from learner.grammar.stem_changes import StemChange

__all__ = [
    "WHOLE",
    "Context",
    "Cues",
    "CutView",
    "CutVoter",
    "Cuts",
    "Generator",
    "Hypothesis",
    "Value",
    "Voter",
]

Cues = Mapping[str, NDArray[Any]]

# What a cut voter's optional `turn` may be.
TURNS = ("first", "second")


@dataclass(frozen=True, slots=True)
class Context:
    """What is known when one word is analysed. Plugins read it and never change it."""

    word: str
    # The cut voters' weighted vote for a cut at each offset; -inf where none may fall.
    log_odds: Sequence[float]
    _grammar: Grammar
    # How often a word has been heard in what is not yet counted.
    _uncounted: Callable[[str], int] | None = None

    @property
    def morphs(self) -> MorphCounts:
        """Morph and morph-bigram counts over every other stored word."""
        return self._grammar.store.morphs

    def frequency(self, word: str) -> int:
        """How often a word has been heard: 0 if it is unknown."""
        return self._grammar.store.frequency(word) + (
            self._uncounted(word) if self._uncounted else 0
        )

    @property
    def stem_changes(self) -> Sequence[StemChange]:
        """The changes that the last rescoring found, commonest first."""
        basis = self._grammar.basis
        return basis.stem_changes if basis else ()


@runtime_checkable
class Generator(Protocol):
    def propose(self, context: Context) -> Iterable[Cuts]:
        """Ways to cut the word, best first, each as increasing offsets inside it."""


@runtime_checkable
class Voter(Protocol):
    def vote(self, hypotheses: Sequence[Hypothesis], context: Context) -> Sequence[float] | None:
        """One finite score for each hypothesis, higher for better; or None to abstain."""


@runtime_checkable
class CutVoter(Protocol):
    """Judges single cuts, of many words at once. A hypothesis gets the sum over its cuts.

    It may also have `turn = "second"`, to read beliefs, and `explain(cuts, slot) -> str | None`.
    """

    def cues(self, cuts: CutView) -> Cues:
        """For each cue's name, a value within ±4 at each slot: in one row, or one for each side."""
