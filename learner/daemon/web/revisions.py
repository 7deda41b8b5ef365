"""Tells a page whether what it shows is still so."""

from __future__ import annotations

import secrets
import weakref
from hashlib import sha256

from learner.engine import Learner


class Revisions:
    def __init__(self, learner: Learner) -> None:
        self._learner = learner
        self._run = secrets.token_hex(4)
        self._model = weakref.ref(learner.model)
        self._models = 0
        # Counts the changes to open texts.
        self.edits = 0

    def of_model(self) -> int:
        """It rises whenever a lesson or a background task has replaced the model."""
        if self._model() is not self._learner.model:
            self._model, self._models = weakref.ref(self._learner.model), self._models + 1
        return self._models

    def __str__(self) -> str:
        tokens = self._learner.model.store.totals.tokens
        return f"{self._run}.{self.of_model()}.{tokens}.{self.edits}"


def digest(*parts: object) -> str:
    """The revision of one word. It is made from the content, so it holds across a restart."""
    return sha256(ascii(parts).encode()).hexdigest()[:16]
