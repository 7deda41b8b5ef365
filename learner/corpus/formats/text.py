"""Plain text: one utterance a line."""

from __future__ import annotations

from collections.abc import Iterator

from learner.corpus.batch import Batch
from learner.corpus.formats.base import Parser
from learner.corpus.hyphenation import join_hyphenated, undecided_end


class TextParser(Parser):
    """A line that ends in a hyphen waits for the next, unless each line must be answered."""

    _waiting = ""

    def ready(self, block: str) -> str:
        """The text that can be split now."""
        options = self.source.options
        if self.source.live and options.line_by_line:
            return block
        text = join_hyphenated(self._waiting + block, options.letters)
        end = undecided_end(text)
        self._waiting = text[end:]
        return text[:end]

    def feed(self, block: str) -> Iterator[Batch]:
        yield self.source.split(self.ready(block))

    def close(self) -> Iterator[Batch]:
        text, self._waiting = self._waiting, ""
        yield self.source.split(text)
