"""`--emit`: one line on standard output for each utterance, as it is analysed at that moment."""

from __future__ import annotations

import json
import os
import stat
import sys

from learner import system
from learner.corpus.batch import Batch
from learner.corpus.words import MAX_WORD_LENGTH
from learner.daemon.waiting import until_ready
from learner.engine import Learner
from learner.store.words import Store
from learner.types import UNKNOWN_GLOSS, Sentence, Token

EMIT_FORMATS = ("text", "json", "glosses")


class _Rendered(dict[str, str]):
    """The output for each word, made on first use."""

    def __init__(self, store: Store, as_json: bool) -> None:
        self._store = store
        self._as_json = as_json
        self.version = store.version

    def __missing__(self, word: str) -> str:
        is_stored = len(word) <= MAX_WORD_LENGTH
        morphs = self._store.morphs_of(self._store.index[word]) if is_stored else (word,)
        if self._as_json:
            text = json.dumps({"word": word, "morphs": morphs}, ensure_ascii=False)
        else:
            text = "@@ ".join(morphs)
        if is_stored:
            self[word] = text
        return text


def _cells(token: Token) -> list[str]:
    """The word, its morphemes and its glosses, each without a space."""
    cells = [token.word] * 3
    if parse := token.parse:
        cells[1:] = str(parse), parse.gloss or "-".join(UNKNOWN_GLOSS * len(parse.morphemes))
    return [".".join(cell.split()) for cell in cells]


class Emitter:
    def __init__(self, learner: Learner, emit_format: str) -> None:
        self._learner = learner
        self._as_json = emit_format == "json"
        self._separator, self._line_end = (", ", "]}\n") if self._as_json else (" ", "\n")
        self._rendered = _Rendered(learner.model.store, self._as_json)
        self._line_is_open = False
        # With glosses, the words of an utterance wait for its end.
        self._waiting: list[str] | None = [] if emit_format == "glosses" else None
        self._unsent = bytearray()
        self._descriptor = sys.stdout.fileno()
        # A pipe that is ready takes this much without blocking, so signals are always heard.
        is_file = stat.S_ISREG(os.fstat(self._descriptor).st_mode)
        self._waits = system.CAN_WAIT_ON_PIPES and not is_file
        self._step = system.PIPE_WRITE_BYTES if self._waits else sys.maxsize

    def add(self, batch: Batch) -> None:
        """The batch has just been learned."""
        if self._waiting is not None:
            self._add_glosses(batch, self._waiting)
            return
        if self._rendered.version != self._learner.model.store.version:
            self._rendered = _Rendered(self._learner.model.store, self._as_json)
        number = self._learner.model.store.totals.utterances - len(batch.ends)
        render, parts = self._rendered.__getitem__, []
        for words, ends in (batch.with_long_words() if batch.long_words else batch).pieces():
            number += 1
            if self._line_is_open:
                parts.append(self._separator if words else "")
            elif self._as_json:
                parts.append(f'{{"utterance": {number}, "words": [')
            parts.append(self._separator.join(map(render, words)))
            if ends:
                parts.append(self._line_end)
            self._line_is_open = not ends
        self._unsent += "".join(parts).encode()

    def _add_glosses(self, batch: Batch, waiting: list[str]) -> None:
        for words, ends in (batch.with_long_words() if batch.long_words else batch).pieces():
            waiting += words
            self._line_is_open = not ends
            if ends:
                self._write_glosses(waiting)

    def _write_glosses(self, words: list[str]) -> None:
        """Each utterance by itself, so that its answer does not depend on how the input arrives."""
        sentence = self._learner.gloss(Sentence(tuple(map(Token, words))), alternatives=0)
        columns = zip(*map(_cells, sentence.tokens), strict=True)
        self._unsent += ("\t".join(map(" ".join, columns)) + "\n").encode()
        words.clear()

    def add_unreadable_line(self) -> None:
        if not self._line_is_open:
            self._unsent += b'{"utterance": null, "words": []}\n' if self._as_json else b"\n"

    def end_line(self) -> None:
        if self._line_is_open and self._waiting is not None:
            self._write_glosses(self._waiting)
        elif self._line_is_open:
            self._unsent += self._line_end.encode()
        self._line_is_open = False

    async def flush(self) -> None:
        while self._unsent:
            if self._waits:
                await until_ready(self._descriptor, to_write=True)
            del self._unsent[: os.write(self._descriptor, self._unsent[: self._step])]
