"""Finds plugins by name and builds the ones that the settings switch on."""

from __future__ import annotations

import os
import sys
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cache
from importlib import import_module
from pathlib import Path
from typing import Any, NamedTuple, Protocol, TypeVar

from learner.errors import LearnerError, PluginError, SettingsError
from learner.protocols import TURNS, CutVoter, EvidenceVoter, FeatureVoter, Generator, Voter
from learner.settings import Settings

T = TypeVar("T")

DISTRIBUTION = "morph-learner"
KINDS = ("generators", "voters")


# Names that were free in an earlier release, so that an outsider's plugin may have taken them.
_YIELDING = frozenset(
    ("fused_prefix", "infix", "known_morphemes", "predicted_form", "reduplication", "vowel_change")
) | {"known_process", "lexicon_length", "neighbours", "taught_morphemes", "translation"}


class Loadable(Protocol):
    def load(self) -> Any: ...


class Entry(NamedTuple):
    origin: str
    point: Loadable


class _BuiltIn(NamedTuple):
    kind: str
    target: str

    def load(self) -> Any:
        module, _, name = self.target.partition(":")
        return getattr(import_module(f"learner.plugins.{self.kind}.{module}"), name)


@cache
def entries(kind: str) -> dict[str, Entry]:
    """Every installed plugin of one kind, by name. None of them is imported."""
    targets = import_module("learner.plugins").BUILT_IN[kind]
    found = {name: Entry(DISTRIBUTION, _BuiltIn(kind, own)) for name, own in targets.items()}
    if _may_have_outsiders():
        from importlib.metadata import entry_points

        for point in entry_points(group=f"morph_learner.{kind}"):
            origin, first = point.dist.name if point.dist else "unknown", found.get(point.name)
            if origin == DISTRIBUTION or (first and first.point == point):
                continue
            if first and not (first.origin == DISTRIBUTION and point.name in _YIELDING):
                raise PluginError(
                    f"{first.origin} and {origin} both provide the {kind[:-1]} "
                    f"{point.name!r}; uninstall one of them"
                )
            found[point.name] = Entry(origin, point)
    return dict(sorted(found.items()))


@cache
def _may_have_outsiders() -> bool:
    """A quick look, as importing `importlib.metadata` and asking it is a sixth of `analyze`."""
    for folder in map(Path, sys.path):
        if folder.is_file() or folder.suffix == ".egg":
            return True
        with suppress(OSError):
            for name in os.listdir(folder):  # noqa: PTH208
                is_own = name.startswith(("morph_learner-", "morph_learner.egg"))
                if name.endswith((".dist-info", ".egg-info")) and not is_own:
                    with suppress(OSError):
                        if b"morph_learner." in (folder / name / "entry_points.txt").read_bytes():
                            return True
    return False


def find(kind: str, name: str) -> Any:
    """The class of a plugin."""
    if name not in entries(kind):
        choices = ", ".join(entries(kind))
        raise SettingsError(f"unknown {kind[:-1]} {name!r}; choose from: {choices}")
    with blame(kind[:-1], name):
        return entries(kind)[name].point.load()


class blame:
    """Turns whatever a plugin raises into an error that names it."""

    def __init__(self, kind: str, name: str, word: str | None = None) -> None:
        self._kind, self._name, self._word = kind, name, word

    def __enter__(self) -> None:
        pass

    def __exit__(self, kind: object, error: BaseException | None, trace: object) -> None:
        if isinstance(error, Exception) and not isinstance(error, LearnerError | MemoryError):
            where = f" on {self._word!r}" if self._word else ""
            raise PluginError(
                f"{self._kind} {self._name!r} failed{where}: {type(error).__name__}: {error}"
            ) from error


@dataclass(frozen=True)
class WeightedVoter:
    name: str
    voter: Any
    weight: float
    # The coefficients that the settings give, if any.
    cues: dict[str, float] | None
    _answers: dict[Any, Any] = field(default_factory=dict, compare=False)

    def once(self, question: Callable[[WeightedVoter], T]) -> T:
        """The answer to a question about the voter itself, which no word changes."""
        if question not in self._answers:
            self._answers[question] = question(self)
        answer: T = self._answers[question]
        return answer


def is_on(table: dict[str, Any]) -> bool:
    return bool(table.get("enabled", True) and table.get("weight", 1.0) > 0)


def options_of(table: dict[str, Any]) -> dict[str, Any]:
    return {key: table[key] for key in table.keys() - {"enabled", "weight", "cues"}}


class Panel:
    """The generators and voters in use, in order of name so that every run agrees."""

    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        self.generators: dict[str, Generator] = {}
        self.voters: list[WeightedVoter] = []
        for name, table in sorted(settings.generators.items()):
            if table.get("enabled", True):
                self.generators[name] = _build("generators", name, table, (Generator,))
        for name, table in sorted(settings.voter_tables.items()):
            if is_on(table):
                voter = _build(
                    "voters", name, table, (Voter, CutVoter, EvidenceVoter, FeatureVoter)
                )
                if getattr(voter, "turn", "first") not in TURNS and not hasattr(voter, "cue_names"):
                    raise PluginError(f"voter {name!r}: its turn must be one of {TURNS}")
                weight = table.get("weight", 1.0)
                self.voters.append(WeightedVoter(name, voter, weight, table.get("cues")))
        # Those that judge single boundaries, of many words at once; and those that judge analyses.
        self.boundary_voters = [
            each for each in self.voters if isinstance(each.voter, CutVoter | EvidenceVoter)
        ]
        self.analysis_voters = [
            each
            for each in self.voters
            if each not in self.boundary_voters and isinstance(each.voter, Voter)
        ]
        self.feature_voters = [each for each in self.voters if isinstance(each.voter, FeatureVoter)]
        # The generators of the boundary model's own paths.
        self.lattices = [n for n, g in self.generators.items() if hasattr(g, "proposes_best_path")]
        others = [g for name, g in self.generators.items() if name not in self.lattices]
        others += [each.voter for each in self.analysis_voters]
        # Otherwise the best path wins for each word that no plugin says it is concerned with.
        self.votes_on_every_word = not (
            settings.election.combine == "score"
            and self.lattices
            and all(hasattr(plugin, "concerns") for plugin in others)
        )


def _build(kind: str, name: str, table: dict[str, Any], protocols: tuple[type, ...]) -> Any:
    factory = find(kind, name)
    with blame(kind[:-1], name):
        plugin = factory(**options_of(table))
    if not isinstance(plugin, protocols):
        expected = " or ".join(f"learner.protocols.{protocol.__name__}" for protocol in protocols)
        raise PluginError(f"{kind[:-1]} {name!r} does not follow {expected}")
    return plugin
