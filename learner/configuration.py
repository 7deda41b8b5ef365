"""Turns a profile, a TOML file and `KEY=VALUE` overrides into checked settings."""

import codecs
import inspect
import json
import tomllib
from collections.abc import Iterable, Mapping
from dataclasses import asdict, fields, is_dataclass
from pathlib import Path
from typing import Annotated, Any, get_type_hints

from annotated_types import Ge

from learner import registry
from learner.arrays import State
from learner.checkout import PROFILES
from learner.errors import SettingsError
from learner.protocols import CutVoter
from learner.settings import Settings

_Weight = Annotated[float, Ge(0)]


def configure(
    profile: str | None = None,
    config: Path | str | None = None,
    overrides: Mapping[str, Any] | None = None,
    base: Settings | None = None,
) -> Settings:
    """Layer a profile, a file and dotted overrides; `base` stands in where no profile is named."""
    layer = _read_toml(Path(config)) if config is not None else {}
    named = layer.pop("extends", None)
    if "profile" in layer or "profile" in (overrides or {}):
        raise SettingsError("profile is not a setting: use --profile, or `extends` in a file")
    profile = profile or named
    data = base.to_state() if base and not profile else _read_profile(profile or "default")
    if base:
        data |= asdict(base.spelling)
    data = _merge(data, layer)
    for key, value in (overrides or {}).items():
        for part in reversed(key.split(".")):
            value = {part: value}
        data = _merge(data, value)
    settings: Settings = _validate(Settings, data, "")
    _check_plugins(settings)
    return settings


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


def profile_names() -> list[str]:
    return sorted(path.stem for path in PROFILES.glob("*.toml"))


def _read_profile(name: str) -> State:
    if name not in profile_names():
        raise _unknown("profile", name, profile_names())
    data = _read_toml(PROFILES / f"{name}.toml")
    parent = data.pop("extends", None)
    return _merge(_read_profile(parent) if parent else {}, data) | {"profile": name}


def _read_toml(path: Path) -> State:
    try:
        raw = path.read_bytes()
        encoding = "utf-8-sig"
        if raw.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
            encoding = "utf-32"
        elif raw.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
            encoding = "utf-16"
        return tomllib.loads(raw.decode(encoding).replace("\r\n", "\n").replace("\r", "\n"))
    except OSError as error:
        raise SettingsError(f"{path}: {error.strerror}") from None
    except UnicodeDecodeError:
        raise SettingsError(f"{path}: not UTF-8; save the settings file as UTF-8") from None
    except tomllib.TOMLDecodeError as error:
        raise SettingsError(f"{path}: not valid TOML: {error}") from None


def _merge(under: State, over: State) -> State:
    merged = dict(under)
    for key, value in over.items():
        below = merged.get(key)
        both_tables = isinstance(value, dict) and isinstance(below, dict)
        merged[key] = _merge(merged[key], value) if both_tables else value
    return merged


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
        raise _unknown("setting", key, (spec.name for spec in fields(kind)))
    reason = fault["msg"].replace("Input should", "it should").replace("an object", "a table")
    raise SettingsError(f"bad value {fault['input']!r} for {key}: {reason}")


def _check_plugins(settings: Settings) -> None:
    for kind, tables in (("generators", settings.generators), ("voters", settings.voters)):
        for name, table in tables.items():
            factory = registry.find(kind, name)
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
    for path, by_cue in (
        ("rescoring.seed", settings.rescoring.seed),
        ("election.means", settings.election.means),
    ):
        for key in by_cue:
            if key != "intercept" and key.partition(".")[0] not in settings.voters:
                raise SettingsError(f"unknown key {key!r} in {path}; expected 'voter.cue'")
    for seat in registry.Panel(settings).voters:
        if isinstance(seat.voter, CutVoter):
            for cue in seat.cues.keys() - set(seat.voter.cue_names):
                raise _unknown("cue", f"voters.{seat.name}.cues.{cue}", seat.voter.cue_names)
