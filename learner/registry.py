"""Finds plugins by name and builds the ones that the settings switch on."""

import tomllib
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cache
from importlib.metadata import EntryPoint, entry_points
from typing import Any, TypeVar

from learner.checkout import CHECKOUT
from learner.errors import LearnerError, PluginError, SettingsError
from learner.protocols import TURNS, CutVoter, EvidenceVoter, FeatureVoter, Generator, Voter
from learner.settings import Settings

T = TypeVar("T")

DISTRIBUTION = "morph-learner"
KINDS = ("generators", "voters")


@dataclass(frozen=True)
class Entry:
    origin: str
    point: EntryPoint


@cache
def entries(kind: str) -> dict[str, Entry]:
    """Every installed plugin of one kind, by name. Nothing is imported."""
    group = f"morph_learner.{kind}"
    found = [Entry(p.dist.name if p.dist else "unknown", p) for p in entry_points(group=group)]
    if CHECKOUT:
        # A checkout may be newer than its installed metadata, or not installed at all.
        project = tomllib.loads((CHECKOUT / "pyproject.toml").read_text("utf-8"))["project"]
        found = [entry for entry in found if entry.origin != DISTRIBUTION] + [
            Entry(DISTRIBUTION, EntryPoint(name, target, group))
            for name, target in project["entry-points"][group].items()
        ]
    by_name: dict[str, Entry] = {}
    for entry in sorted(found, key=lambda entry: entry.point.name):
        first = by_name.setdefault(entry.point.name, entry)
        if first.point.value != entry.point.value:
            raise PluginError(
                f"{first.origin} and {entry.origin} both provide the {kind[:-1]} "
                f"{entry.point.name!r}; uninstall one of them"
            )
    return by_name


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

    def once(self, question: Callable[["WeightedVoter"], T]) -> T:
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
