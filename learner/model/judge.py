"""The cut voters with their weights: the stages that lead from a word to the odds of each cut.

The first stage has the cues that need no belief. Each later one adds the cues of the voters
whose turn is "second", which read what the stage before believed of every word.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cached_property

import numpy as np

from learner.arrays import Flags, Floats, Ints, logit, sigmoid, unjoin_words
from learner.grammar.basis import Basis
from learner.grammar.grammar import Grammar
from learner.grammar.layout import Layout
from learner.grammar.meanings import Meanings
from learner.grammar.merges import Merges
from learner.model.cues import Turn
from learner.model.network import CUE_STEPS, CUE_WEIGHT_STEPS, Network, on_grid
from learner.model.weights import Weights
from learner.registry import Seat
from learner.settings import Settings
from learner.view.cut_view import CutView, Hearsay
from learner.view.lexicon import Lexicon
from learner.view.slots import Stage

# The voter whose weight is that of the network beside the linear votes.
INTERACTION = "interaction"


def stage_of(basis: Basis) -> Stage:
    """The basis's lexicon, with the newest beliefs about it."""
    state = basis.state
    if "stage" not in basis.derived:
        lexicon = Lexicon(unjoin_words(state["words"]), state["counts"])
        basis.derived["stage"] = Stage(lexicon, state["beliefs"])
    found: Stage = basis.derived["stage"]
    return found


class Judge:
    def __init__(
        self,
        settings: Settings,
        seats: Sequence[Seat],
        weights: Weights,
        trust: Mapping[str, float],
    ) -> None:
        late = [seat for seat in seats if getattr(seat.voter, "turn", "first") == "second"]
        self.first = Turn([seat for seat in seats if seat not in late], 0)
        self.second = Turn(late, len(self.first.names))
        self.names = self.first.names + self.second.names
        self.rows = self.first.rows | self.second.rows
        self.weights = weights
        self.graphemes = settings.spelling.graphemes
        self.passes = settings.rescoring.passes
        # A cut is made when its votes outweigh the threshold.
        self.threshold = float(logit(np.array(settings.election.threshold), 0))
        self.factors = {seat.name: seat.weight * trust.get(seat.name, 1.0) for seat in seats}
        by_cue = {name: self.factors[name.rpartition(".")[0]] for name in self.names}
        self.networks = [
            network.seated(self.names if number else self.first.names, by_cue)
            for number, network in enumerate(weights.stages)
        ]
        direct = np.array([self._coefficient(seats, name) * by_cue[name] for name in self.names])
        self.direct = on_grid(direct / CUE_STEPS, CUE_WEIGHT_STEPS)

    def _coefficient(self, seats: Sequence[Seat], name: str) -> float:
        """Of a cue beside the networks. One that no weights know counts once, unless it is set."""
        voter, _, cue = name.rpartition(".")
        if name in self.weights.tuned:
            return self.weights.tuned[name]
        if self.weights.stages and name in self.weights.stages[-1].cues:
            return 0.0
        given = next(seat.cues for seat in seats if seat.name == voter)
        return 1.0 if given is None else given.get(cue, 0.0)

    @cached_property
    def no_basis(self) -> Basis:
        nothing = np.zeros(0, np.uint8)
        return Basis({"words": "", "counts": nothing, "beliefs": nothing})

    def view(
        self, words: Sequence[str], grammar: Grammar, heard: Callable[[str, int], bool] | None
    ) -> CutView:
        basis = grammar.basis or self.no_basis
        merges = grammar.finding(Merges) if heard else None

        def licensed(word: str) -> Iterable[int]:
            # Merged signatures rest on earlier rounds, which must leave no trace on a stored word.
            return merges.licensed_cuts(word) if merges and word not in grammar.store.index else ()

        hearsay = Hearsay(grammar.finding(Meanings), heard, licensed if merges else None)
        return CutView(Layout(words, self.graphemes), stage_of(basis), hearsay)

    def first_cues(self, view: CutView, kept: Ints | None = None) -> Floats:
        """With room for the cues of the second turn. `kept` holds them from an earlier call."""
        cues = np.empty((len(self.names), len(view)), np.float32)
        if kept is None:
            self.first.fill(view, cues)
        else:
            cues[self.first.span] = kept
        return cues

    def network(self, number: int = -1) -> Network | None:
        """Of a stage, or the last. With more passes than were fitted, the last but one repeats."""
        fitted = self.networks
        return fitted[min(number, max(len(fitted) - 2, 0))] if fitted else None

    def log_odds(self, network: Network | None, cues: Floats, allowed: Flags) -> Floats:
        if network is None:
            return np.zeros(cues.shape[1], np.float32)
        own = cues[: len(network.cues)]
        log_odds: Floats = network.intercept + network.linear_vote(own)
        if factor := self.factors.get(INTERACTION):
            log_odds += np.float32(factor) * network.interaction(own, allowed)
        return log_odds

    def beliefs(self, network: Network | None, cues: Floats, allowed: Flags) -> Ints:
        """What a stage believes, in 255ths."""
        probability = sigmoid(self.log_odds(network, cues, allowed))
        beliefs: Ints = (np.rint(255 * probability) * allowed).astype(np.uint8)
        return beliefs

    def second_cues(self, view: CutView, stage: Stage, cues: Floats) -> CutView:
        """Fill in the other cues. The first stage guesses at the words that the lexicon lacks."""
        if view.known.all():
            beliefs = view._stored(stage)
        else:
            beliefs = self.beliefs(self.network(0), cues, view._layout.allowed)
            if view._any_known:
                beliefs = np.where(view.known, view._stored(stage), beliefs)
        self.second.fill(later := view._at(stage, beliefs), cues)
        return later
