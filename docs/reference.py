"""Writes the reference pages from the code: `python docs/reference.py`.

Commands come from their parsers, settings and attributes from the comments above their fields, and
the library from its docstrings. A test fails if a page differs from what this would write.
"""

import argparse
import ast
import dataclasses
import inspect
import json
import re
import textwrap
from collections.abc import Iterable, Iterator
from pathlib import Path
from pkgutil import resolve_name
from typing import Any, Literal, get_args, get_origin

from learner.plugins import BUILT_IN

import learner
from learner.cli import PROGRAM, command_parser
from learner.cli.descriptions import COMMANDS
from learner.configuration import configure
from learner.settings import Settings, Within

_NOTICE = "<!-- docs/reference.py writes the rest of this page from the code. Edit the code. -->"
_PROFILES = ("default", "precise", "paper", "paper-strict")
# Fields and methods that exist for the package's own use.
_INTERNAL = {
    "Settings": {"profile", "chosen", "weights_text"},
    "Parse": {"written", "written_gloss"},
    "Sentence": {"unanalysed"},
}
_GUIDES = {
    "learn": "input.md spelling.md operations.md",
    "replay": "replay.md",
    "analyze": "output.md",
    "ask": "teaching.md glossing-method.md",
    "teach": "teaching.md glossing.md forms.md",
    "gloss": "glossing.md",
    "serve": "workbench.md",
    "segment": "segmenting.md",
    "inflect": "forms.md",
    "paradigm": "forms.md",
    "show": "output.md",
    "export": "output.md segmenting.md fieldworks.md",
    "compare": "grammar.md",
    "collapse": "grammar.md",
    "evaluate": "evaluating.md",
    "tune": "evaluating.md",
    "plugins": "plugins.md",
}
_FOLDER = Path(__file__).parent


def pages() -> dict[str, str]:
    """Each page is its introduction, which is written by hand, and then the generated part."""
    parts = {"commands.md": _commands(), "settings.md": _settings(), "library.md": _library()}
    return {
        name: (_FOLDER / name).read_text("utf-8").partition(_NOTICE)[0]
        + "\n\n".join([_NOTICE, *blocks])
        + "\n"
        for name, blocks in parts.items()
    }


def _table(header: tuple[str, ...], rows: Iterable[tuple[str, ...]]) -> str:
    lines = [header, ("---",) * len(header), *rows]
    return "\n".join(f"| {' | '.join(line)} |" for line in lines)


def _commands() -> Iterator[str]:
    summaries = ((f"[`{name}`](#{name})", about.summary) for name, about in COMMANDS.items())
    yield _table(("Command", "What it does"), summaries)
    for name, about in COMMANDS.items():
        guides = ", ".join(map(_link, _GUIDES[name].split()))
        yield f"## {name}"
        yield textwrap.fill(_marked(f"{about.summary} {about.details}"), 120)
        yield f"    {PROGRAM} {name} {about.example}"
        actions = [own for own in command_parser(name)._actions if own.dest != "help"]
        yield _table(("Argument", "Meaning"), map(_argument, actions))
        yield f"See also: {guides}."


def _link(page: str) -> str:
    title = (_FOLDER / page).read_text("utf-8").partition("\n")[0]
    return f"[{title.removeprefix('# ')}]({page})"


def _argument(action: argparse.Action) -> tuple[str, str]:
    assert action.help, f"{action.dest} has no help"
    meaning = _marked(action.help.replace("%%", "%"))
    if action.choices and not action.metavar:
        meaning += f" The choices are {', '.join(f'`{own}`' for own in action.choices)}."
    value = (
        ""
        if action.nargs == 0
        else str(action.metavar or ("NAME" if action.choices else action.dest.upper()))
    )
    value += "…" * (action.nargs in ("*", "+"))
    values = [f"{own} {own}" if action.nargs == 2 else own for own in value.split("|")]
    names = [f"{flag} {own}".strip() for flag in action.option_strings or [""] for own in values]
    is_required = action.required and action.option_strings
    return ", ".join(f"`{name}`" for name in names), meaning + " It is required." * bool(
        is_required
    )


def _marked(text: str) -> str:
    """Plain help as Markdown: options, and whatever would be taken for markup, become code."""
    literal = r"`[^`]*`|(?<![\w-])--[a-z-]+|'?[^\s']*(?:[<\\]|%\w)[^\s']*(?<![.,;])'?"
    return re.sub(literal, lambda found: f"`{found[0].strip('`')}`", text)


def _comments(owner: type) -> dict[str, str]:
    """The comment above each field of a dataclass."""
    found, above = {}, []
    for line in inspect.getsource(owner).splitlines():
        if line.startswith("    # "):
            above.append(line.removeprefix("    # "))
            continue
        if name := re.match(r"    (\w+): ", line):
            found[name[1]] = " ".join(above)
        above = []
    return {name: text for name, text in found.items() if _is_public(owner, name)}


def _is_public(owner: type, name: str) -> bool:
    return not name.startswith("_") and name not in _INTERNAL.get(owner.__name__, ())


