"""What the last rescoring pass saw and believed. Every word since is judged against it."""

from __future__ import annotations

from functools import cached_property
from typing import ClassVar

import numpy as np

from learner.arrays import Ints, State, unjoin_words
from learner.model import RESCORING
from learner.view.lexicon import Lexicon
from learner.view.slots import Stage


class ReferenceLexicon:
    """Only the words, their counts and their boundary probabilities are stored."""

    task: ClassVar[str] = RESCORING

    def __init__(self, state: State) -> None:
        self.state = state

    @classmethod
    def empty(cls) -> ReferenceLexicon:
        nothing = np.zeros(0, np.uint8)
        return cls({"words": "", "counts": nothing, "beliefs": nothing})

    @cached_property
    def stage(self) -> Stage:
        """The voters' tables grow in it as they are asked for."""
        lexicon = Lexicon(unjoin_words(self.state["words"]), self.state["counts"])
        return Stage(lexicon, self.state["beliefs"])

    @cached_property
    def sharpness(self) -> float:
        """The expected precision of boundaries drawn by their probabilities: 1 if all are sure."""
        beliefs = self.state["beliefs"]
        counts = np.bincount(beliefs, minlength=256) if beliefs is not None else np.zeros(256)
        shares = np.arange(256) / 255
        return float(counts @ shares**2 / (counts @ shares)) if counts[1:].any() else 1.0

    def believing(self, beliefs: Ints) -> ReferenceLexicon:
        """The same words at the next stage, with the tables that rest on no belief."""
        later = ReferenceLexicon(self.state | {"beliefs": beliefs})
        later.stage = Stage(self.stage.lexicon, beliefs)
        return later
