"""For a filter that treats every word alike: refuses a file in which only some words are text."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from learner.corpus.decoding import Decoder, Unreadable
from learner.corpus.detection import NOT_PROSE, SAMPLE_LENGTH, detect, sample_lines
from learner.corpus.lookalikes import more_than_prose
from learner.corpus.options import FORMATS, Notice, Report
from learner.corpus.unpacking import Unpacker
from learner.errors import InputError


class ProseDecoder(Unpacker[str]):
    """As `TextDecoder`. `allowed` names the formats that get only a warning."""

    def __init__(
        self, name: str, encoding: str | None, report: Report, *, live: bool, allowed: Iterable[str]
    ) -> None:
        def checked(file: str) -> _Checked:
            decoder = Decoder(file, encoding, report, live=live, keep_ends=True, mends=True)
            return _Checked(file, decoder, report, allowed)

        super().__init__(name, checked, report)


class _Checked:
    """Judges a file on its first block of text, before any of that is given."""

    def __init__(self, name: str, decoder: Decoder, report: Report, allowed: Iterable[str]) -> None:
        self._name = name
        self._decoder = decoder
        self._report = report
        self._allowed = allowed
        self._is_judged = False

    def feed(self, data: bytes) -> Iterator[str]:
        return map(self._judged, self._decoder.feed(data))

    def close(self) -> Iterator[str]:
        return map(self._judged, self._decoder.close())

    def _judged(self, block: str) -> str:
        if self._is_judged or isinstance(block, Unreadable):
            return block
        sample = block[:SAMPLE_LENGTH].replace("\r\n", "\n").replace("\r", "\n")
        if lines := sample_lines(sample):
            self._is_judged = True
            found = detect(lines)
            # One line of prose may pass for these.
            is_sure = len(lines) > 1 or found not in ("tagged", "csv")
            if found in NOT_PROSE and found in FORMATS and is_sure and found not in self._allowed:
                raise InputError(
                    f"{self._name} is {NOT_PROSE[found]}, so not all of its words are text. Give "
                    f"--format {found} for the words that `learn` would take, an utterance a "
                    "line, or --format text to treat every word in the file as text"
                )
            other = more_than_prose(sample) if found == "text" else None
            if what := other[0] if other else NOT_PROSE.get(found):
                message = (
                    f"{self._name} seems to hold {what}, and all its words are treated as text; "
                    "--format text says that this is meant"
                )
                self._report(Notice("guess", message))
        return block
