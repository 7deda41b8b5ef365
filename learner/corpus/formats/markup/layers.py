"""Interlinear XML, which writes a text several times: as phrases, as words and as morphs.

Each phrase is an utterance, taken once and in one spelling, as the tier `txt`. The other tiers are
the file's lines: `phrase-gls-en` in FieldWorks, `TRANSL@en` in Pangloss, `glosses` in Xigt.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from learner.corpus.batch import Batch
from learner.corpus.formats.base import Source, excerpt
from learner.corpus.formats.tier_names import spelling_rank
from learner.corpus.formats.tiers import MAX_TIERS, Tiers
from learner.corpus.xml_events import Record, Refusal

_BASELINE = "txt"
_FLEX_LEVELS = {"phrases": "phrase", "words": "word", "morphemes": "morph"}
_PANGLOSS_LEVELS = {"S": "phrase", "W": "word", "M": "morph", "TEXT": "text"}

# The open elements, each with its attributes; there are always three or more.
_Path = Sequence[tuple[str, dict[str, str]]]


class Item(NamedTuple):
    """An element with text. It has a `level` if it spells a phrase, a word or a morph."""

    tier: str
    level: str | None = None
    spelling: str = ""


class Layout(NamedTuple):
    """The levels that end with an element, the item that it is, and which level is the text."""

    ends: Callable[[_Path], tuple[str | None, ...]]
    item: Callable[[_Path], Item | None]
    prefers_words: bool = False


def _flex_item(path: _Path) -> Item | None:
    name, attributes = path[-1]
    # By the container, since some versions call a phrase `word`.
    if name != "item" or not (level := _FLEX_LEVELS.get(path[-3][0])):
        return None
    kind, spelling = attributes.get("type", ""), attributes.get("lang", "")
    return Item(f"{level}-{kind}-{spelling}", level if kind == "txt" else None, spelling)


def _pangloss_item(path: _Path) -> Item | None:
    (owner, _), (name, attributes) = path[-2:]
    if name not in ("FORM", "TRANSL") or not (level := _PANGLOSS_LEVELS.get(owner)):
        return None
    spelling = attributes.get("kindOf") or attributes.get("xml:lang", "")
    tier = f"{owner}/{name}@{spelling}".removeprefix("S/").removesuffix("@")
    return Item(tier, level if name == "FORM" else None, spelling)


def _pangloss_ends(path: _Path) -> tuple[str | None, ...]:
    is_entry = path[-2][0] == "WORDLIST"
    return _PANGLOSS_LEVELS.get(path[-1][0]), "phrase" if is_entry else None


def _xigt_item(path: _Path) -> Item | None:
    (_, tier), (name, attributes) = path[-2:]
    if name != "item":
        return None
    kind = tier.get("type", "")
    # ODIN's phrases only refer to its lines, of which those tagged L are in the language.
    if kind == "odin" and attributes.get("tag", "").partition("+")[0] == "L":
        return Item("odin-L", "line", tier.get("state", ""))
    return Item(kind, {"phrases": "phrase", "words": "word"}.get(kind))


FLEXTEXT = Layout(lambda path: (_FLEX_LEVELS.get(path[-2][0]),), _flex_item, prefers_words=True)
PANGLOSS = Layout(_pangloss_ends, _pangloss_item)
XIGT = Layout(lambda path: ({"igt": "phrase", "item": "word"}.get(path[-1][0]),), _xigt_item)


class Layers:
    def __init__(self, source: Source, layout: Layout) -> None:
        self._source = source
        self._layout = layout
        self._tiers = Tiers(source, usual=lambda names: [_BASELINE] * (_BASELINE in names))
        self._path: list[tuple[str, dict[str, str]]] = [("", {})] * 3
        self._item: Item | None = None
        self._item_depth = 0
        self._text, self._words, self._morphs = Record(), Record(), Record()
        self._lines: defaultdict[str, Record] = defaultdict(Record)
        # For each level: how the open unit is spelled, and the spelling that the file keeps to.
        self._forms: defaultdict[str, dict[str, str]] = defaultdict(dict)
        self._spelling: dict[str, str] = {}
        self._misfits: dict[str, tuple[str, str]] = {}
        self._misfit: tuple[str, str] | None = None

    def start(self, name: str, attributes: dict[str, str]) -> None:
        self._path.append((name, attributes))
        if self._item is None:
            self._item, self._item_depth = self._layout.item(self._path), len(self._path)

    def end(self, name: str) -> None:
        if self._item and len(self._path) == self._item_depth:
            self._end_item(self._item, self._text.take().strip())
        for level in () if self._item else self._layout.ends(self._path):
            if level == "morph":
                self._morphs.add(self._form(level).strip("-=*~∅Ø"))
            elif level == "word":
                morphs = self._morphs.take()
                self._words.add(f"{self._form(level) or morphs} ")
            elif level == "phrase":
                self._end_phrase()
            elif level == "text" and not self._tiers.tier(_BASELINE).sample:
                # It has no sentences, only the whole.
                for line in self._form(level).split("\n"):
                    self._tiers.add(_BASELINE, line)
        self._path.pop()

    def text(self, text: str) -> None:
        if self._item:
            self._text.add(text)

    def take(self) -> Iterator[Batch]:
        return self._tiers.take()

    def close(self) -> Iterator[Batch]:
        yield from self._tiers.close()
        if self._misfit and self._tiers.takes(_BASELINE):
            usual, text = self._misfit
            self._source.tell_guess(
                f"the text is taken in the spelling {excerpt(usual)}, and in another where that "
                "is missing",
                text,
                "--tier takes one line of the file and no other",
            )

    def _end_item(self, item: Item, text: str) -> None:
        self._item = None
        if len(self._lines) > MAX_TIERS:
            raise Refusal(f"has a phrase with over {MAX_TIERS:,} kinds of item")
        self._lines[item.tier].add(f"{text} ")
        if item.level and text:
            forms = self._forms[item.level]
            forms[item.spelling] = f"{forms.get(item.spelling, '')} {text}".lstrip()

    def _form(self, level: str) -> str:
        """The unit that ends here, in the file's first spelling that is not a phonetic one."""
        if not (forms := self._forms.pop(level, None)):
            return ""
        best = max(forms, key=_rank)
        usual = self._spelling.setdefault(level, best)
        if usual not in forms:
            self._misfits.setdefault(level, (usual, forms[best]))
        return forms.get(usual, forms[best])

    def _end_phrase(self) -> None:
        words, phrase, line = self._words.take().strip(), self._form("phrase"), self._form("line")
        by_words = words and (self._layout.prefers_words or not phrase)
        self._misfit = self._misfit or self._misfits.get("word" if by_words else "phrase")
        self._tiers.add(_BASELINE, words if by_words else phrase or line)
        for tier, text in self._lines.items():
            self._tiers.add(tier, text.take())
        self._lines.clear()
        self._misfits.clear()
        if self._tiers.tier(_BASELINE).sample:
            self._tiers.decide()


def _rank(spelling: str) -> int:
    return spelling_rank(spelling) + (spelling == "normalized") - 2 * spelling.endswith("audio")
