"""What `inflect` and `paradigm` give."""

from __future__ import annotations

from dataclasses import dataclass

from learner.arrays import State


@dataclass(frozen=True, slots=True)
class Form:
    """One inflected form of a word."""

    # The form itself.
    word: str
    # Its cell in the paradigm: features such as `V;PST`, or affixes such as `-er -s`.
    features: str
    # The probability that this is the cell's form. It is 1 for a form that a person gave.
    probability: float = 1.0
    # How often the learned text has it.
    count: int = 0
    # Whether a person gave it.
    taught: bool = False
    # The next likeliest forms for the same cell.
    alternatives: tuple[Form, ...] = ()

    def __str__(self) -> str:
        return self.word

    @property
    def status(self) -> str:
        """One of `taught`, `attested` and `predicted`."""
        return "taught" if self.taught else "attested" if self.count else "predicted"

    def to_json(self) -> State:
        return {
            "form": self.word,
            "features": self.features,
            "status": self.status,
            "count": self.count,
            "probability": round(self.probability, 4),
        }


@dataclass(frozen=True, slots=True)
class Paradigm:
    """The forms of one word."""

    # The word's citation form.
    lemma: str
    # Its taught, attested and predicted forms.
    forms: tuple[Form, ...]
    # The cells whose regular form is not attested, though so common a word should have shown it.
    gaps: tuple[str, ...] = ()

    def to_json(self) -> State:
        """Return the paradigm as `paradigm --json` prints it."""
        forms = [form.to_json() for form in self.forms]
        return {"lemma": self.lemma, "forms": forms, "gaps": list(self.gaps)}
