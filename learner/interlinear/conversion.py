"""Writes sentences as a new file in another format."""

from __future__ import annotations

import json
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

from learner.interlinear import printing
from learner.interlinear.detection import source_class
from learner.interlinear.options import InterlinearOptions
from learner.interlinear.records import (
    Heading,
    Record,
    Style,
    Word,
    unspaced,
    without_punctuation,
)
from learner.types import Parse, Sentence, Token

_PRINTERS = {"latex": printing.latex, "expex": printing.expex, "html": printing.html}
_STYLES: dict[str, Style] = {"toolbox": "morpheme", "eaf": "morpheme", "flextext": "entry"}


def converted(
    records: Sequence[Record], heading: Heading, to: str, restyled: Callable[[Word, Style], Word]
) -> str:
    style = _STYLES.get(to, "word")
    records = [
        replace(record, words=[restyled(word, style) for word in record.tokens])
        for record in records
        if record.tokens
    ]
    if to in _PRINTERS:
        return _PRINTERS[to](records, heading)
    kind = source_class(to)
    for record in records:
        if kind.parts_punctuation:
            record.running_text = record.running_text or record.text
            record.words = [part for word in record.words for part in parted(word)]
        else:
            record.words = [replace(w, text=unspaced(w.text, "_")) for w in record.words]
    text = kind.skeleton(records, heading)
    if not records:
        return text
    options = InterlinearOptions(tiers=kind.own_tiers, realign=True)
    source = kind(text, f"the {to} file", options, is_skeleton=True)
    for number, record in enumerate(records):
        source.update(number, record.words)
    return source.text()


def parted(word: Word) -> list[Word]:
    """Marks at a word's edge are letters if its morphemes have them too."""
    before, text, after = without_punctuation(word.text, "".join(i.form for i in word.items))
    return [own for own in (Word(before), replace(word, text=text), Word(after)) if own.text]


def json_lines(sentences: Sequence[Sentence]) -> str:
    return "".join(json.dumps(sentence_json(own), ensure_ascii=False) + "\n" for own in sentences)


def sentence_json(sentence: Sentence) -> dict[str, Any]:
    tokens = [_token_json(token) for token in sentence.tokens]
    return {"reference": sentence.reference, "translation": sentence.translation, "tokens": tokens}


def _token_json(token: Token) -> dict[str, Any]:
    return {
        "word": token.word,
        **_parse_json(token.parse),
        "morphemes": [own.to_json() for own in token.parse.morphemes] if token.parse else [],
        "part_of_speech": token.part_of_speech,
        "approved": token.approved,
        "alternatives": [_parse_json(parse) for parse in token.alternatives],
    }


def _parse_json(parse: Parse | None) -> dict[str, Any]:
    if parse is None:
        return {"parse": None, "gloss": None, "probability": None}
    return {"parse": str(parse), "gloss": parse.gloss, "probability": round(parse.probability, 4)}
