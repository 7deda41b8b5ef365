"""The categories that were found: one for each commonest word, transform and last suffix."""

from typing import ClassVar

from learner.arrays import State


class Categories:
    task: ClassVar[str] = "categories"

    def __init__(self, state: State) -> None:
        self.state = state

    def of(self, word: str, transform: str, affix: str) -> str | None:
        """A transform too rare to have been placed goes with the other rare ones of its affix."""
        state = self.state
        found = state["words"].get(word) or state["transforms"].get(transform)
        category: str | None = found or state["affixes"].get(affix) or state["affixes"].get("")
        return category
