"""Who speaks, and in which transcript: what CHAT files and tables of speech have in common."""

from __future__ import annotations

from dataclasses import dataclass, field

from learner.corpus.batch import Batch
from learner.errors import InputError

TARGET_CHILD = "Target_Child"
DAYS_IN_MONTH = 365.25 / 12


@dataclass(slots=True, eq=False)
class Transcript:
    """One recording. `age` is the target child's, in months.

    `child` is that child's name, and `child_id` tells apart two children of one name.
    """

    name: str
    age: float | None = None
    language: str | None = None
    lacks_target_child: bool = False
    child: str = ""
    child_id: str = ""


@dataclass(slots=True)
class Speech(Batch):
    """A batch from one transcript. `mor` pairs main tiers with their %mor tiers, for scoring.

    `tiers` holds each utterance as a CHAT file has it.
    """

    transcript: Transcript = field(default_factory=lambda: Transcript(""))
    mor: list[tuple[str, str]] = field(default_factory=list)
    tiers: list[str] = field(default_factory=list)


class Selection:
    """Chooses utterances by their speaker's code or role, and remembers whom it was offered."""

    def __init__(self, speakers: tuple[str, ...] | None) -> None:
        self._speakers = speakers
        names = [speaker.strip() for speaker in speakers or ()]
        self._wanted = {_key(name) for name in names if not name.startswith("-")}
        self._unwanted = {_key(name) for name in names if name.startswith("-")}
        self._found: dict[tuple[str, str], bool] = {}

    def takes(self, code: str, role: str) -> bool:
        if self._speakers is None:
            return True
        taken = self._found.get((code, role))
        if taken is None:
            # A speaker with no role on record is the target child only by the usual code.
            keys = {_key(code), _key(role or (TARGET_CHILD if code == "CHI" else ""))}
            taken = not keys & self._unwanted and (not self._wanted or bool(keys & self._wanted))
            self._found[code, role] = taken
        return taken

    def unmatched(self) -> list[str]:
        """The codes and roles that were asked for and never spoke."""
        heard = {_key(name) for speaker in self._found for name in speaker}
        return [name for name in self._speakers or () if _key(name) in self._wanted - heard]

    def found(self) -> str:
        names = (f"{c} ({r})" if c and r else c or r for c, r in sorted(self._found))
        return ", ".join(filter(None, names)) or "none"

    def require_match(self) -> None:
        if (self._wanted or self._found) and not any(self._found.values()):
            asked = f"--speakers {','.join(self._speakers or ())}"
            if self._speakers == (f"-{TARGET_CHILD}",):
                asked = "the default of --speakers, everyone but the target child,"
            raise InputError(
                f"{asked} matches no utterance; the speakers found are: {self.found()}"
            )


def _key(name: str) -> str:
    return name.strip("-*: ").lower().replace(" ", "_").replace("-", "_")
