"""Plain text: one utterance a line."""

from __future__ import annotations

from collections.abc import Iterator

from learner.corpus.batch import Batch
from learner.corpus.formats.base import Parser
from learner.corpus.words import split_lines


class TextParser(Parser):
    def feed(self, block: str) -> Iterator[Batch]:
        yield split_lines(block, self.source.options.language)
