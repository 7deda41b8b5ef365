"""Every setting, with its default and its range. `learner.configuration` reads and checks them."""

from dataclasses import asdict, dataclass, field, fields, is_dataclass
from typing import Annotated, Any, Literal

from learner import settings_1_0
from learner.arrays import State
from learner.corpus.spelling import Spelling
from learner.errors import StateError
from learner.tables import merged, read_profile


class Within:
    """A range for pydantic. annotated_types would add a twentieth to the time of `analyze`."""

    def __init__(self, **limits: float) -> None:
        self._limits = limits

    def __get_pydantic_core_schema__(self, source: Any, handler: Any) -> Any:
        return handler(source) | self._limits


Share = Annotated[float, Within(ge=0, le=1)]
# These suit a state and its machine, so a tuned profile has no say in them.
CAPACITIES = ("max_words", "tape_tokens", "snapshot_seconds", "unspaced_memory")


class _Section:
    __pydantic_config__ = {"extra": "forbid", "allow_inf_nan": False}  # noqa: RUF012


@dataclass(frozen=True)
class ElectionSettings(_Section):
    combine: Literal["score", "rank"] = "score"
    max_hypotheses: Annotated[int, Within(ge=2, le=1000)] = 32
    threshold: Annotated[float, Within(gt=0, lt=1)] = 0.5
    adapt_weights: bool = False
    # These four and `rescoring.seed` are fitted numbers of the model of version 1.0.
    intercept: float = 0.0
    means: dict[str, float] = field(default_factory=dict)
    confidence_slope: float = 1.0
    confidence_shift: float = 0.0


@dataclass(frozen=True)
class RescoringSettings(_Section):
    enabled: bool = False
    passes: Annotated[int, Within(ge=1, le=10)] = 2
    seed: dict[str, float] = field(default_factory=dict)


@dataclass(frozen=True)
class CleanupSettings(_Section):
    enabled: bool = False
    min_stems: Annotated[int, Within(ge=1)] = 3
    min_likelihood: Share = 0.01


@dataclass(frozen=True)
class CollapseSettings(_Section):
    enabled: bool = False
    theta: Annotated[float, Within(ge=0)] = 0.8
    rounds: Annotated[int, Within(ge=1, le=10)] = 2


@dataclass(frozen=True)
class GlossingSettings(_Section):
    # Whether the ranker is fitted to the taught sentences.
    enabled: bool = False
    # The text of a file of weights for the ranker, in place of the shipped ones.
    weights_text: str | None = None


@dataclass(frozen=True)
class Switch(_Section):
    enabled: bool = False


@dataclass(frozen=True)
class Settings(_Section):
    profile: str = "default"
    # All that the user set, which outlasts a change of profile.
    chosen: dict[str, Any] = field(default_factory=dict)
    # The name of shipped weights; or of a file, and then its text, so that a state stands alone.
    weights: str | None = None
    weights_text: str | None = None
    # Log-odds by which the threshold of a boundary is lowered: more gives finer morphs.
    granularity: Annotated[float, Within(ge=-5, le=5)] = 0.0
    language: str | None = None
    letters: str = ""
    keep_case: bool = False
    graphemes: list[str] = field(default_factory=list)
    unspaced: bool = False
    # In letters: how much of the latest input the word finder goes over again.
    unspaced_memory: Annotated[int, Within(ge=1000, le=20_000_000)] = 500_000
    max_words: Annotated[int, Within(ge=10)] = 300_000
    tape_tokens: Annotated[int, Within(ge=100, le=100_000_000)] = 1_500_000
    freeze_long_term: bool = False
    protect_long_term: bool = True
    snapshot_seconds: Annotated[float, Within(gt=0)] = 60.0
    election: ElectionSettings = field(default_factory=ElectionSettings)
    rescoring: RescoringSettings = field(default_factory=RescoringSettings)
    cleanup: CleanupSettings = field(default_factory=CleanupSettings)
    semantics: Switch = field(default_factory=Switch)
    collapse: CollapseSettings = field(default_factory=CollapseSettings)
    categories: Switch = field(default_factory=Switch)
    families: Switch = field(default_factory=Switch)
    glossing: GlossingSettings = field(default_factory=GlossingSettings)
    # One table for each plugin: `enabled`, a voter's `weight` and `cues`, and its own options.
    generators: dict[str, dict[str, Any]] = field(default_factory=dict)
    voters: dict[str, dict[str, Any]] = field(default_factory=dict)

    @property
    def spelling(self) -> Spelling:
        return Spelling(self.language, self.letters, self.keep_case, tuple(self.graphemes))

    @property
    def voter_tables(self) -> dict[str, dict[str, Any]]:
        """The voters' tables without the numbers that were fitted for version 1.0."""
        tables: dict[str, State] = settings_1_0.without_fitted({"voters": self.voters})["voters"]
        return tables

    @property
    def names_classic_weights(self) -> bool:
        return self.weights == settings_1_0.WEIGHTS

    @property
    def rescoring_starts_afresh(self) -> bool:
        """Whether a last rescoring pass rests on the counts alone, and on no earlier analysis."""
        remembers = self.freeze_long_term or self.cleanup.enabled or self.election.adapt_weights
        return self.rescoring.enabled and not (remembers or self.names_classic_weights)

    def to_state(self) -> State:
        return asdict(self)

    @classmethod
    def from_state(cls, state: State) -> "Settings":
        """Rebuild settings that were checked when they were first given."""
        if "chosen" not in state:
            state = settings_1_0.from_version_1(state, cls().to_state())
        sections: dict[str, Any] = {
            spec.name: spec.type(**state[spec.name])
            for spec in fields(cls)
            if isinstance(spec.type, type) and is_dataclass(spec.type) and spec.name in state
        }
        return cls(**(state | sections))


def resolved(profile: str, chosen: State) -> State:
    """A shipped profile under what the user set."""
    data = merged(read_profile(profile), chosen) | {"chosen": chosen}
    if "weights" not in chosen and settings_1_0.needs_old_model(data):
        data["weights"] = settings_1_0.WEIGHTS
    return (
        settings_1_0.cutting_as_it_did(data)
        if data.get("weights") == settings_1_0.WEIGHTS
        else data
    )


def resumed(stored: Settings) -> Settings:
    """A state's settings for more learning: its user's choices, over today's profile."""
    try:
        return Settings.from_state(resolved(stored.profile, stored.chosen))
    except (OSError, TypeError, ValueError, AttributeError) as error:
        raise StateError(f"the state's settings are malformed ({error!r:.100})") from None


def tunable(settings: Settings) -> Settings:
    """The settings with the shipped weights in place of those of 1.0, which cannot be tuned."""
    if not settings.names_classic_weights:
        return settings
    chosen = settings_1_0.without_fitted(settings.chosen) | {"weights": shipped_weights()}
    return Settings.from_state(resolved(settings.profile, chosen))


def shipped_weights() -> str:
    return str(read_profile("default")["weights"])
