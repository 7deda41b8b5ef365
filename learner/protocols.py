"""What a plugin looks like. Built-in plugins and anyone else's follow the same protocols."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Protocol, runtime_checkable

from numpy.typing import NDArray

from learner.arrays import Flags, Floats
from learner.grammar.ends import SUFFIXES
from learner.grammar.hypothesis import Cuts, Hypothesis
from learner.types import Morpheme, Parse, Sentence
from learner.view.cut_view import CutView, Value
from learner.view.slots import WHOLE

if TYPE_CHECKING:
    from learner.model import Model
    from learner.morphology.glossing.passage import Occurrence
    from learner.morphology.lexicon import MorphemeLexicon
    from learner.morphology.stem_changes import StemChange
    from learner.segment.boundary.network import Network
    from learner.store.morph_counts import MorphCounts

__all__ = [
    "WHOLE",
    "Context",
    "Cues",
    "CutView",
    "CutVoter",
    "Cuts",
    "Evidence",
    "EvidenceVoter",
    "FeatureVoter",
    "Features",
    "Generator",
    "Hypothesis",
    "Morpheme",
    "Parse",
    "Value",
    "Voter",
]

Cues = Mapping[str, NDArray[Any]]
Features = Sequence[Mapping[str, float]]

# What a cut voter's optional `turn` may be.
TURNS = ("first", "second")


@dataclass(frozen=True, slots=True)
class Context:
    """What is known when one word is analysed. Plugins read it and never change it."""

    word: str
    # The log-odds of a boundary at each offset, or -inf where none may fall.
    log_odds: Sequence[float]
    _model: Model
    # How often a word occurs in the input that is not yet counted.
    _uncounted: Callable[[str], int] | None = None
    # For each letter, the role of the morph that the boundary model starts there, or 0.
    role_codes: bytes = b""
    # The word's sentence and its place there, if a token is being glossed.
    sentence: Sentence | None = None
    position: int = 0
    # The same token with what glossing has worked out about its passage, for built-in plugins.
    occurrence: Occurrence | None = None

    @property
    def lexicon(self) -> MorphemeLexicon:
        return self._model.lexicon

    @property
    def morphs(self) -> MorphCounts:
        """Morph and morph-bigram counts over every other stored word."""
        return self._model.store.morphs

    def frequency(self, word: str) -> int:
        """Return how often a word is attested, which is 0 if it is unknown."""
        return self._model.store.frequency(word) + (self._uncounted(word) if self._uncounted else 0)

    @property
    def stem_changes(self) -> Sequence[StemChange]:
        """The changes that the last rescoring found, commonest first."""
        return self.lexicon.changes_at(SUFFIXES).found


@runtime_checkable
class Generator(Protocol):
    """It may also have `concerns(words, role_codes, lexicon)`, which gives the indexes of those
    words that it has anything to propose for. The others are then decided without it, as arrays.
    """

    def propose(self, context: Context) -> Iterable[Cuts | Parse]:
        """Analyses, best first: each a whole parse, or increasing offsets inside the word."""


@runtime_checkable
class Voter(Protocol):
    """Its `concerns`, if it has one, gives the words whose boundary paths it can tell apart."""

    def vote(self, hypotheses: Sequence[Hypothesis], context: Context) -> Sequence[float] | None:
        """One finite score for each hypothesis, higher for better; or None to abstain."""


@runtime_checkable
class FeatureVoter(Protocol):
    """Takes part in glossing alone, where its features are weighed by the taught sentences."""

    def features(self, hypotheses: Sequence[Hypothesis], context: Context) -> Features:
        """For each hypothesis, finite numbers under the same names. Each has a `parse`."""


@runtime_checkable
class CutVoter(Protocol):
    """Judges single boundaries, of many words at once. A hypothesis gets the sum over its own.

    It may also have `turn = "second"`, to read the boundary probabilities of the stage before, and
    `explain(cuts, slot) -> str | None`, to add a clause to the reasons.
    """

    def cues(self, cuts: CutView) -> Cues:
        """Return each feature by name: values within ±4 by slot, in one row or one per side."""


@dataclass(frozen=True, slots=True)
class Evidence:
    """The cut voters' cues at one stage of the boundary model, and that stage's weights."""

    # A row for each name in `network.cues` and a column for each slot, in 32nds.
    cues: Floats
    # Whether a boundary may fall at each slot.
    allowed: Flags
    network: Network


@runtime_checkable
class EvidenceVoter(Protocol):
    """Votes after the cut voters, on their cues taken together."""

    def weigh(self, evidence: Evidence) -> Floats:
        """What to add to the log-odds of a boundary at each slot."""
