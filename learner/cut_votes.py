"""The cut voters' votes on every cut in a table."""

from collections.abc import Mapping, Sequence
from functools import cached_property

import numpy as np

from learner.arrays import Floats
from learner.grammar.cut_table import CutTable
from learner.protocols import CutVoter
from learner.registry import Seat, blame


class CutVotes:
    """Voters that read the words alone go first: their cues make the code's first guess."""

    def __init__(
        self,
        table: CutTable,
        seats: Sequence[Seat],
        seed: Mapping[str, float],
        prior: float,
        trust: Mapping[str, float],
    ) -> None:
        self.table = table
        self.prior = prior
        self._seats = seats
        self._trust = trust
        # By `voter.cue`.
        self.cues: dict[str, Floats] = {}
        self._gather(late=False)
        table.seed = _weigh(self.cues, seed, len(table)) + seed.get("intercept", 0.0)

    def _gather(self, *, late: bool) -> None:
        for seat in self._seats:
            voter: CutVoter = seat.voter  # type: ignore[assignment]
            if getattr(voter, "needs_rescoring", False) == late:
                with blame("voter", seat.name):
                    cues = np.array(voter.cues(self.table), float)
                    shape = (len(voter.cue_names), len(self.table))
                    if cues.shape != shape or not np.isfinite(cues).all():
                        raise ValueError("expected one finite value for each cue and cut")
                names = [f"{seat.name}.{name}" for name in voter.cue_names]
                self.cues.update(zip(names, cues, strict=True))

    @cached_property
    def by_voter(self) -> dict[str, Floats]:
        self._gather(late=True)
        return {
            seat.name: _weigh(self.cues, seat.cues, len(self.table), f"{seat.name}.")
            for seat in self._seats
        }

    @cached_property
    def log_odds(self) -> Floats:
        """The weighted vote for each cut, less what a cut needs in order to be made."""
        weights = {s.name: s.weight * self._trust.get(s.name, 1.0) for s in self._seats}
        return _weigh(self.by_voter, weights, len(self.table)) + self.prior

    def by_offset(self, by_cut: Floats, number: int, elsewhere: float) -> list[float]:
        """One word's values, indexed by offset."""
        layout, at = self.table.layout, self.table.at
        first, last = at.searchsorted((layout.starts[number], layout.ends[number]))
        values = np.full(layout.lengths[number] + 1, elsewhere)
        values[layout.before[at[first:last]]] = by_cut[first:last]
        return values.tolist()  # type: ignore[no-any-return]


def _weigh(
    values: Mapping[str, Floats], weights: Mapping[str, float], size: int, prefix: str = ""
) -> Floats:
    names = [name for name in weights if prefix + name in values]
    if not names:
        return np.zeros(size)
    total: Floats = np.einsum(
        "i,ij->j", [weights[name] for name in names], [values[prefix + name] for name in names]
    )
    return total
