"""Tells a file's format from its first lines, and from its name where they leave it open."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence

from learner.corpus.formats import counts, table_layout, unimorph
from learner.corpus.formats.annotation_table import is_annotation_table
from learner.corpus.formats.conllu import is_token_line
from learner.corpus.formats.examples import LATEX_EXAMPLE, SCRIPTION_CODE
from learner.corpus.formats.scripture import CHAPTER_OR_VERSE
from learner.corpus.formats.subtitles import TIMING
from learner.corpus.formats.tagged import is_tagged

SAMPLE_LENGTH = 1 << 14
NOT_PROSE = {
    "chat": "a CHAT transcript",
    "conllu": "CoNLL-U",
    "gold": "a gold file",
    "columns": "a gold file or a table (see --column)",
    "unimorph": "a UniMorph table",
    "jsonl": "JSON",
    "toolbox": "a Toolbox or USFM file",
    "textgrid": "a TextGrid",
    "xml": "XML",
    "html": "HTML",
    "srt": "subtitles",
    "annotations": "a table of annotations and their times",
    "latex": "LaTeX with glossed examples",
    "interlinear": "interlinear text",
    "csv": "a table",
    "tagged": "tagged text",
}

_SAMPLE_LINES = 100
_SUFFIXES = {
    "cha": "chat",
    "conllu": "conllu",
    "conllup": "conllu",
    "cupt": "conllu",
    "scription": "interlinear",
    "csv": "csv",
    "tsv": "csv",
    "counts": "counts",
    "tagged": "tagged",
    "htm": "html",
    "html": "html",
}
_SUFFIX = re.compile(r"\.(\w+?)(?:\.(?:gz|bz2|xz|zst))*$")
_CHAT_HEADER = re.compile(r"@(?:UTF8|Begin)\s*$|@(?:Participants|Languages|ID|PID|Font|Window):")
_CHAT_TIER = re.compile(r"\*[A-Z0-9][A-Z0-9_+-]{0,19}:\s|\*[^\s:*]{1,20}:\t|%mor:\s")
_CONLLU_COMMENT = re.compile(r"#\s*(?:newdoc|newpar|global\.columns|(?:sent_id|text)\s*=)")
_WORD_AND_MORE = re.compile(r"[^\s0-9]\S*+ *+\t[^\t]*?[^\W\d_]")
_MORPH_GAP = re.compile(r"[\s+|-]+|@@|:\S*")
# A column of words may also head a word list, or gold.
_TABLE_NAMES = (
    *(name for name in table_layout.TEXT_COLUMNS if name not in counts.WORD_COLUMNS),
    *table_layout.GLOSS_COLUMNS,
    "id",
)
_PRAAT = re.compile(r'(?:File type\s*=\s*)?"(?:ooTextFile|Praat chronological)')
# A stream's first line may be all that is known.
_JSON = re.compile(r'[\s\[]*+\{\s*+(?:"(?:[^"\\]++|\\.)*+"\s*+:|\Z)|\[\s*+\Z')
_MARKER = re.compile(r"\s*+\\(?!item\b)[A-Za-z_][\w@.-]{0,39}+(?:\s|$)")
_ROOT = re.compile(r"(?:<[?!](?:--(?s:.*?)--|[^>]*+)>\s*+)*+<([A-Za-z_][\w.:-]*+)(?=[\s/>]|\Z)")
_HTML_DOCTYPE = re.compile(r"<!doctype\s+html", re.IGNORECASE)
_XML_ROOTS = (
    "ANNOTATION_DOCUMENT",
    "TEI",
    "teiCorpus",
    "cesDoc",
    "document",
    "lift",
    "usx",
    "usfx",
)
_FRAGMENTS = ("head", "body", "div", "meta", "table", "ul", "ol", "article", "section", "main")


def format_by_name(name: str) -> str | None:
    match = _SUFFIX.search(name.lower())
    return _SUFFIXES.get(match[1]) if match else None


def sample_lines(text: str) -> list[str]:
    """The first whole lines that are not blank, or else the start of one long line."""
    *lines, last = text[:SAMPLE_LENGTH].split("\n")
    filled = [line for line in lines if line.strip().strip(",;|")]
    return filled[:_SAMPLE_LINES] or [last] * bool(last.strip().strip(",;|"))


def detect(lines: Sequence[str], name: str = "") -> str:
    """A format, or one of two things that are not prose: "gold" and "columns".

    `lines` are not blank, and there is at least one.
    """
    if declared := _by_opening([line.replace("\xa0", " ") for line in lines]):
        return declared
    tiers = [line for line in lines if not line.startswith("\t")]
    if any(map(_CHAT_HEADER.match, lines[:10])) or _most(_CHAT_TIER.match, tiers, 0.3):
        return "chat"
    body = [line for line in lines if not line.startswith("#")]
    if _most(is_token_line, body, 0.5) or (not body and any(map(_CONLLU_COMMENT.match, lines))):
        return "conllu"
    if is_annotation_table(lines):
        return "annotations"
    if _most(unimorph.is_entry, body, 0.6):
        return "csv" if table_layout.named_layout(body[:1], None) else "unimorph"
    layout = table_layout.layout_of_table(lines)
    if layout and layout.find(*_TABLE_NAMES) is not None:
        return "csv"
    if _is_word_list(body):
        return "counts"
    if _is_gold(body, layout):
        # A first column of a few names over and over holds tiers or speakers, not words.
        is_labelled = 2 * len({line.partition("\t")[0] for line in body}) <= len(body)
        return "csv" if is_labelled and body[0].count("\t") > 1 else "gold"
    if layout:
        return "csv"
    tokens = [token for line in lines for token in line.split()]
    if len(tokens) > 1 and _most(is_tagged, tokens, 0.9):
        return "tagged"
    if by_name := format_by_name(name):
        return by_name
    if _most(_WORD_AND_MORE.match, body, 0.9) or _most(_spells_in_parts, body, 0.9):
        return "columns"
    return "text"


def _by_opening(lines: Sequence[str]) -> str | None:
    """The formats that show themselves in their first lines."""
    opening = "\n".join(lines).lstrip()
    if _PRAAT.match(opening):
        return "textgrid"
    if opening.startswith("WEBVTT") or any(map(TIMING.match, lines[:4])):
        return "srt"
    if any(re.match(r"#\s*global\.columns\s*=", line) for line in lines[:10]):
        return "conllu"
    if lines[0].strip() == "---" and any(map(SCRIPTION_CODE.match, lines)):
        return "interlinear"
    has_examples = LATEX_EXAMPLE.search(opening) and ("\\\\" in opening or "//" in opening)
    if has_examples and not opening.startswith(("\\_sh", "{", "[", "<")):
        return "latex"
    if opening.startswith("\\id ") and CHAPTER_OR_VERSE.search(opening):
        return "toolbox"
    uncommented = "\n".join(line for line in lines if not line.startswith(("#", "//", "```")))
    if _JSON.match(uncommented) or _most(_JSON.match, lines, 0.6):
        return "jsonl"
    if opening.startswith("\\_sh ") or (
        any(map(_MARKER.match, lines[:3])) and _most(_MARKER.match, lines, 0.3)
    ):
        return "toolbox"
    if not opening.startswith("<"):
        return None
    root = _ROOT.match(opening)
    name = root[1].rpartition(":")[2] if root else ""
    if _HTML_DOCTYPE.search(opening, 0, 500) or name.lower() == "html":
        return "html"
    if opening.startswith("<?xml") or opening[:9].upper() == "<!DOCTYPE" or name in _XML_ROOTS:
        return "xml"
    if root is None or (name.lower() not in _FRAGMENTS and "</" not in opening):
        return None
    # An XML file has one root, which does not come again.
    is_whole = opening.count(f"</{root[1]}>") == opening.rstrip().endswith(f"</{root[1]}>")
    has_children = opening[root.end() :].partition(">")[2].lstrip().startswith("<")
    if is_whole and has_children and name.lower() not in (*_FRAGMENTS, "p", "s", "doc"):
        return "xml"
    return "html"


def _most(test: Callable[[str], object], lines: Sequence[str], share: float) -> bool:
    return bool(lines) and sum(bool(test(line)) for line in lines) >= share * len(lines)


def _is_word_list(lines: Sequence[str]) -> bool:
    entries = [counts.split_entry(line.strip()) for line in lines]
    if len(lines) == 1 and counts.is_header(lines[0]):
        return True
    words = [entry[0].strip('"') for entry in entries if entry]
    single = [word for word in words if not re.search(r"[\s,;|].", word)]
    first = next((index for index, entry in enumerate(entries) if entry), 0)
    others = [line for line, entry in zip(lines[first:], entries[first:], strict=True) if not entry]
    return (
        first <= counts.MAX_TITLE_LINES
        and len(single) >= 0.8 * len(words)
        and len(words) > len(others) + sum(not counts.is_header(line) for line in lines[:first])
        and sum(len(line.split()) > 1 for line in others) <= 0.05 * len(lines)
        and any(character.isalpha() for word in single for character in word)
    )


def _is_gold(lines: Sequence[str], layout: table_layout.Layout | None) -> bool:
    """Words beside their morphs or, line after line, beside something else such as a lemma."""
    if _most(_spells_its_word, lines, 0.6) and (
        "\t" in lines[-1] or (len(lines) > 1 and any(map(_spells_in_parts, lines)))
    ):
        return True
    is_wide_table = layout is not None and len(layout.header) > 2
    return len(lines) >= 3 and not is_wide_table and _most(_WORD_AND_MORE.match, lines, 0.9)


def _spells_in_parts(line: str) -> bool:
    return len(set(line.split())) > 2 and _spells_its_word(line)


def _spells_its_word(line: str) -> bool:
    word, *rest = line.lower().split(None, 1)
    analysis = rest[0].partition(",")[0].partition("\t")[0] if rest else ""
    return bool(analysis) and _MORPH_GAP.sub("", analysis) == word.replace("-", "")
