"""The cut voters with their weights: the stages that lead from a word to the odds of each cut.

The first stage has the cues that need no belief. Each later one adds the cues of the voters
whose turn is "second", which read what the stage before believed of every word.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import numpy as np

from learner.arrays import Flags, Floats, Ints, logit, sigmoid
from learner.protocols import CutVoter, Evidence
from learner.registry import Panel, WeightedVoter, blame
from learner.segment.boundary.cues import Turn
from learner.segment.boundary.network import CUE_STEPS, CUE_WEIGHT_STEPS, Network, on_grid
from learner.segment.boundary.weights import Weights, is_doubtful, load
from learner.settings import Settings, shipped_weights
from learner.view.cut_view import CutView
from learner.view.slots import Stage


class BoundaryModel:
    def __init__(
        self,
        settings: Settings,
        voters: Sequence[WeightedVoter],
        weights: Weights,
        weight_factors: Mapping[str, float],
    ) -> None:
        cut_voters = [each for each in voters if isinstance(each.voter, CutVoter)]
        self.evidence_voters = [each for each in voters if each not in cut_voters]
        late = [each for each in cut_voters if getattr(each.voter, "turn", "first") == "second"]
        self.first = Turn([each for each in cut_voters if each not in late], 0)
        self.second = Turn(late, len(self.first.names))
        self.names = self.first.names + self.second.names
        self.rows = self.first.rows | self.second.rows
        self.weights = weights
        self.graphemes = settings.spelling.graphemes
        self.passes = settings.rescoring.passes
        # A cut is made when its votes outweigh the threshold.
        self.threshold = float(logit(np.array(settings.election.threshold), 0))
        self.threshold -= settings.granularity
        self.factors = {
            each.name: each.weight * weight_factors.get(each.name, 1.0) for each in voters
        }
        by_cue = {name: self.factors[name.rpartition(".")[0]] for name in self.names}
        self.networks = [
            network.seated(self.names if number else self.first.names, by_cue)
            for number, network in enumerate(weights.stages)
        ]
        self._by_cue = by_cue
        direct = np.array([self._coefficient(voters, name) * by_cue[name] for name in self.names])
        self.direct = on_grid(direct / CUE_STEPS, CUE_WEIGHT_STEPS)

    @classmethod
    def of(cls, panel: Panel, weight_factors: Mapping[str, float]) -> BoundaryModel:
        settings = panel.settings
        # Until the next pass, a state may hold this model's lexicon and name the weights of 1.0.
        name = shipped_weights() if settings.names_classic_weights else settings.weights
        # A voter that lists its cues' names was written for the model of version 1.0.
        voters = [each for each in panel.boundary_voters if not hasattr(each.voter, "cue_names")]
        return cls(settings, voters, load(name, settings.weights_text), weight_factors)

    def _coefficient(self, voters: Sequence[WeightedVoter], name: str) -> float:
        """Of a cue beside the networks. One that no weights know counts once, unless it is set."""
        voter, _, cue = name.rpartition(".")
        if name in self.weights.tuned:
            return self.weights.tuned[name]
        if self.weights.stages and name in self.weights.stages[-1].cues:
            return 0.0
        given = next(each.cues for each in voters if each.name == voter)
        return 1.0 if given is None else given.get(cue, 0.0)

    def first_cues(self, view: CutView, kept: Ints | None = None, backward: bool = False) -> Floats:
        """With room for the cues of the second turn. `kept` holds them from an earlier call."""
        cues = np.empty((len(self.names), len(view)), np.float32)
        if kept is None:
            self.first.fill(view, cues, backward)
        else:
            cues[self.first.span] = kept
        return cues

    def network(self, number: int = -1) -> Network | None:
        """Of a stage, or the last. With more passes than were fitted, the last but one repeats."""
        fitted = self.networks
        return fitted[min(number, max(len(fitted) - 2, 0))] if fitted else None

    def last_network(self, sharpness: float, words: int) -> Network | None:
        """The one that decides in such a corpus."""
        if self.weights.doubtful and is_doubtful(sharpness, words):
            return self.weights.doubtful.seated(self.names, self._by_cue)
        return self.network()

    def log_odds(self, network: Network | None, cues: Floats, allowed: Flags) -> Floats:
        if network is None:
            return np.zeros(cues.shape[1], np.float32)
        own = cues[: len(network.cues)]
        log_odds: Floats = network.intercept + network.linear_vote(own)
        for name, vote in self.evidence_votes(network, cues, allowed).items():
            log_odds += np.float32(self.factors[name]) * vote
        return log_odds

    def evidence_votes(self, network: Network, cues: Floats, allowed: Flags) -> dict[str, Floats]:
        evidence, votes = Evidence(cues[: len(network.cues)], allowed, network), {}
        for each in self.evidence_voters:
            with blame("voter", each.name):
                vote = votes[each.name] = np.asarray(each.voter.weigh(evidence), np.float32)
                if vote.shape != allowed.shape or not np.isfinite(vote.sum()):
                    raise ValueError("expected one finite vote for each slot")
        return votes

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
