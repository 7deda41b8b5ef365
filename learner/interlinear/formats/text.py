"""Plain text, a sentence a line. It is written as lines that stand under one another."""

from __future__ import annotations

from collections.abc import Sequence

from learner.interlinear import lines
from learner.interlinear.records import Record, Source, Word

_LINE_WIDTH = 100


class PlainText(Source):
    def read(self, text: str) -> None:
        self.records = [
            Record([Word(token) for token in line.split()], f"line {number}")
            for number, line in enumerate(text.rstrip("\x1a").splitlines(), 1)
            if line.strip()
        ]

    def update(self, number: int, words: Sequence[Word]) -> None:
        self.records[number].words = list(words)

    def text(self) -> str:
        return "\n".join(block for record in self.records for block in _blocks(record.words))


def _blocks(words: Sequence[Word]) -> list[str]:
    """A long sentence is wrapped, and what runs on is indented."""
    parts: list[list[tuple[str, ...]]] = [[]]
    width = 0
    for word in words:
        column = (word.text, *lines.cells(word)[0][:2])
        own = 1 + max(map(lines.screen_width, column))
        if parts[-1] and width + own > _LINE_WIDTH:
            parts.append([])
            width = 0
        parts[-1].append(column)
        width += own
    return [
        "".join(
            f"{'    ' * bool(number)}{line}\n"
            for line in lines.laid_out([[column] for column in part], measure=lines.screen_width)
        )
        for number, part in enumerate(parts)
    ]
