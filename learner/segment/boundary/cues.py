"""Asks cut voters for their cues, and lays them out as one row for each cue."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from learner.arrays import Floats
from learner.errors import PluginError
from learner.grammar.layout import Layout
from learner.protocols import CutVoter
from learner.registry import WeightedVoter, blame
from learner.segment.boundary.network import CUE_STEPS
from learner.view.cut_view import CutView
from learner.view.lexicon import Lexicon
from learner.view.slots import Stage


def named_rows(voter: CutVoter, view: CutView) -> Iterator[tuple[str, NDArray[Any]]]:
    """A cue with two rows is two cues: `left_` and `right_` its name."""
    for name, given in voter.cues(view).items():
        values = np.asarray(given)
        if values.shape == (2, len(view)):
            yield f"left_{name}", values[0]
            yield f"right_{name}", values[1]
        elif values.shape == (len(view),):
            yield name, values
        else:
            raise ValueError(f"cue {name!r} needs one value for each slot, in one row or two")


def cue_names(weighted: WeightedVoter) -> list[str]:
    """A voter's cues are the same for all words, so any word shows them."""
    nothing = Stage(Lexicon([], np.zeros(0, np.int64)), np.zeros(0, np.uint8))
    view = CutView(Layout(["ab"]), nothing)
    if getattr(weighted.voter, "turn", "first") == "second":
        view = view._at(nothing, np.zeros(3, np.uint8))
    with blame("voter", weighted.name):
        return [name for name, _ in named_rows(weighted.voter, view)]


class Turn:
    """The voters that vote at the same time."""

    def __init__(self, voters: Sequence[WeightedVoter], first_row: int) -> None:
        self.voters = voters
        self.rows: dict[str, slice] = {}
        self.names: list[str] = []
        for weighted in voters:
            start = first_row + len(self.names)
            self.names += [f"{weighted.name}.{cue}" for cue in weighted.once(cue_names)]
            self.rows[weighted.name] = slice(start, first_row + len(self.names))
        self.span = slice(first_row, first_row + len(self.names))

    def fill(self, view: CutView, cues: Floats, backward: bool = False) -> None:
        """Write these voters' rows of `cues`, in whole steps."""
        slots = len(view)
        shapes = ((slots,), (2, slots))
        for weighted in self.voters[::-1] if backward else self.voters:
            with blame("voter", weighted.name):
                given = list(map(np.asarray, weighted.voter.cues(view).values()))
                own = cues[self.rows[weighted.name]]
                if sum([v.size if v.shape in shapes else -own.size for v in given]) != own.size:
                    raise ValueError("expected the same cues, with a value for each slot")
                if given:
                    np.concatenate(given, None, out=own.reshape(-1), casting="unsafe")
            view._trim()
        own = cues[self.span]
        own *= CUE_STEPS
        np.rint(own, out=own).clip(-127, 127, out=own)
        if own.size and np.isnan(own.max()):
            voter, _, cue = self.names[int(np.isnan(own).any(1).argmax())].rpartition(".")
            raise PluginError(f"voter {voter!r} failed: its cue {cue!r} is not a number")
