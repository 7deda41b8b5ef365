"""Turns a profile, a TOML file and `KEY=VALUE` overrides into checked settings."""

import codecs
import inspect
import json
import tomllib
from collections.abc import Iterable, Mapping
from dataclasses import fields, is_dataclass, replace
from pathlib import Path
from typing import Annotated, Any, get_type_hints

from learner import registry, settings_1_0
from learner.arrays import State
from learner.errors import SettingsError
from learner.protocols import CutVoter
from learner.segment.boundary.cues import cue_names
from learner.segment.boundary.weights import load, shipped_names
from learner.segment.choice import voter_of_1_0
from learner.settings import CAPACITIES, Settings, Within, resolved
from learner.tables import merged, profile_names

_Weight = Annotated[float, Within(ge=0)]


def configure(
    profile: str | None = None,
    config: Path | str | None = None,
    overrides: Mapping[str, Any] | None = None,
    base: Settings | None = None,
) -> Settings:
    """Layer a profile, what the user of `base` set earlier, a file, and dotted overrides."""
    layer = _read_toml(Path(config)) if config is not None else {}
    named = layer.pop("extends", None)
    earlier = base.chosen if base else {}
    if settings_1_0.is_tuned(layer):
        # Such a file lists every setting, though its user chose none of these in it.
        layer = {k: v for k, v in layer.items() if k not in CAPACITIES or k not in earlier}
    layer = _with_weights_text(layer, Path(config).parent if config is not None else Path())
    for key, value in (overrides or {}).items():
        for part in reversed(key.split(".")):
            value = {part: value}
        layer = merged(layer, _with_weights_text(value, Path()))
    if "profile" in layer:
        raise SettingsError("profile is not a setting: use --profile, or `extends` in a file")
    if "chosen" in layer:
        raise _unknown("setting", "chosen", _names(Settings))
    if "weights" in layer and layer["weights"] != settings_1_0.WEIGHTS:
        earlier = settings_1_0.without_fitted(earlier)
    elif settings_1_0.is_tuned(layer):
        earlier = {key: value for key, value in earlier.items() if not key.startswith("weights")}
    profile = profile or named or (base.profile if base else "default")
    if profile not in profile_names():
        raise _unknown("profile", profile, profile_names())
    data = resolved(profile, merged(earlier, layer))
    # A shipped profile is checked by the tests, and pydantic takes a tenth of a second to start.
    settings: Settings = _validate(Settings, data, "") if layer else Settings.from_state(data)
    settings.spelling.check()
    return _with_checked_plugins(settings, base)


def _with_weights_text(layer: State, folder: Path) -> State:
    name = layer.get("weights")
    if not isinstance(name, str) or layer.get("weights_text"):
        return layer
    names = [*shipped_names(), settings_1_0.WEIGHTS]
    if name in names:
        return layer | {"weights_text": None}
    path = folder / name
    if not path.is_file():
        raise SettingsError(f"unknown weights {name!r}; name a file, or one of: {', '.join(names)}")
    return layer | {"weights": path.name, "weights_text": _read_text(path)}


def parse_overrides(assignments: Iterable[str]) -> dict[str, Any]:
    """Read `KEY=VALUE` strings; a value is TOML, or else a bare string."""
    overrides = {}
    for assignment in assignments:
        key, equals, text = (part.strip() for part in assignment.partition("="))
        if not (key and equals):
            raise SettingsError(f"--set {assignment!r}: expected KEY=VALUE, as in max_words=50000")
        try:
            overrides[key] = tomllib.loads(f"value = {text}")["value"]
        except tomllib.TOMLDecodeError:
            overrides[key] = text
    return overrides


def _read_toml(path: Path) -> State:
    try:
        return tomllib.loads(_read_text(path))
    except tomllib.TOMLDecodeError as error:
        raise SettingsError(f"{path}: not valid TOML: {error}") from None


def _read_text(path: Path) -> str:
    try:
        raw = path.read_bytes()
        encoding = "utf-8-sig"
        if raw.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
            encoding = "utf-32"
        elif raw.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
            encoding = "utf-16"
        return raw.decode(encoding).replace("\r\n", "\n").replace("\r", "\n")
    except OSError as error:
        raise SettingsError(f"{path}: {error.strerror}") from None
    except UnicodeDecodeError:
        raise SettingsError(f"{path}: not UTF-8; save the settings file as UTF-8") from None


def _names(section: Any) -> list[str]:
    return [spec.name for spec in fields(section) if spec.name not in ("profile", "chosen")]