def _settings() -> Iterator[str]:
    profiles = {name: configure(name) for name in _PROFILES}
    yield "## Every setting"
    yield _table(("Key", "Default", "Meaning"), _setting_rows(Settings, profiles, "", ""))
    yield "## Options of the built-in plugins"
    yield _table(("Plugin", "Defaults", "Meaning"), _plugin_rows())
    yield "## The plugins of each profile"
    rows = [
        (f"`{name}`", *(", ".join(f"`{own}`" for own in table) for table in tables))
        for name, settings in profiles.items()
        for tables in [(settings.generators, settings.voters)]
    ]
    yield _table(("Profile", "Generators", "Voters"), rows)


def _plugin_rows() -> Iterator[tuple[str, str, str]]:
    for kind, plugins in BUILT_IN.items():
        for name, home in plugins.items():
            start = resolve_name(f"learner.plugins.{kind}.{home}").__init__
            options = inspect.signature(start).parameters.values()
            given = [own for own in options if own.default is not own.empty]
            if given:
                defaults = ", ".join(f"`{own.name} = {json.dumps(own.default)}`" for own in given)
                yield f"`{kind}.{name}`", defaults, _docstring(start)


def _setting_rows(
    owner: type, profiles: dict[str, Any], prefix: str, inherited: str
) -> Iterator[tuple[str, str, str]]:
    comments = _comments(owner)
    for field in dataclasses.fields(owner):
        if field.name not in comments:
            continue
        values = {name: getattr(own, field.name) for name, own in profiles.items()}
        key, meaning = prefix + field.name, comments[field.name] or inherited
        if isinstance(field.type, type) and dataclasses.is_dataclass(field.type):
            yield from _setting_rows(field.type, values, f"{key}.", meaning)
        else:
            assert meaning, f"the setting {key} has no comment"
            yield f"`{key}`", _defaults(values), meaning + _allowed(field.type)


def _defaults(values: dict[str, Any]) -> str:
    if isinstance(usual := values["default"], dict):
        return "By profile" if usual else "None"
    groups: dict[str, list[str]] = {}
    for profile, value in values.items():
        shown = "None" if value in (None, "", []) else f"`{json.dumps(value)}`"
        groups.setdefault(shown, []).append(profile)
    first, *others = groups
    return "; ".join([first, *(f"{own} under {' and '.join(groups[own])}" for own in others)])


def _allowed(kind: Any) -> str:
    if get_origin(kind) is Literal:
        return f" It is {' or '.join(f'`{own}`' for own in get_args(kind))}."
    words = {"ge": "at least", "gt": "over", "le": "at most", "lt": "under"}
    limits = [own._limits for own in get_args(kind) if isinstance(own, Within)]
    bounds = [f"{words[name]} {value:,}" for own in limits for name, value in own.items()]
    return f" It must be {' and '.join(bounds)}." if bounds else ""


def _library() -> Iterator[str]:
    public = {name: getattr(learner, name) for name in ["Learner", *learner.__all__]}
    yield from _class(public.pop("Learner"))
    yield "## Functions"
    for name, own in public.items():
        if inspect.isfunction(own):
            yield from (f"### {name}", _signature(name, own), _docstring(own))
    for own in public.values():
        if inspect.isclass(own):
            yield from _class(own)


def _class(owner: type) -> Iterator[str]:
    yield f"## {owner.__name__}"
    members = {name: own for name, own in vars(owner).items() if _is_public(owner, name)}
    if dataclasses.is_dataclass(owner):
        rows = _comments(owner) | {
            name + "()" * inspect.isfunction(own): " ".join(own.__doc__.split())
            for name, own in members.items()
            if (isinstance(own, property) or inspect.isfunction(own)) and own.__doc__
        }
        yield _docstring(owner)
        yield _table(("Attribute", "Meaning"), ((f"`{name}`", own) for name, own in rows.items()))
        return
    if "__init__" in vars(owner):
        yield _signature(owner.__name__, vars(owner)["__init__"])
    yield _docstring(owner)
    for name, own in members.items():
        if inspect.isfunction(own):
            yield from (f"### {owner.__name__}.{name}", _signature(name, own), _docstring(own))


def _signature(name: str, function: Any) -> str:
    (node,) = ast.parse(textwrap.dedent(inspect.getsource(function))).body
    assert isinstance(node, ast.FunctionDef) and node.returns
    node.args.args = [own for own in node.args.args if own.arg != "self"]
    arguments = ast.unparse(node.args).replace("=", " = ")
    result = "" if (kind := ast.unparse(node.returns)) == "None" else f" -> {kind}"
    if len(line := f"{name}({arguments}){result}") <= 90:
        return f"    {line}"
    each = re.split(r", (?=\*|\w+: )", arguments)
    return "\n".join([f"    {name}(", *(f"        {own}," for own in each), f"    ){result}"])


def _docstring(owner: Any) -> str:
    assert owner.__doc__, f"{owner.__name__} has no docstring"
    return inspect.cleandoc(owner.__doc__)


if __name__ == "__main__":
    for page, text in pages().items():
        (_FOLDER / page).write_text(text, "utf-8")
