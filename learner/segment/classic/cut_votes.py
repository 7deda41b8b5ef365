"""The cut voters' votes on every cut in a table.

A voter's `turn` says when it votes. The cues of the "first" make the first guess at each cut. The
"second" may read the code, which needs that guess, and the "last" every cue before their own.
"""

from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from learner.arrays import Floats, Ints, logit
from learner.registry import WeightedVoter, blame
from learner.segment.classic.cut_table import CutTable
from learner.segment.classic.roles import choose_roles
from learner.settings import Settings

TURNS = ("first", "second", "last")


class CutPanel:
    """The cut voters in turn, with their settings laid out as one row for each cue."""

    def __init__(self, weighted_voters: Sequence[WeightedVoter], settings: Settings) -> None:
        self.turns: dict[str, list[tuple[WeightedVoter, Any, slice]]] = {turn: [] for turn in TURNS}
        self.names: tuple[str, ...] = ()
        coefficients: list[float] = []
        for turn, seated in self.turns.items():
            for weighted in weighted_voters:
                voter = weighted.voter
                if getattr(voter, "turn", "first") == turn:
                    rows = slice(len(self.names), len(self.names) + len(voter.cue_names))
                    seated.append((weighted, voter, rows))
                    self.names += tuple(f"{weighted.name}.{cue}" for cue in voter.cue_names)
                    coefficients += [(weighted.cues or {}).get(cue, 0.0) for cue in voter.cue_names]
        self.seated = [entry for turn in self.turns.values() for entry in turn]
        self.coefficients = np.array(coefficients)
        self.means = self._by_row(settings.election.means)
        self.seed = self._by_row(settings.rescoring.seed)
        self.seed_intercept = settings.rescoring.seed.get("intercept", 0.0)
        # A cut is made when its votes outweigh the threshold.
        self.threshold = float(logit(np.array(settings.election.threshold), 0))
        self.prior = settings.election.intercept - self.threshold
        election = settings.election
        self.confidence_curve = election.confidence_slope, election.confidence_shift

    def _by_row(self, values: Mapping[str, float]) -> Floats:
        return np.array([values.get(name, 0.0) for name in self.names])


class CutVotes:
    def __init__(
        self, table: CutTable, panel: CutPanel, weight_factors: Mapping[str, float]
    ) -> None:
        self.table, self.layout, self.at = table, table.layout, table.at
        self.threshold = panel.threshold
        self.confidence_curve = panel.confidence_curve
        self._panel = panel
        self._weight_factors = weight_factors
        self._cues = np.empty((len(panel.names), len(table)))
        self._take_turn("first")
        table.seed = panel.seed[: len(table.cues)] @ table.cues + panel.seed_intercept

    def _take_turn(self, turn: str) -> None:
        table, filled = self.table, len(self.table.cue_names)
        for weighted, voter, rows in self._panel.turns[turn]:
            with blame("voter", weighted.name):
                cues = np.asarray(voter.cues(table), float)
                if cues.shape != self._cues[rows].shape or not np.isfinite(cues.sum()):
                    raise ValueError("expected one finite value for each cue and cut")
            np.subtract(cues, self._panel.means[rows, None], out=self._cues[rows])
            filled = rows.stop
        table.cue_names, table.cues = self._panel.names[:filled], self._cues[:filled]

    def finish_turns(self) -> None:
        for turn in TURNS[1:]:
            self._take_turn(turn)

    @cached_property
    def cues(self) -> Floats:
        """Every cue less its mean, one row for each of the panel's names."""
        self.finish_turns()
        return self._cues

    @cached_property
    def by_voter(self) -> dict[str, Floats]:
        coefficients, seated = self._panel.coefficients, self._panel.seated
        return {weighted.name: coefficients[rows] @ self.cues[rows] for weighted, _, rows in seated}

    @cached_property
    def log_odds(self) -> Floats:
        """The weighted vote for each cut, less what a cut needs in order to be made."""
        weights = self._panel.coefficients.copy()
        for weighted, _, rows in self._panel.seated:
            weights[rows] *= weighted.weight * self._weight_factors.get(weighted.name, 1.0)
        log_odds: Floats = weights @ self.cues + self._panel.prior
        return log_odds

    def roles(self, chosen: Ints) -> Ints:
        return choose_roles(self.table, chosen)

    def remarks(self, cut: int) -> list[tuple[float, str]]:
        return []