def _unknown(kind: str, name: object, choices: Iterable[str]) -> SettingsError:
    return SettingsError(f"unknown {kind} {name!r}; choose from: {', '.join(choices)}")


def _validate(kind: Any, value: Any, path: str) -> Any:
    from pydantic import ConfigDict, TypeAdapter, ValidationError

    config = None if is_dataclass(kind) else ConfigDict(allow_inf_nan=False)
    try:
        # As JSON, strict mode takes a table for a section and still refuses "3" for a number.
        text = json.dumps(value, default=str)
        return TypeAdapter(kind, config=config).validate_json(text, strict=True)
    except ValidationError as error:
        fault = error.errors()[0]
    location = [str(part) for part in fault["loc"]]
    key = ".".join(filter(None, [path, *location]))
    if fault["type"] in ("unexpected_keyword_argument", "extra_forbidden"):
        for part in location[:-1]:
            kind = get_type_hints(kind)[part]
        raise _unknown("setting", key, _names(kind))
    reason = fault["msg"].replace("Input should", "it should").replace("an object", "a table")
    raise SettingsError(f"bad value {fault['input']!r} for {key}: {reason}")


def _with_checked_plugins(settings: Settings, base: Settings | None) -> Settings:
    for kind in registry.KINDS:
        for name, table in getattr(settings, kind).items():
            # A plugin that the state names may have gone since: switching it off must not load it.
            if not (base and name in getattr(base, kind) and _is_off(table)):
                _check_options(kind, name, table)
    for path, by_cue in (
        ("rescoring.seed", settings.rescoring.seed),
        ("election.means", settings.election.means),
    ):
        for key in by_cue:
            if key != "intercept" and key.partition(".")[0] not in (
                *settings_1_0.VOTERS,
                *settings.voters,
            ):
                raise SettingsError(f"unknown key {key!r} in {path}; expected 'voter.cue'")
    cut_voters = [
        each for each in registry.Panel(settings).voters if isinstance(each.voter, CutVoter)
    ]
    if any(hasattr(each.voter, "cue_names") for each in cut_voters):
        chosen = settings.chosen | {"weights": settings_1_0.WEIGHTS}
        settings = replace(settings, weights=settings_1_0.WEIGHTS, weights_text=None, chosen=chosen)
        settings = Settings.from_state(settings_1_0.cutting_as_it_did(settings.to_state()))
    if settings.weights != settings_1_0.WEIGHTS:
        load(settings.weights, settings.weights_text)
        if settings_1_0.is_tuned(settings.chosen):
            raise SettingsError(
                f"weights {settings.weights} cannot be mixed with numbers for "
                f"{settings_1_0.WEIGHTS}, such as a built-in voter's cues; set its weight instead"
            )
    for each in cut_voters:
        _check_cues(each, settings)
    return settings


def _is_off(table: State) -> bool:
    return table.get("enabled") is False or table.get("weight") == 0


def _check_options(kind: str, name: str, table: State) -> None:
    factory = registry.find(kind, name)
    if (
        kind == "voters"
        and name in settings_1_0.VOTERS
        and settings_1_0.is_tuned({kind: {name: table}})
    ):
        factory = voter_of_1_0(name)
    hints = get_type_hints(factory.__init__, include_extras=True)
    options = {key: hints.get(key, Any) for key in inspect.signature(factory).parameters}
    options["enabled"] = bool
    if kind == "voters":
        options["weight"] = _Weight
    if hasattr(factory, "cues"):
        options["cues"] = dict[str, float]
    for key, value in table.items():
        if key not in options:
            raise _unknown("setting", f"{kind}.{name}.{key}", options)
        _validate(options[key], value, f"{kind}.{name}.{key}")


def _check_cues(each: registry.WeightedVoter, settings: Settings) -> None:
    is_old = each.name in settings_1_0.VOTERS or hasattr(each.voter, "cue_names")
    if settings.weights == settings_1_0.WEIGHTS and not is_old:
        raise SettingsError(
            f"the voter {each.name!r} cannot vote under the weights {settings_1_0.WEIGHTS}; "
            f"add --set weights={shipped_names()[-1]}"
        )
    if given := settings.voters[each.name].get("cues"):
        if each.name in settings_1_0.VOTERS:
            names = voter_of_1_0(each.name).cue_names
        else:
            names = getattr(each.voter, "cue_names", None) or cue_names(each)
        for cue in given.keys() - set(names):
            raise _unknown("cue", f"voters.{each.name}.cues.{cue}", names)
