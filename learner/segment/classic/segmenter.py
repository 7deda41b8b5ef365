"""The model of version 1.0 as a segmenter."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from importlib import import_module
from typing import Any

import numpy as np

from learner.arrays import Floats, Ints, State, join_words, logit
from learner.grammar.layout import Layout
from learner.model import RESCORING, Model
from learner.registry import Panel, WeightedVoter, blame, is_on, options_of
from learner.segment.classic.basis import Basis
from learner.segment.classic.code_model import cut_odds, first_marks
from learner.segment.classic.cut_table import CutTable
from learner.segment.classic.cut_votes import CutPanel, CutVotes
from learner.segment.odds import Attested, OddsSegmenter
from learner.segment.protocol import Paths, Spread, in_this_process
from learner.segment.reference_words import MAX_LETTERS, reference_words
from learner.settings import Settings, resolved
from learner.settings_1_0 import VOTERS, WEIGHTS, with_fitted

_FIRST_CUT = 0.35
_WORDS_AT_ONCE = 2000


def old_voter(name: str) -> type:
    module = import_module(f"learner.segment.classic.voters.{name}")
    found: type = getattr(module, name.title().replace("_", ""))
    return found


class ClassicSegmenter(OddsSegmenter):
    def __init__(self, panel: Panel, model: Model) -> None:
        super().__init__(panel, model)
        self._cut_panel = _cut_panel(panel)
        self._no_basis = Basis.empty()

    def _votes(self, words: Sequence[str], attested: Attested | None) -> CutVotes:
        model, graphemes = self.model, self.panel.settings.spelling.graphemes
        basis = model.read(Basis) or self._no_basis
        table = CutTable(words, basis, model, None if basis.is_fresh else attested, graphemes)
        return CutVotes(table, self._cut_panel, model.weight_factors)

    def head_start(self) -> None:
        return None

    def read_again(
        self, spread: Spread = in_this_process, head_start: Any = None
    ) -> tuple[Model, Paths]:
        store = self.model.store
        numbers = np.sort(reference_words(store, MAX_LETTERS))
        words = [store.words[number] for number in numbers.tolist()]
        fresh = self._with_basis(words, store.counts[numbers], self.panel.settings.rescoring.passes)
        # The tables that are built from the stored basis differ from those that made it.
        return fresh.model.without_tables(RESCORING), fresh.paths(store.words)

    def _with_basis(self, words: list[str], counts: Ints, passes: int) -> ClassicSegmenter:
        """Guess the cuts from the plain cues, then read every word under the code."""
        state: State = {"words": join_words(words), "counts": counts, "marks": None}
        basis = Basis(state)
        basis.is_fresh = True
        fresh = ClassicSegmenter(
            self.panel, replace(self.model.having(basis, state), correction=None)
        )
        parts, likely, first = [], [], 0
        for start in range(0, len(words), _WORDS_AT_ONCE):
            table = fresh._votes(words[start : start + _WORDS_AT_ONCE], None).table
            slots = slice(first, first := first + len(table.layout.text))
            parts.append((table.layout, slots, cut_odds(table.layout, table.seed)))
            likely.append(slots.start + table.at[table.seed > logit(np.array(_FIRST_CUT))])
        state["marks"] = first_marks(Layout(words), np.concatenate(likely))
        for _ in range(passes):
            code = basis.code
            readings = [code.best_marks(part, code.marks[own], odds) for part, own, odds in parts]
            state["marks"] = np.concatenate(readings)
            del basis.code
        code = basis.code
        shares = [code.cut_shares(part, code.marks[own], odds)[:, 0] for part, own, odds in parts]
        state["beliefs"] = np.rint(255 * np.concatenate(shares)).astype(np.uint8)
        return fresh


def _cut_panel(panel: Panel) -> CutPanel:
    settings = Settings.from_state(with_fitted(panel.settings.to_state()))
    # An outsider's cut voter was written for this model if it lists its cues' names.
    voters = [each for each in panel.boundary_voters if hasattr(each.voter, "cue_names")]
    for name, table in settings.voters.items():
        if name in VOTERS and is_on(table):
            with blame("voter", name):
                voter = old_voter(name)(**options_of(table))
            voters.append(WeightedVoter(name, voter, table.get("weight", 1.0), table.get("cues")))
    voters = [
        replace(each, cues=dict.fromkeys(each.voter.cue_names, 1.0)) if each.cues is None else each
        for each in sorted(voters, key=lambda each: each.name)
    ]
    return CutPanel(voters, settings)


def cues_of(voter: Any, model: Model, words: Sequence[str]) -> Floats:
    panel, store = (
        Panel(Settings.from_state(resolved("default", {"weights": WEIGHTS}))),
        model.store,
    )
    segmenter = ClassicSegmenter(panel, model.without(RESCORING))
    if store.words:
        segmenter = segmenter._with_basis(store.words, store.counts, 2)
    votes = segmenter._votes(words, None)
    votes.finish_turns()
    return np.asarray(voter.cues(votes.table), float)
