"""The segmenter of Ćavar et al. (2004): every voter judges every hypothesis for every word."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from learner.arrays import State, logit
from learner.grammar.hypothesis import Cuts, Hypothesis
from learner.grammar.layout import Layout, parts
from learner.model import RESCORING, Model
from learner.protocols import Context
from learner.registry import Panel
from learner.segment.arrival import Arrival, uncounted
from learner.segment.ballot import Ballot, Tally
from learner.segment.in_turn import by_share, winners, without_itself
from learner.segment.protocol import Paths, Spread, Weighed, in_this_process
from learner.store.analyses import Analyses


class PaperSegmenter:
    carries_lessons_over = False

    def __init__(self, panel: Panel, model: Model) -> None:
        self.panel, self.model = panel, model
        self._ballot = Ballot(panel, model.weight_factors)

    def elect(self, words: Sequence[str], arrival: Arrival | None = None) -> Analyses:
        asked = ((context, None) for context in self.contexts(words, arrival))
        elected = winners(self._ballot, self.model, asked, are_arriving=arrival is not None)
        return by_share(self.model, elected)

    def head_start(self) -> None:
        return None

    def read_again(
        self, spread: Spread = in_this_process, head_start: Any = None
    ) -> tuple[Model, Paths]:
        store, nothing = self.model.store, np.zeros(0, np.intp)
        surfaces = Analyses.of_surfaces(store.role_codes, store.confidence)
        model = replace(self.model.without(RESCORING), correction=None)
        return model, Paths(store.words, surfaces, np.zeros(0), nothing)

    def choose_parses(self, paths: Paths) -> Analyses:
        return self.elect(paths.words)

    def contexts(self, words: Sequence[str], arrival: Arrival | None = None) -> Iterator[Context]:
        settings = self.panel.settings
        cost = float(logit(np.array(settings.election.threshold), 0))
        for part in parts(words):
            layout = Layout(words[part], settings.spelling.graphemes)
            by_slot = np.where(layout.allowed, 0.0 - cost, -np.inf).tolist()
            for word, start in zip(layout.words, layout.starts.tolist(), strict=True):
                log_odds = by_slot[start : start + len(word) + 1]
                yield Context(word, log_odds, self.model, uncounted(arrival, word))

    def tally(self, word: str, among: Sequence[Cuts] | None = None) -> Tally:
        return self._tally(next(self.contexts([word])), among)

    def _tally(self, context: Context, among: Sequence[Cuts] | None = None) -> Tally:
        with without_itself(self.model.store, context.word):
            given = [Hypothesis(context.word, cuts) for cuts in among or ()]
            return self._ballot.count(context, given or self._ballot.generate(context))

    def likeliest(self, chosen: Mapping[str, Cuts], n: int | None) -> dict[str, Weighed]:
        """Each hypothesis has its share of the vote, and the stored one no less than the best."""
        found = {}
        for context in self.contexts(list(chosen)):
            tally, word = self._tally(context), context.word
            shares = {h.cuts: own for h, own in zip(tally.hypotheses, tally.shares, strict=True)}
            best = max(shares.values())
            shares.pop(chosen[word], None)
            weighed = [(chosen[word], best), *sorted(shares.items(), key=lambda pair: -pair[1])]
            whole = sum(share for _, share in weighed)
            found[word] = [(cuts, share / whole) for cuts, share in weighed[:n]]
        return found

    def boundary_probabilities(self, chosen: Mapping[str, Cuts]) -> dict[str, list[float]]:
        return {
            word: [sum(p for cuts, p in weighed if cut in cuts) for cut in range(len(word) + 1)]
            for word, weighed in self.likeliest(chosen, None).items()
        }

    def most_doubtful(self, words: Sequence[str], n: int) -> list[str]:
        store = self.model.store
        new = [word for word in words if word not in store.index]
        sure = dict(zip(store.words, store.confidence.tolist(), strict=True))
        sure.update(zip(new, self.elect(new).confidence.tolist(), strict=True))
        return sorted(words, key=lambda word: (sure[word], word))[:n]

    def reasons(self, word: str, role_codes: bytes) -> list[str]:
        tally = self.tally(word)
        winner = tally.winner
        backers = [name for name, own in tally.votes.items() if own and own[winner] == max(own)]
        return [
            f"{'-'.join(tally.hypotheses[winner].morphs)} wins among {len(tally.totals)} "
            "hypotheses. It is the first choice of: "
            f"{', '.join(backers).replace('_', ' ') or 'no voter alone'}."
        ]

    def correction(self) -> State | None:
        return None
