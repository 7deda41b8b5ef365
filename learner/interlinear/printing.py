"""Interlinear text for readers: LaTeX examples for gb4e or expex, and a page of HTML."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from html import escape

from learner.interlinear.records import Heading, Record, Word, has_letters, joined

_LATEX = {sign: f"\\{sign}" for sign in "#$%&_{}"} | {
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    '"': r"\textquotedbl{}",
    "∅": r"\ensuremath{\emptyset}",
    # A bracket may start an optional argument, and expex ends a line at two slashes.
    "[": "{[}",
    "]": "{]}",
    "/": "{/}",
}
_CATEGORY = re.compile(r"((?<![^\W\d_])(?:[A-Z]{2,}|(?<=[0-9])[A-Z]|(?!I\b)[A-Z])(?![^\W\d_]))")
_PREAMBLE = (
    "% For XeLaTeX or LuaLaTeX, with \\usepackage{{xcolor}} and \\usepackage{{{}}}.\n"
    "\\providecommand{{\\guess}}[1]{{\\textcolor{{gray}}{{#1}}}}\n"
)
_PAGE = """<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{title}</title>
<style>
body {{ font: 1.05rem/1.4 "Charis SIL", "Noto Serif", serif; max-width: 60rem; margin: 2rem auto;
  padding: 0 1rem }}
section {{ margin: 1.6rem 0; break-inside: avoid }}
h2 {{ font: 0.8rem sans-serif; color: #555; margin: 0 }}
.words {{ display: flex; flex-wrap: wrap; gap: 0.5rem 1.1rem }}
.words span span {{ display: block; min-height: 1.4em; white-space: nowrap }}
.words span span:first-child {{ font-weight: bold }}
.guess {{ color: #1d4f91; font-style: italic }}
abbr {{ font-variant-caps: all-small-caps }}
p {{ margin: 0.3rem 0 }}
</style>
<main>
<h1>{title}</h1>
{legend}{body}</main>
</html>
"""
_LEGEND = '<p>Analyses in <span class="guess">blue italics</span> are unchecked guesses.</p>\n'


def latex(records: Sequence[Record], heading: Heading) -> str:
    examples = []
    for record in records:
        lines = "\\\\\n  ".join(_latex_lines(record))
        translation = f"  \\glt `{_tex(record.translation)}'\n" * bool(record.translation)
        examples.append(f"\\begin{{exe}}\n\\ex\n\\glll {lines}\\\\\n{translation}\\end{{exe}}\n")
    return "\n".join([_PREAMBLE.format("gb4e"), *examples])


def expex(records: Sequence[Record], heading: Heading) -> str:
    examples = []
    for record in records:
        rows = zip(("gla", "glb", "glb"), _latex_lines(record), strict=True)
        lines = "".join(f"\\{macro} {line} //\n" for macro, line in rows)
        translation = f"\\glft `{_tex(record.translation)}' //\n" * bool(record.translation)
        examples.append(f"\\ex\n\\begingl\n{lines}{translation}\\endgl\n\\xe\n")
    return "\n".join([_PREAMBLE.format("expex"), *examples])


def html(records: Sequence[Record], heading: Heading) -> str:
    sections = []
    for number, record in enumerate(records, 1):
        words = []
        for word in record.words:
            text, form, gloss = _column(word)
            cells = escape(text), escape(form), _styled(gloss, escape, "<abbr>{}</abbr>")
            marks = (' class="guess"' * guess for guess in _guesses(word))
            spans = (
                f"<span{m}><bdi>{cell}</bdi></span>" for m, cell in zip(marks, cells, strict=True)
            )
            words.append(f"<span>{''.join(spans)}</span>\n")
        label = " · ".join(filter(None, [record.reference or str(number), record.speaker]))
        direction = "rtl" if re.match(r"\W*[\u0590-\u08ff]", record.text) else "ltr"
        sections.append(
            f'<section><h2>{escape(label)}</h2>\n<div class="words" dir="{direction}">\n'
            f"{''.join(words)}</div>\n"
            + f'<p dir="auto">‘{escape(record.translation)}’</p>' * bool(record.translation)
            + "</section>\n"
        )
    legend = _LEGEND * any(word.guess for record in records for word in record.words)
    return _PAGE.format(title=escape(heading.title), legend=legend, body="".join(sections))


def _column(word: Word) -> tuple[str, str, str]:
    gloss = joined(item.gloss for item in word.items) or word.gloss
    return word.text, joined(item.form for item in word.items), gloss


def _guesses(word: Word) -> tuple[bool, bool, bool]:
    return False, word.guess == "all", bool(word.guess)


def _latex_lines(record: Record) -> list[str]:
    columns = []
    for word in record.words:
        text, form, gloss = _column(word)
        cells = _tex(text), _tex(form), _styled(gloss, _tex, "\\textsc{{{}}}", str.lower)
        columns.append(
            [
                f"\\guess{{{cell}}}" if cell and is_guess else _one_word(cell)
                for cell, is_guess in zip(cells, _guesses(word), strict=True)
            ]
        )
    return [" ".join(line) for line in zip(*columns, strict=True)]


def _one_word(cell: str) -> str:
    """Both packages part words at spaces, and expex gives a lone `+` or `@` a meaning."""
    return cell if has_letters(cell) and " " not in cell else f"{{{cell}{'{}' * bool(cell)}}}"


def _tex(text: str) -> str:
    return "".join(_LATEX.get(c, c) if c >= " " else " " for c in text).replace("--", "-{}-")


def _styled(
    gloss: str, plain: Callable[[str], str], template: str, cased: Callable[[str], str] = str
) -> str:
    """The labels of grammatical categories are set in small capitals."""
    parts = enumerate(_CATEGORY.split(gloss))
    return "".join(template.format(cased(part)) if n % 2 else plain(part) for n, part in parts)
