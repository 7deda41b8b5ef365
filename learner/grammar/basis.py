"""What the last rescoring saw and believed. Every word since is judged against it."""

from functools import cached_property
from typing import Any, ClassVar

from learner.arrays import State
from learner.grammar.stem_changes import StemChange


class Basis:
    """Only the words, their counts and each stage's beliefs are stored; tables are rebuilt."""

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
        return [StemChange(*change) for change in self.state.get("stem_changes", ())]
