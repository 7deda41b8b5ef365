"""Plain text: one utterance a line."""

from __future__ import annotations

from collections.abc import Iterator

from learner.corpus.batch import Batch
from learner.corpus.blocks import split_block
from learner.corpus.formats.base import Parser


class TextParser(Parser):
    def feed(self, block: str) -> Iterator[Batch]:
        yield split_block(block, self.source.options.spelling)
