"""The cut voters' votes on every cut of some words."""

from __future__ import annotations

from functools import cached_property

from learner.arrays import Floats, Ints
from learner.registry import blame
from learner.segment.boundary.correction import Correction
from learner.segment.boundary.model import BoundaryModel
from learner.segment.boundary.network import Network
from learner.segment.boundary.roles import choose_roles
from learner.view.cut_view import CutView

# The name under which what the lessons add is shown among the votes.
_LESSONS = "lessons"


class CutVotes:
    """`at` lists the slots of the cuts; votes have one value for each of them."""

    def __init__(
        self,
        boundary_model: BoundaryModel,
        view: CutView,
        correction: Correction | None,
        cues: Floats,
        network: Network | None,
        lift: float,
    ) -> None:
        """`cues` are those of both turns, and `view` has the beliefs that the second one read."""
        self._boundary_model = boundary_model
        self._correction = correction
        self.layout = view._layout
        self.at = self.layout.cuts
        self.cues, self.view = cues, view
        self.network = network
        self.threshold = boundary_model.threshold
        self.confidence_curve = boundary_model.weights.confidence
        self._intercept = boundary_model.weights.tuned.get("intercept", 0.0) + lift

    @cached_property
    def untaught(self) -> Floats:
        """The log-odds of each cut, before any lesson."""
        model = self._boundary_model
        by_slot = model.log_odds(self.network, self.cues, self.layout.allowed)
        by_slot += model.direct @ self.cues
        values: Floats = by_slot[self.at].astype(float) + self._intercept
        return values

    @cached_property
    def taught(self) -> Floats | None:
        """What the lessons add to each cut."""
        if self._correction is None:
            return None
        return self._correction.votes(
            self.layout, self._boundary_model.names, self.cues, self.untaught
        )

    @cached_property
    def log_odds(self) -> Floats:
        """The weighted vote for each cut, less what a cut needs in order to be made."""
        return self.untaught - self.threshold + (0 if self.taught is None else self.taught)

    @cached_property
    def by_voter(self) -> dict[str, Floats]:
        """Each voter's vote before its weight is applied."""
        model, network, votes = self._boundary_model, self.network, {}
        for name, rows in model.rows.items():
            vote: Floats = model.direct[rows] @ self.cues[rows]
            if network:
                vote = vote + network.linear_vote(self.cues, rows)
            votes[name] = vote[self.at].astype(float) / model.factors[name]
        if network:
            together = model.evidence_votes(network, self.cues, self.layout.allowed)
            votes |= {name: vote[self.at].astype(float) for name, vote in together.items()}
        return votes if self.taught is None else votes | {_LESSONS: self.taught}

    def roles(self, chosen: Ints) -> Ints:
        return choose_roles(self.view, chosen)

    def remarks(self, cut: int) -> list[tuple[float, str]]:
        """What each voter that can explain itself says of one cut, with its weighted vote."""
        model, found = self._boundary_model, []
        for each in (*model.first.voters, *model.second.voters):
            with blame("voter", each.name):
                explain = getattr(each.voter, "explain", None)
                if explain and (words := explain(self.view, int(self.at[cut]))):
                    found.append((self.by_voter[each.name][cut] * model.factors[each.name], words))
        return found if self.taught is None else [*found, (self.taught[cut], "the taught words")]
