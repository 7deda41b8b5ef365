"""Tells the formats of interlinear text apart by what a file holds."""

from __future__ import annotations

import re
from collections.abc import Mapping
from importlib import import_module

from learner.errors import InputError
from learner.interlinear.formats.table import find_header
from learner.interlinear.options import Role
from learner.interlinear.records import Source

_CLASSES = {
    "toolbox": "toolbox.Toolbox",
    "flextext": "flextext.Flextext",
    "eaf": "elan.Elan",
    "cldf": "table.Table",
    "conllu": "conllu.Conllu",
    "pangloss": "pangloss.Pangloss",
    "xigt": "xigt.Xigt",
    "text": "text.PlainText",
}
_XML_ROOTS = {
    "document": "flextext",
    "ANNOTATION_DOCUMENT": "eaf",
    "TEXT": "pangloss",
    "WORDLIST": "pangloss",
    "xigt-corpus": "xigt",
}
XML_FORMATS = frozenset(_XML_ROOTS.values())

_HEAD = 1 << 16
_XML_ROOT = re.compile(
    r"\s*+(?:<\?.*?\?>\s*+|<!--.*?-->\s*+|<!DOCTYPE(?:[^\[>]|\[.*?\])*+>\s*+)*+<([\w.:-]+)", re.S
)
_MARKER = re.compile(r"[ \t]*\\[^\s\\{]{1,40}(?:\s|$)")
_TABLES = (".csv", ".tsv", ".xlsx", ".ods")
_TRANSLATION_COLUMN = re.compile(r'[,;\t]"?(?:(?:free )?translation|english)"?(?:[,;\t]|$)')
_CONLLU_ROW = re.compile(r"[0-9]+(?:[-.][0-9]+)?(?:\t[^\t]*){9}")


def source_class(form: str) -> type[Source]:
    """Each is imported when it is needed, since lxml takes time to load."""
    module, name = _CLASSES[form].split(".")
    found: type[Source] = getattr(import_module(f"learner.interlinear.formats.{module}"), name)
    return found


def root_element(text: str) -> re.Match[str] | None:
    return _XML_ROOT.match(text, 0, _HEAD)


def detect(text: str, name: str, tiers: Mapping[Role, str]) -> str:
    """`text` stands for whatever is none of the others."""
    if root := root_element(text):
        if root[1] in _XML_ROOTS:
            return _XML_ROOTS[root[1]]
        if root.start(1) > 1 or f"</{root[1]}>" in text[-200:]:
            raise InputError(
                f"{name} is XML that starts with <{root[1][:40]}>; "
                "the kinds that hold interlinear text are flextext, ELAN, Pangloss and Xigt"
            )
    opening = [line for line in text[:_HEAD].splitlines() if line.strip()][:50]
    marked = [bool(_MARKER.match(line)) for line in opening]
    if any(marked[:1]) or sum(marked) > max(len(opening) / 2, 1):
        return "toolbox"
    rows = [line for line in opening if not line.startswith("#")]
    if rows and _CONLLU_ROW.fullmatch(rows[0]):
        return "conllu"
    if text[:_HEAD].lstrip().startswith("{") and "cldf.clld.org" in text[:_HEAD]:
        raise InputError(f"{name} describes a CLDF data set; name its table of examples instead")
    if re.match(r"\s*#\s*global\.columns\s*=", text):
        return "conllu"
    if find_header(text, tiers, is_table=False):
        return "cldf"
    # The column of the text often bears the language's name.
    header = opening[0].lower() if opening and name.lower().endswith(_TABLES) else ""
    return "cldf" if _TRANSLATION_COLUMN.search(header) else "text"
