"""What the last rescoring saw and believed. Every word since is judged against it."""

from functools import cached_property
from typing import Any, ClassVar

import numpy as np

from learner.arrays import State, unjoin_words
from learner.grammar.layout import Layout
from learner.grammar.stem_changes import StemChange, find_stem_changes

# In 255ths.
_LIKELY = 100


class Basis:
    """Only the words, their counts and the beliefs in their cuts are stored; tables are rebuilt."""

    task: ClassVar[str] = "rescoring"

    def __init__(self, state: State) -> None:
        self.state = state
        # The cut model's tables, so that they are built once.
        self.derived: dict[str, Any] = {}

    @property
    def is_legacy(self) -> bool:
        """Whether the model of version 1.0 made it."""
        return "marks" in self.state

    @cached_property
    def stem_changes(self) -> list[StemChange]:
        """Found on first use, as few plugins ask: at each word's last likely cut."""
        if self.is_legacy:
            return [StemChange(*change) for change in self.state.get("stem_changes", ())]
        if self.state["beliefs"] is None:
            return []
        words = unjoin_words(self.state["words"])
        layout, likely = Layout(words), np.flatnonzero(self.state["beliefs"] > _LIKELY)
        last = dict(
            zip(layout.word_at[likely].tolist(), layout.before[likely].tolist(), strict=True)
        )
        splits = ((words[number][:cut], words[number][cut:]) for number, cut in last.items())
        return find_stem_changes(words, splits)
