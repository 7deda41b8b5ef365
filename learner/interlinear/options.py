"""How an interlinear file is to be read, and what its reader has to say about it."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal, get_args

from learner.errors import SettingsError

Role = Literal["text", "words", "morphemes", "glosses", "pos", "translation", "reference"]
ROLES: tuple[Role, ...] = get_args(Role)
FORMATS = ("toolbox", "flextext", "eaf", "cldf", "conllu", "pangloss", "xigt", "text")
# With the ending that a file in that format is given.
CONVERSIONS = {
    "toolbox": ".txt",
    "flextext": ".flextext",
    "eaf": ".eaf",
    "cldf": ".csv",
    "conllu": ".conllu",
    "latex": ".tex",
    "expex": ".tex",
    "html": ".html",
    "json": ".jsonl",
}


@dataclass(frozen=True, slots=True)
class InterlinearOptions:
    format: str = "auto"
    encoding: str | None = None
    # The tier, marker or column for a role. An empty name says that the file has none.
    tiers: Mapping[Role, str] = field(default_factory=dict)
    # The markers to add to a Toolbox file that lacks them: those of the lessons.
    usual_tiers: Mapping[Role, str] = field(default_factory=dict)
    sheet: str | None = None
    # Whether a person has checked the guesses in the file, so that they count as approved.
    accept_guesses: bool = False
    # For Toolbox: name the guesses in a note, and space out the text line to fit the morphemes.
    note_guesses: bool = False
    realign: bool = False

    def __post_init__(self) -> None:
        if self.format not in ("auto", "csv", *FORMATS):
            raise SettingsError(
                f"{self.format!r} is no format of interlinear text; "
                f"choose from {', '.join(FORMATS)}"
            )


def parse_tiers(choices: str) -> dict[Role, str]:
    """`text=tx,glosses=gn`, as --tiers takes it."""
    tiers: dict[Role, str] = {}
    for choice in filter(None, map(str.strip, choices.split(","))):
        key, sign, name = choice.partition("=")
        matches = [role for role in ROLES if role.startswith(key.strip().lower())]
        if not sign or len(matches) != 1:
            raise SettingsError(
                f"--tiers takes pairs such as text=tx,glosses=ge, not {choice!r}; "
                f"the roles are {', '.join(ROLES)}"
            )
        tiers[matches[0]] = name.strip().removeprefix("\\")
    return tiers
