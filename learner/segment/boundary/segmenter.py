"""The segmenter of the default profile: the boundary model, corrected by the lessons."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cached_property
from heapq import nsmallest
from importlib import import_module
from itertools import repeat
from typing import Any
from zlib import crc32

import numpy as np

from learner.arrays import Floats, Ints, State, join_words
from learner.grammar.layout import Layout, parts
from learner.grammar.meanings import Meanings
from learner.model import Model
from learner.one_thread import one_thread
from learner.registry import Panel
from learner.segment.boundary.correction import Correction, fit_correction, windows
from learner.segment.boundary.model import BoundaryModel
from learner.segment.boundary.reference import ReferenceLexicon
from learner.segment.boundary.votes import CutVotes
from learner.segment.odds import Attested, OddsSegmenter
from learner.segment.protocol import Paths, Spread, in_this_process
from learner.segment.reference_words import INTERIM_LETTERS, MAX_LETTERS, reference_words
from learner.view.cut_view import CutView, ExtraEvidence

_MOST_FITTED = 8_000
_BUILT_IN = "learner.plugins.voters"


class BoundarySegmenter(OddsSegmenter):
    carries_lessons_over = True
    _shares_tables = True

    def __init__(
        self, panel: Panel, model: Model, boundary_model: BoundaryModel | None = None
    ) -> None:
        super().__init__(panel, model)
        self.boundary_model = boundary_model or BoundaryModel.of(panel, model.weight_factors)
        state, taught = model.correction, model.annotations.boundaries
        self.lessons = None if state is None else Correction(state, taught)
        self._reference = model.read(ReferenceLexicon) or ReferenceLexicon.empty()
        sharpness, words = self._reference.sharpness, len(self._reference.state["counts"])
        self._network = self.boundary_model.last_network(sharpness, words)
        self.lift = self.boundary_model.weights.lift(sharpness, words)

    def view(self, words: Sequence[str], attested: Attested | None = None) -> CutView:
        model = self.model

        def licensed(word: str) -> Iterable[int]:
            # Merged signatures rest on earlier passes, which must leave no trace on a stored word.
            return () if word in model.store.index else model.lexicon.licensed_cuts(word)

        extra = ExtraEvidence(model.read(Meanings), attested, licensed if attested else None)
        return CutView(Layout(words, self.boundary_model.graphemes), self._reference.stage, extra)

    def _votes(self, words: Sequence[str], attested: Attested) -> CutVotes:
        view = self.view(words, attested)
        return self.votes_on(view, self.boundary_model.first_cues(view))

    def votes_on(self, view: CutView, first_cues: Floats) -> CutVotes:
        later = self.boundary_model.second_cues(view, view._stage, first_cues)
        return CutVotes(
            self.boundary_model, later, self.lessons, first_cues, self._network, self.lift
        )

    def _votes_on_arrival(self, words: Sequence[str], attested: Attested) -> CutVotes:
        if self._one_pass is None:
            return self._votes(words, attested)
        model, view = self.boundary_model, self.view(words, attested)
        cues, allowed = np.empty((len(model.names), len(view)), np.float32), view._layout.allowed
        beliefs = self._one_pass.fill(
            view, cues, lambda: model.beliefs(model.network(0), cues, allowed)
        )
        if view._any_known:
            # A word that was forgotten, and has come again, must leave itself out of the counts.
            others = self._votes(words, attested)
            cues = np.where(view.known, others.cues, cues)
            beliefs = np.where(view.known, others.view._stored(view._stage), beliefs)
        later = view._at(view._stage, beliefs)
        return CutVotes(model, later, self.lessons, cues, self._network, self.lift)

    @cached_property
    def _one_pass(self) -> Any:
        """The compiled form of the cut voters, if they are just the built-in ones."""
        model, module = self.boundary_model, import_module(f"{_BUILT_IN}._one_pass")
        voters = {
            each.name: type(each.voter) for each in (*model.first.voters, *model.second.voters)
        }
        is_built_in = all(kind.__module__ == f"{_BUILT_IN}.{name}" for name, kind in voters.items())
        is_usable = module.IS_COMPILED and model.networks and self._reference.state["words"]
        if not (is_usable and is_built_in and voters.keys() == module.VOTERS):
            return None
        return module.OnePass(self.view(["ab"]), model.first.names, model.second.names)

    def cut_votes(self, words: Sequence[str]) -> CutVotes:
        """The votes with the cues that they rest on, for whatever is fitted to those."""
        return self._votes(words, lambda string, _: string in self.model.store.index)

    def correction(self) -> State | None:
        taught, found = self.model.annotations.boundaries, []
        # More would take much memory and teach the correction nothing; each still holds for itself.
        words = sorted(
            nsmallest(_MOST_FITTED, taught, key=lambda word: (crc32(word.encode()), word))
        )
        with one_thread():
            for part in parts(words):
                votes = self.cut_votes(words[part])
                layout, labels = votes.layout, np.zeros(len(votes.layout.text))
                for word, start in zip(layout.words, layout.starts.tolist(), strict=True):
                    labels[[start + cut for cut in taught[word]]] = 1
                at, owner = votes.at, part.start + layout.word_at[votes.at]
                found.append(
                    (
                        windows(layout),
                        votes.cues[:, at].astype(np.int8),
                        votes.untaught,
                        labels[at],
                        owner,
                    )
                )
            if not any(len(owner) for *_, owner in found):
                return None
            keys, *columns = map(np.hstack, zip(*found, strict=True))
            del found, votes
            return fit_correction(keys, self.boundary_model.names, *columns)

    def head_start(self) -> RescoringPass:
        own = RescoringPass(self.panel, self.model)
        own.open(own.parts[0], last=True)
        return own

    def read_again(
        self, spread: Spread = in_this_process, head_start: Any = None
    ) -> tuple[Model, Paths]:
        """Given the beliefs so far, a stage treats each word by itself, so it may run anywhere."""
        own, store = head_start or RescoringPass(self.panel, self.model), self.model.store
        own.read_in(self.panel, self.model)
        for number in range(self.boundary_model.passes):
            beliefs = np.concatenate(spread(_believe, own, zip(own.parts, repeat(number))))
            own.take({"beliefs": beliefs, "stages": number + 1})
        own.take({"correction": own.segmenter.correction()})
        others = np.setdiff1d(np.arange(len(store)), own.numbers, assume_unique=True)
        words = [store.words[number] for number in others.tolist()]
        found = spread(_elect_evidence, own, zip(own.parts))
        found += spread(_elect_others, own, [(words[part],) for part in parts(words)])
        own.close()
        return own.segmenter.model, Paths.joined(found).of(
            np.argsort(np.append(own.numbers, others))
        )


class RescoringPass:
    """What the steps of a pass read. Another process makes its own, and keeps it up by `take`.

    A pass starts from the words, their counts and the semantic check, and from no earlier analysis.
    """

    def __init__(self, panel: Panel, model: Model) -> None:
        store = model.store
        self.numbers = reference_words(store, INTERIM_LETTERS if model.is_interim else MAX_LETTERS)
        words = [store.words[number] for number in self.numbers.tolist()]
        self.parts = parts(words)
        state = {"words": join_words(words), "counts": store.counts[self.numbers], "beliefs": None}
        self.reference = ReferenceLexicon(state)
        self.read_in(panel, model)
        self.readings: State = {}
        self._first_cues: dict[int, Ints] = {}
        self._whole: CutView | None = None

    def read_in(self, panel: Panel, model: Model) -> None:
        """Before the first stage: go on with this model, which has the same words and counts."""
        model = replace(model.having(self.reference, self.reference.state), correction=None)
        self.segmenter = BoundarySegmenter(panel, model)
        # Made before any thread needs them, so that all share them.
        _ = self.reference.stage, model.read(Meanings)

    def close(self) -> None:
        self._whole = None

    def take(self, readings: State) -> None:
        """The `beliefs` of so many `stages`, and at last the lessons' `correction`."""
        if readings.get("stages", 0) > self.readings.get("stages", 0):
            self.reference = self.reference.believing(readings["beliefs"])
            if self._whole is not None:
                # The first stage's tables needed most of its arrays, and those are built.
                self._whole._shed()
        self.readings |= readings
        earlier = self.segmenter
        model = earlier.model.having(self.reference, self.reference.state)
        model = replace(model, correction=self.readings.get("correction"))
        self.segmenter = BoundarySegmenter(earlier.panel, model, earlier.boundary_model)

    def open(self, part: slice, *, last: bool = False) -> tuple[CutView, Floats]:
        """Some of the evidence, with the cues that are the same at every stage."""
        boundary_model = self.segmenter.boundary_model
        extra = ExtraEvidence(self.segmenter.model.read(Meanings))
        view = CutView._of_part(self.reference.stage, part, boundary_model.graphemes, extra)
        # Held, as every stage builds its tables from it.
        self._whole = view._whole()
        kept = self._first_cues.pop(part.start, None)
        # Two threads that ask the voters in opposite orders build different tables at once.
        cues = boundary_model.first_cues(view, kept, backward=self.parts[1:2] == [part])
        if not last:
            own = cues[boundary_model.first.span].astype(np.int8) if kept is None else kept
            self._first_cues[part.start] = own
        return view, cues


def _believe(own: RescoringPass, part: slice, number: int) -> Ints:
    boundary_model, (view, cues) = own.segmenter.boundary_model, own.open(part)
    if number:
        boundary_model.second_cues(view, own.reference.stage, cues)
    return boundary_model.beliefs(boundary_model.network(number), cues, view._layout.allowed)


def _elect_evidence(own: RescoringPass, part: slice) -> Paths:
    segmenter, (view, cues) = own.segmenter, own.open(part, last=True)
    return segmenter.best_paths(segmenter.votes_on(view, cues))


def _elect_others(own: RescoringPass, words: list[str]) -> Paths:
    return own.segmenter.best_paths(own.segmenter.votes(words))
