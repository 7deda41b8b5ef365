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
    # Whether the voters' weighted scores are added up, or their weighted ranks.
    combine: Literal["score", "rank"] = "score"
    # The most analyses that are considered for one word.
    max_hypotheses: Annotated[int, Within(ge=2, le=1000)] = 32
    # The probability above which a boundary is made.
    threshold: Annotated[float, Within(gt=0, lt=1)] = 0.5
    # Whether a voter loses weight when the analyses that it favoured are overturned.
    adapt_weights: bool = False
    # A fitted number of version 1.0, which selects the weights `classic-1`.
    intercept: float = 0.0
    # A fitted number of version 1.0, which selects the weights `classic-1`.
    means: dict[str, float] = field(default_factory=dict)
    # A fitted number of version 1.0, which selects the weights `classic-1`.
    confidence_slope: float = 1.0
    # A fitted number of version 1.0, which selects the weights `classic-1`.
    confidence_shift: float = 0.0


@dataclass(frozen=True)
class RescoringSettings(_Section):
    # Whether the stored words are analysed again in the background.
    enabled: bool = False
    # How many stages of a rescoring pass read the boundary probabilities of the stage before.
    passes: Annotated[int, Within(ge=1, le=10)] = 2
    # A fitted number of version 1.0, which selects the weights `classic-1`.
    seed: dict[str, float] = field(default_factory=dict)


@dataclass(frozen=True)
class CleanupSettings(_Section):
    # Whether the clean-up of Ćavar et al. runs, as it does under the `paper` profiles.
    enabled: bool = False
    # How many stems a signature needs before its words move to long-term storage.
    min_stems: Annotated[int, Within(ge=1)] = 3
    # The words of a signature that is less likely than this are analysed again.
    min_likelihood: Share = 0.01


@dataclass(frozen=True)
class CollapseSettings(_Section):
    # Whether signatures that are used alike are merged.
    enabled: bool = False
    # How much the neighbours of two forms must overlap for them to count as alike.
    theta: Annotated[float, Within(ge=0)] = 0.8
    # How many times the merging is repeated.
    rounds: Annotated[int, Within(ge=1, le=10)] = 2


@dataclass(frozen=True)
class GlossingSettings(_Section):
    # Whether the glosser's ranker is adapted to the taught sentences.
    enabled: bool = False
    # The text of a file of weights for the ranker, in place of the shipped ones.
    weights_text: str | None = None


@dataclass(frozen=True)
class Switch(_Section):
    enabled: bool = False


@dataclass(frozen=True)
class Settings(_Section):
    # The shipped profile that these settings start from.
    profile: str = "default"
    # All that the user set, which outlasts a change of profile.
    chosen: dict[str, Any] = field(default_factory=dict)
    # The name of shipped weights, or a file of weights. In a settings file, the path is relative to
    # that file.
    weights: str | None = None
    # The text of that file, so that a state stands alone.
    weights_text: str | None = None
    # How finely words are segmented. It lowers the threshold of a boundary by this many log-odds,
    # so 1 gives more boundaries and -1 gives fewer.
    granularity: Annotated[float, Within(ge=-5, le=5)] = 0.0
    # The language's code, as with `--language`.
    language: str | None = None
    # Further characters that count as letters, as with `--letters`.
    letters: str = ""
    # Whether capitals tell words apart, as with `--keep-case`.
    keep_case: bool = False
    # Groups of letters that no boundary may part, as with `--graphemes`.
    graphemes: list[str] = field(default_factory=list)
    # Whether the learner has to find the words of its input, as with `--unspaced`.
    unspaced: bool = False
    # How many letters of the latest input the word finder keeps, and goes over again.
    unspaced_memory: Annotated[int, Within(ge=1000, le=20_000_000)] = 500_000
    # The most word types that are stored. Beyond it, the rarest are forgotten.
    max_words: Annotated[int, Within(ge=10)] = 300_000
    # The length of the history: how many recent tokens are kept in order, for the tasks that read
    # context.
    tape_tokens: Annotated[int, Within(ge=100, le=100_000_000)] = 1_500_000
    # Whether an analysis in long-term storage is never revised.
    freeze_long_term: bool = False
    # Whether a long-term word outlasts a short-term word that is 20 times as frequent, and is
    # overturned in mid-stream only by an analysis with a confidence of 0.7 or more.
    protect_long_term: bool = True
    # The longest time between two snapshots of the state, while anything changes.
    snapshot_seconds: Annotated[float, Within(gt=0)] = 60.0
    election: ElectionSettings = field(default_factory=ElectionSettings)
    rescoring: RescoringSettings = field(default_factory=RescoringSettings)
    cleanup: CleanupSettings = field(default_factory=CleanupSettings)
    # Whether words are compared in meaning, by the words that occur near them.
    semantics: Switch = field(default_factory=Switch)
    collapse: CollapseSettings = field(default_factory=CollapseSettings)
    # Whether words are grouped into categories by their neighbours.
    categories: Switch = field(default_factory=Switch)
    # Whether words are grouped into families.
    families: Switch = field(default_factory=Switch)
    glossing: GlossingSettings = field(default_factory=GlossingSettings)
    # A table for each generator, with `enabled` and its own options. Naming a plugin in any key
    # switches it on.
    generators: dict[str, dict[str, Any]] = field(default_factory=dict)
    # A table for each voter, with `enabled`, `weight`, `cues` and its own options. A weight of 0
    # switches the voter off.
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
