"""Lets an election use the model of version 1.0 in place of today's."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from importlib import import_module
from typing import Any

import numpy as np

from learner.arrays import Floats
from learner.grammar.grammar import Grammar
from learner.legacy.basis import Basis
from learner.legacy.cut_table import CutTable
from learner.legacy.cut_votes import CutPanel, CutVotes
from learner.legacy.settings import VOTERS, WEIGHTS, with_fitted
from learner.registry import Seat, blame, is_on, options_of
from learner.settings import Settings, resolved


def old_voter(name: str) -> type:
    module = import_module(f"learner.legacy.voters.{name}")
    found: type = getattr(module, name.title().replace("_", ""))
    return found


class Judge:
    def __init__(self, settings: Settings, seats: Sequence[Seat]) -> None:
        settings = Settings.from_state(with_fitted(settings.to_state()))
        # An outsider's cut voter was written for this model if it lists its cues' names.
        seated = [seat for seat in seats if hasattr(seat.voter, "cue_names")]
        for name, table in settings.voters.items():
            if name in VOTERS and is_on(table):
                with blame("voter", name):
                    voter = old_voter(name)(**options_of(table))
                seated.append(Seat(name, voter, table.get("weight", 1.0), table.get("cues")))
        seated = [
            replace(seat, cues=dict.fromkeys(seat.voter.cue_names, 1.0))
            if seat.cues is None
            else seat
            for seat in sorted(seated, key=lambda seat: seat.name)
        ]
        self.panel = CutPanel(seated, settings)
        self._graphemes = settings.spelling.graphemes
        self._no_basis = Basis.empty()

    def votes(
        self, words: Sequence[str], grammar: Grammar, heard: Callable[[str, int], bool] | None
    ) -> CutVotes:
        basis = self._no_basis
        if stored := grammar.basis:
            basis = stored.derived.setdefault("legacy", Basis(stored.state))
        table = CutTable(words, basis, grammar, None if basis.is_fresh else heard, self._graphemes)
        return CutVotes(table, self.panel, grammar.trust)


def cues_of(voter: Any, grammar: Grammar, words: Sequence[str]) -> Floats:
    """For the conformance checks: the cues of a voter that was written for this model."""
    judge = Judge(Settings.from_state(resolved("default", {"weights": WEIGHTS})), ())
    own = Grammar.from_state(grammar.to_state(), 1)
    own.adopt(None)
    if own.store.words:
        import_module("learner.legacy.rescoring").build_basis(
            own, judge, own.store.words, own.store.counts, 2
        )
    votes = judge.votes(words, own, None)
    votes.finish_turns()
    return np.asarray(voter.cues(votes.table), float)
