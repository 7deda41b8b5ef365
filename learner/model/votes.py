"""The cut voters' votes on every cut of some words."""

from __future__ import annotations

from functools import cached_property

from learner.arrays import Floats, Ints
from learner.model.judge import INTERACTION, Judge
from learner.model.lessons import Correction
from learner.model.roles import choose_roles
from learner.view.cut_view import CutView


class CutVotes:
    """`at` lists the slots of the cuts; votes have one value for each of them."""

    def __init__(
        self,
        judge: Judge,
        view: CutView,
        correction: Correction | None,
        cues: Floats | None = None,
    ) -> None:
        self._judge = judge
        self._correction = correction
        self.layout = view._layout
        self.at = self.layout.cuts
        self.cues = judge.first_cues(view) if cues is None else cues
        self.view = judge.second_cues(view, view._stage, self.cues)
        self.network = judge.network()
        self.threshold = judge.threshold
        self.confidence_curve = judge.weights.confidence
        self._intercept = judge.weights.tuned.get("intercept", 0.0)
        # What every cut starts with, less what it needs in order to be made.
        fitted = float(self.network.intercept[0]) if self.network else 0.0
        self.prior = fitted + self._intercept - self.threshold

    @cached_property
    def untaught(self) -> Floats:
        """The log-odds of each cut, before any lesson."""
        judge = self._judge
        by_slot = judge.log_odds(self.network, self.cues, self.layout.allowed)
        values: Floats = (by_slot + judge.direct @ self.cues)[self.at].astype(
            float
        ) + self._intercept
        return values

    @cached_property
    def taught(self) -> Floats | None:
        """What the lessons add to each cut."""
        if self._correction is None:
            return None
        return self._correction.votes(self.layout, self._judge.names, self.cues, self.untaught)

    @cached_property
    def log_odds(self) -> Floats:
        """The weighted vote for each cut, less what a cut needs in order to be made."""
        return self.untaught - self.threshold + (0 if self.taught is None else self.taught)

    @cached_property
    def by_voter(self) -> dict[str, Floats]:
        """Each voter's vote before its weight is applied."""
        judge, votes = self._judge, {}
        for name, rows in judge.rows.items():
            vote: Floats = judge.direct[rows] @ self.cues[rows]
            if self.network and name == INTERACTION:
                own = self.cues[: len(self.network.cues)]
                vote = self.network.interaction(own, self.layout.allowed) * judge.factors[name]
            elif self.network:
                vote = vote + self.network.linear_vote(self.cues, rows)
            votes[name] = vote[self.at].astype(float) / judge.factors[name]
        return votes

    def roles(self, chosen: Ints) -> Ints:
        return choose_roles(self.view, chosen)

    def evidence(self, cut: int) -> list[tuple[float, str]]:
        """Each voter's weighted vote on one cut, with what it saw, where it can say."""
        judge = self._judge
        found = [
            (self.by_voter[seat.name][cut] * judge.factors[seat.name], words)
            for seat in (*judge.first.seats, *judge.second.seats)
            if (explain := getattr(seat.voter, "explain", None))
            and (words := explain(self.view, int(self.at[cut])))
        ]
        return found if self.taught is None else [*found, (self.taught[cut], "the taught words")]
