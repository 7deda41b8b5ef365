"""What the markers of USFM mean. USX has the same names in its `style` attributes."""

from __future__ import annotations

import re

_BODY = "cls d lf lh li lim m mi nb p pc ph pi pm pmc pmo pmr po pr q qc qd qm qr tr v"
# The paragraphs of the text itself, as against titles, headings, introductions and remarks.
TEXT_MARKERS = tuple(name + level for name in _BODY.split() for level in ("", *"1234"))
# What stands inside a paragraph and is not its text: notes, figures, references and numbers.
ASIDES = ("f", "fe", "ef", "x", "ex", "fig", "rq", "va", "vp", "ca", "cat", "fm")

CHAPTER_OR_VERSE = re.compile(r"\\[cv] +[0-9]")
# Every other marker stands inside a paragraph, even if it starts a line.
PARAGRAPH = re.compile(
    rf"\\((?:{_BODY.replace(' ', '|')}|id|ide|usfm|sts|rem|h|toca?|i(?:mte?|s|p[iqr]?|m[iq]?|q|b|li"
    r"|ot?|ex?)|mte?|ms|mr|s[rpd]?|r|c[lpd]?|qa|b|lit|pb|periph|esbe?)[0-9]?)(?:\s|$)"
)
_NAMES = "|".join(ASIDES)
_ASIDE = re.compile(rf"\\\+?({_NAMES})\s(?:[^\\]++|\\(?!(?:\1\*|(?:f|fe|x|fig)\s)))*+(?:\\\1\*)?")
# Attributes, the end of a style or a milestone, the start of one, and Toolbox's own |fv{…}.
_MARKUP = re.compile(r"\|[^\\|]*+(?=\\\+?[\w-]{0,20}\*)|\\\+?[\w-]*+\*|\\\+?[\w-]++ ?|\|\w{1,3}\{")
VERSE_NUMBER = re.compile(r"^\s*[0-9]\S*")


def without_markup(text: str) -> str:
    if "\\" not in text and "|" not in text:
        return text
    return _MARKUP.sub("", _ASIDE.sub(" ", text))
