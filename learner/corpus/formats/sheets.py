"""Chooses among the sheets of a workbook."""

from __future__ import annotations

from learner.corpus.formats.base import Source, listed
from learner.corpus.formats.table_layout import named_layout
from learner.errors import InputError


def choose_sheets(source: Source, openings: dict[str, list[str]]) -> list[str]:
    """`openings` has the first lines of each sheet that is not empty."""
    names = list(openings)
    if wanted := source.options.tier:
        asked = {name.strip().lower() for name in [wanted, *wanted.split(",")]}
        if chosen := [name for name in names if name.strip().lower() in asked or wanted == "*"]:
            return chosen
        raise InputError(f"{source.name} has no sheet {wanted!r}; its sheets are {listed(names)}")
    if len(names) < 2:
        return names
    layouts = {name: named_layout(openings[name], source.options.column, 1) for name in names}
    headers = {name: tuple(layout.header) for name, layout in layouts.items() if layout}
    if len(set(headers.values())) != 1:
        raise InputError(
            f"{source.name}: cannot tell which sheet holds the text; give --tier one or more of "
            f"these, with commas between: {listed(names)}"
        )
    source.tell_choice("sheet", list(headers), "--tier", [n for n in names if n not in headers])
    return list(headers)
