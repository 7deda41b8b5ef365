"""FieldWorks interlinear text: each phrase is an utterance.

The tier `txt` is the baseline. The others are named as ELAN names them, as in `phrase-gls-en`.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator

from learner.corpus.batch import Batch
from learner.corpus.formats.base import Source
from learner.corpus.formats.tiers import MAX_TIERS, Tiers
from learner.corpus.xml_events import Record, Refusal

_BASELINE = "txt"
# By their container, since some versions call a phrase `word`.
_LEVELS = {"phrases": "phrase", "words": "word", "morphemes": "morph"}


class FlexText:
    def __init__(self, source: Source) -> None:
        self._tiers = Tiers(source, usual=lambda names: [_BASELINE] * (_BASELINE in names))
        self._path = ["", "", ""]
        self._item: Record | None = None
        self._item_name = ""
        self._lines: defaultdict[str, Record] = defaultdict(Record)
        self._phrase = self._word = ""
        self._morphs = Record()

    def start(self, name: str, attributes: dict[str, str]) -> None:
        if name == "item" and (level := _LEVELS.get(self._path[-2])):
            self._item = Record()
            self._item_name = f"{level}-{attributes.get('type', '')}-{attributes.get('lang', '')}"
        self._path.append(name)

    def end(self, name: str) -> None:
        if len(self._path) > 3:
            self._path.pop()
        if name == "item" and self._item:
            self._end_item(self._item.take())
        elif self._path[-1] == "words":
            morphs = self._morphs.take()
            self._lines[_BASELINE].add(f"{self._word or morphs} ")
            self._word = ""
        elif self._path[-1] == "phrases":
            words = self._lines.pop(_BASELINE, Record()).take()
            self._tiers.add(_BASELINE, words.strip() or self._phrase)
            for tier, line in self._lines.items():
                self._tiers.add(tier, line.take())
            self._lines.clear()
            self._phrase = ""
            if self._tiers.tier(_BASELINE).sample:
                self._tiers.decide()

    def text(self, text: str) -> None:
        if self._item:
            self._item.add(text)

    def take(self) -> Iterator[Batch]:
        return self._tiers.take()

    def close(self) -> Iterator[Batch]:
        return self._tiers.close()

    def _end_item(self, text: str) -> None:
        name, self._item = self._item_name, None
        if len(self._lines) > MAX_TIERS:
            raise Refusal(f"has a phrase with over {MAX_TIERS:,} kinds of item")
        self._lines[name].add(f"{text} ")
        # Of several writing systems, the baseline's comes first.
        if name.startswith("word-txt-"):
            self._word = self._word or text.strip()
        elif name.startswith("phrase-txt-"):
            self._phrase = self._phrase or text
        elif name.startswith("morph-txt-"):
            self._morphs.add(text.strip().strip("-=*"))
