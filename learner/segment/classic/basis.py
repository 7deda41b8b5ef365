"""What the last rescoring saw and decided. Every word since is judged against it."""

from functools import cached_property
from typing import ClassVar

import numpy as np

from learner.arrays import Floats, Ints, State, unjoin_words
from learner.model import RESCORING
from learner.segment.classic.code_model import CodeModel
from learner.segment.classic.word_statistics import WordStatistics


class Basis:
    """Only the words, their counts and their readings are stored; the tables are rebuilt."""

    task: ClassVar[str] = RESCORING

    def __init__(self, state: State) -> None:
        self.state = state
        # Tables that voters derive from this basis, so that they are built once.
        self.derived: dict[str, object] = {}
        # True only inside the rescoring that makes it, where no later word exists.
        self.is_fresh = False

    @classmethod
    def empty(cls) -> "Basis":
        nothing = np.zeros(0, np.uint8)
        return cls({"words": "", "counts": nothing, "marks": nothing, "beliefs": nothing})

    @cached_property
    def statistics(self) -> WordStatistics:
        return WordStatistics(unjoin_words(self.state["words"]), self.state["counts"])

    @cached_property
    def code(self) -> CodeModel:
        layout, marks = self.statistics.layout, self.state["marks"]
        # The compiled loops trust these, so a damaged state must stop here.
        if marks.shape != layout.text.shape or marks.max(initial=0) > 3 or marks[layout.ends].any():
            raise ValueError("the rescoring's analyses do not fit its words")
        return CodeModel(self.statistics, marks)

    @cached_property
    def beliefs(self) -> Floats:
        """The probability of a cut at each slot of the words, under the code."""
        stored: Ints = self.state["beliefs"]
        return stored / 255
