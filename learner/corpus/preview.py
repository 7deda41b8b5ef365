"""How each input would be read, found by reading all of it and keeping next to nothing."""

from __future__ import annotations

from dataclasses import dataclass, field
from pathlib import Path

from learner.corpus.batch import Batch
from learner.corpus.document import Document
from learner.corpus.options import Notice, ReadOptions
from learner.corpus.reader import Reader
from learner.corpus.sources import is_live, pump, source_name
from learner.errors import InputError

_UTTERANCES_SHOWN = 5
_WORDS_SHOWN = 15
_NOTICES_KEPT = 20


@dataclass
class Preview:
    """One file, which may be a member of an archive. `error` is what would stop `learn` there."""

    name: str
    document: Document | None = None
    utterances: int = 0
    words: int = 0
    first: list[str] = field(default_factory=list)
    notices: list[Notice] = field(default_factory=list)
    error: str = ""

    def add(self, batch: Batch) -> None:
        self.utterances += len(batch.ends)
        self.words += len(batch.words)
        for words, _ in batch.pieces():
            if len(self.first) >= _UTTERANCES_SHOWN:
                break
            if words:
                self.first.append(
                    " ".join(words[:_WORDS_SHOWN]) + " …" * (len(words) > _WORDS_SHOWN)
                )


def previews(path: Path, options: ReadOptions) -> list[Preview]:
    found = [Preview(source_name(path))]

    def open_file(name: str) -> None:
        found[-1].document = reader.document
        if name != found[-1].name or reader.document:
            found.append(Preview(name))

    def keep(notice: Notice) -> None:
        if len(found[-1].notices) < _NOTICES_KEPT:
            found[-1].notices.append(notice)

    reader = Reader(found[0].name, options, keep, live=is_live(path), on_file=open_file)
    try:
        for batch in pump(path, reader):
            found[-1].add(batch)
    except InputError as error:
        found[-1].error = str(error)
    found[-1].document = reader.document
    return [one for one in found if one.document or one.notices or one.error]
