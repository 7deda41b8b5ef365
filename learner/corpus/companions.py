"""The files in a folder or a zip that describe a corpus rather than belong to it."""

from __future__ import annotations

import re
from collections.abc import Collection

_NOTE = re.compile(
    r"(?:0{0,2}readme|licen[cs]e|copying)(?:\.(?:txt|md|rst))?|thumbs\.db|desktop\.ini"
    # The settings of CLAN, ELAN and Toolbox, and what a web page needs.
    r"|.*\.(?:cdc|pfsx|eaf\.00[0-9]|typ|lng|prj|css|js|dtd|xsd|xsl|lift-ranges)",
    re.IGNORECASE,
)
_STATE_FILE = re.compile(
    r"(?:snapshot-[0-9]{8,}\.(?:msgpack|partial)|journal-[0-9]{8,}\.log)(?:\..*)?"
)
_LEIPZIG = re.compile(r"(.*?)[-_]?(sentences|words|sources|co_[ns]|inv_so|inv_w|meta|import)\.")
_CLDF_TEXT = ("forms.csv", "examples.csv")
_CLDF_SIGN = re.compile(r".*metadata\.json|languages\.csv|parameters\.csv")
_CLDF_OTHER = re.compile(r".*\.(?:csv|json|bib)(?:\.\w+)?|requirements\.txt")


def is_hidden(name: str) -> bool:
    return (name.startswith(".") and name not in (".", "..")) or name == "__MACOSX"


def is_state_file(name: str) -> bool:
    return _STATE_FILE.fullmatch(name) is not None


def companions(names: Collection[str]) -> dict[str, str]:
    """Of the names in one folder, those to pass over, each with what it is."""
    found = {name: "a note about the corpus" for name in names if _NOTE.fullmatch(name)}
    parts = {name: match.groups() for name in names if (match := _LEIPZIG.match(name))}
    present = set(parts.values())
    for name, (corpus, part) in parts.items():
        # Two files named `words` and `sentences` alone may be anyone's.
        is_leipzig = corpus and any((corpus, p) in present for p in ("sources", "co_n", "inv_w"))
        text = next((p for p in ("sentences", "words") if (corpus, p) in present), part)
        if (is_leipzig or re.fullmatch(r"[a-z]{3}.*_[0-9]+[KM]", corpus)) and part != text:
            found[name] = f"a table that goes with a Leipzig corpus's {text}"
    texts = [name for name in names if name.startswith(_CLDF_TEXT)]
    if texts and any(map(_CLDF_SIGN.fullmatch, names)):
        others = (name for name in names if name not in texts and _CLDF_OTHER.fullmatch(name))
        found |= dict.fromkeys(others, "a part of a CLDF dataset that holds no text")
    return found
