"""The cut voters' votes on every cut in a table.

A voter's `turn` says when it votes. The cues of the "first" make the first guess at each cut. The
"second" may read the code, which needs that guess, and the "last" every cue before their own.
"""

from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from learner.arrays import Floats, Ints, logit
from learner.legacy.cut_table import CutTable
from learner.legacy.roles import choose_roles
from learner.registry import Seat, blame
from learner.settings import Settings

TURNS = ("first", "second", "last")


class CutPanel:
    """The cut voters in turn, with their settings laid out as one row for each cue."""

    def __init__(self, seats: Sequence[Seat], settings: Settings) -> None:
        self.turns: dict[str, list[tuple[Seat, Any, slice]]] = {turn: [] for turn in TURNS}
        self.names: tuple[str, ...] = ()
        coefficients: list[float] = []
        for turn, seated in self.turns.items():
            for seat in seats:
                voter = seat.voter
                if getattr(voter, "turn", "first") == turn:
                    rows = slice(len(self.names), len(self.names) + len(voter.cue_names))
                    seated.append((seat, voter, rows))
                    self.names += tuple(f"{seat.name}.{cue}" for cue in voter.cue_names)
                    coefficients += [(seat.cues or {}).get(cue, 0.0) for cue in voter.cue_names]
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
    def __init__(self, table: CutTable, panel: CutPanel, trust: Mapping[str, float]) -> None:
        self.table, self.layout, self.at = table, table.layout, table.at
        self.threshold, self.prior = panel.threshold, panel.prior
        self.confidence_curve = panel.confidence_curve
        self.taught: Floats | None = None
        self._panel = panel
        self._trust = trust
        self._cues = np.empty((len(panel.names), len(table)))
        self._take_turn("first")
        table.seed = panel.seed[: len(table.cues)] @ table.cues + panel.seed_intercept

    def _take_turn(self, turn: str) -> None:
        table, filled = self.table, len(self.table.cue_names)
        for seat, voter, rows in self._panel.turns[turn]:
            with blame("voter", seat.name):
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
        return {seat.name: coefficients[rows] @ self.cues[rows] for seat, _, rows in seated}

    @cached_property
    def log_odds(self) -> Floats:
        """The weighted vote for each cut, less what a cut needs in order to be made."""
        weights = self._panel.coefficients.copy()
        for seat, _, rows in self._panel.seated:
            weights[rows] *= seat.weight * self._trust.get(seat.name, 1.0)
        log_odds: Floats = weights @ self.cues + self._panel.prior
        return log_odds

    def roles(self, chosen: Ints) -> Ints:
        return choose_roles(self.table, chosen)

    def evidence(self, cut: int) -> list[tuple[float, str]]:
        seats = (seat for seat, _, _ in self._panel.seated)
        return [(self.by_voter[s.name][cut] * s.weight, f"the voter {s.name}") for s in seats]
